"""A study as it fills in, with the plan of the case that was clicked."""

from functools import partial

import streamlit as st

from coroute import jobs
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.store.freshness import problem_hash
from coroute.store.studies import Journal
from coroute.studies.answers import Standing
from coroute.studies.findings import Finding
from dashboard.session import Desk, action, read_plan
from dashboard.studies.charts import show_chart
from dashboard.studies.findings import show_sentence, show_tables
from dashboard.studies.maps import show_plan
from dashboard.text import plain

_POLL_S = 1


def show_study(desk: Desk, journal: Journal) -> None:
    job = jobs.last_study(journal)
    if job and job.running:
        st.fragment(_show_running, run_every=_POLL_S)(desk, journal, job)
        return
    standing = Standing(journal)
    finding = standing.finding()
    with st.container(gap="xsmall"):
        if job and job.error:
            st.error(plain(job.error), icon=":material/error:")
        if problem_hash(journal.study.scenario) != problem_hash(desk.scenario):
            st.badge("Made before your latest edits", icon=":material/history:", color="orange")
        if journal.is_done():
            show_sentence(finding)
        else:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"Stopped, with {standing.solved} of {len(standing.cases)} cases solved.", width="content")
                st.button("Resume", icon=":material/play_arrow:", on_click=_resume, args=(journal,))
    _show_cases(desk, journal, standing, finding, is_running=False)
    st.button("Remove this study", icon=":material/delete:", type="tertiary", on_click=journal.remove)


def _show_running(desk: Desk, journal: Journal, job: jobs.StudyRun) -> None:
    if not job.running:
        st.rerun()
    standing = Standing(journal)
    with st.container(horizontal=True, vertical_alignment="center", key="study-progress", wrap=False):
        st.progress(min(1.0, standing.fraction), _status(job, standing))
        st.button("Stop the study", icon=":material/stop:", on_click=jobs.stop_study, args=(journal,))
    _show_cases(desk, journal, standing, standing.finding(), is_running=True)


def _status(job: jobs.StudyRun, standing: Standing) -> str:
    if job.cancel.is_set():
        return "Stopping…"
    if held_up := job.held_up:
        return held_up
    if jobs.compiling() and not job.cluster:
        return "Getting the search ready…"
    if standing.is_sharing:
        return "Offering each case the other cases' plans…"
    return f"{standing.solved} of {len(standing.cases)} cases solved{' on the cluster' * bool(job.cluster)}"


def _show_cases(desk: Desk, journal: Journal, standing: Standing, finding: Finding, *, is_running: bool) -> None:
    memory = f"case-{journal.id}"
    chosen = st.session_state.get(memory)
    if chosen is None and finding.chart and not is_running:
        ranks = {mark.key: best.rank for mark in finding.chart.marks if (best := standing.outcomes[int(mark.key)].best)}
        chosen = min(ranks, key=ranks.__getitem__, default=None)
    chart, beside = st.columns([11, 9], gap="medium")
    if finding.chart and (finding.chart.comparable or is_running):
        with chart:
            show_chart(finding.chart, f"chart-{journal.id}", chosen, partial(st.session_state.__setitem__, memory))
            has_lines = finding.chart.kind != "heat map" and journal.study.effort.seeds > 1
            st.caption("Click a case to see its plan." + " The black lines span the seeds." * has_lines)
    if chosen is not None:
        with beside.container(gap="xxsmall"):
            _show_case(desk, standing, int(chosen))
    show_tables(desk, finding)


def _show_case(desk: Desk, standing: Standing, number: int) -> None:
    label, opened = standing.cases[number].label, standing.open_case(number)
    if opened is None:
        st.info(f"**{plain(label)}**: {plain(standing.outcomes[number].error or 'It has no plan yet.')}")
        return
    show_plan(desk, label, read_plan(*opened), "case-map")
    if st.button("Open as a new scenario", icon=":material/open_in_new:", type="tertiary"):
        _open(*opened)
        st.rerun()


@action
def _resume(desk: Desk, journal: Journal) -> None:
    jobs.start_study(desk.workspace, journal)


@action
def _open(desk: Desk, scenario: Scenario, plan: Plan) -> None:
    studied = desk.scenario.name
    desk.open(desk.workspace.create(scenario, plan))
    desk.next_view = "Map"
    desk.notices.append(f'This is a new scenario. The study stays with "{studied}".')
