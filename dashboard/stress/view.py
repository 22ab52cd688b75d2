"""The buttons that start a stress test or a robust search, and what they have found."""

import streamlit as st

from coroute import jobs
from coroute.model.plan import Plan
from coroute.store.findings import drop_finding, findings_of, offered_plan
from coroute.stress import runs
from coroute.stress.findings import ROBUST_KEY, STRESS_KEY, plan_note
from coroute.stress.robust import ROUNDS
from coroute.studies.findings import Finding
from dashboard.session import Desk, Reading, action
from dashboard.stress.settings import request, show_settings
from dashboard.studies.charts import show_chart
from dashboard.studies.findings import show_sentence, show_tables
from dashboard.text import plain

_POLL_S = 0.5


def show_stress(desk: Desk, reading: Reading | None) -> None:
    if reading is None or desk.document.out_of_date:
        st.caption("Press **Solve** first. You can then see how the plan fares on many days of simulated traffic.")
        return
    test, search = (runs.last_run(desk.workspace, desk.document.id, robust=each) for each in (False, True))
    busy = next((run for run in (test, search) if run and run.running), None)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Run the stress test", type="primary", on_click=_start, args=(False,), disabled=bool(busy))
        st.button(
            "Find a robust plan",
            on_click=_start,
            args=(True,),
            disabled=bool(busy),
            help="Looks for a plan with fewer misses and less overtime on such days. Yours stays until you choose.",
        )
        st.space("stretch")
        show_settings(desk)
    if busy:
        st.fragment(_show_progress, run_every=_POLL_S)(busy)
        return
    for run in (test, search):
        if run and run.error:
            st.error(plain(run.error), icon=":material/error:")
    kept = findings_of(desk.workspace, desk.document.id)
    findings = [finding for key, finding in kept.items() if key in (STRESS_KEY, ROBUST_KEY)]
    if not findings:
        st.caption(
            "Replays the plan on many days of random traffic. You get each customer's chance of being on time, "
            "missed rendezvous, drones out of battery and expected overtime. The traffic is simulated, not observed."
        )
    for finding in reversed(findings):
        _show_heading(desk, reading, finding)
        if finding is findings[-1]:
            show_sentence(finding)
        else:
            st.markdown(plain(finding.sentence))
        if finding.chart:
            show_chart(finding.chart, f"chart-{finding.key}")
        show_tables(desk, finding)


def _show_heading(desk: Desk, reading: Reading, finding: Finding) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"### {finding.title}", width="content")
        if finding.key == STRESS_KEY and plan_note(reading.scenario, reading.report) not in finding.notes:
            st.badge("Made for an earlier plan", icon=":material/history:", color="orange")
        if offer := offered_plan(desk.workspace, desk.document.id, finding.key, desk.scenario):
            if offer.routes == reading.routes:
                st.badge("In use", icon=":material/check:", color="green")
            else:
                st.button("Use the robust plan", icon=":material/check:", on_click=_use, args=(offer,))
        st.space("stretch")
        key = f"remove-{finding.key}"
        st.button("Remove", icon=":material/delete:", type="tertiary", key=key, on_click=_remove, args=(finding.key,))


def _show_progress(run: runs.Run) -> None:
    if not run.running:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if run.rounds_done is None:
            st.caption(f":material/hourglass_top: {run.held_up or 'Replaying the plan on each day…'}")
            return
        status = f"Round {run.rounds_done + 1} of {ROUNDS}"
        if run.cancel.is_set() or run.rounds_done == ROUNDS:
            status = "Testing the best plan on other days…"
        st.progress(
            run.rounds_done / ROUNDS, run.held_up or ("Getting the search ready…" if jobs.compiling() else status)
        )
        st.button("Stop the search", icon=":material/stop:", on_click=run.cancel.set)


@action
def _start(desk: Desk, robust: bool) -> None:
    document, start = desk.document, runs.start_robust_search if robust else runs.start_stress_test
    if document.plan is not None and not document.out_of_date:
        start(desk.workspace, document.id, document.scenario, document.plan, request())


@action
def _use(desk: Desk, plan: Plan) -> None:
    desk.save("Use the robust plan", plan=plan)
    desk.notices.append("The robust plan is now in use. Solving again goes back to the cheapest plan.")


@action
def _remove(desk: Desk, key: str) -> None:
    drop_finding(desk.workspace, desk.document.id, key)
