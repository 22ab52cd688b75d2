"""How hard and where a study's cases are searched."""

import streamlit as st

from coroute import jobs
from coroute.drawing import counted
from coroute.model.scenario import Scenario
from coroute.store.preferences import preference, set_preference
from coroute.store.studies import journals_of, new_journal
from coroute.studies.cases.designs import design_of
from coroute.studies.study import USUAL_EFFORT, Axis, Effort, Study
from dashboard.editors.form import hold
from dashboard.session import Desk, catch_up

_SECONDS = {1: "1 s", 2: "2 s", 5: "5 s", 15: "15 s", 60: "1 min"}
_SEEDS = (1, 2, 3, 5)


def can_study(scenario: Scenario) -> bool:
    """Says so if there is nothing to plan yet."""
    if scenario.orders and scenario.vehicles:
        return True
    st.caption("A study needs customers and a vehicle. Add them first.")
    return False


def show_effort(desk: Desk) -> None:
    effort, cluster = _effort(desk), preference(desk.workspace, "cluster")
    seconds = int(effort.seconds or 0)
    label = f"{_SECONDS[seconds]} a case, {counted(effort.seeds, 'seed')}{', on the cluster' * bool(cluster)}"
    with st.popover(label, icon=":material/tune:", type="tertiary", key="study-effort"), st.container(width=340):
        hold(desk, "study-seconds", seconds, lambda chosen: _change(desk, seconds=chosen))
        st.segmented_control(
            "Search time for each case",
            _SECONDS,
            default=seconds,
            format_func=_SECONDS.__getitem__,
            required=True,
            key="study-seconds",
            on_change=catch_up,
        )
        hold(desk, "study-seeds", effort.seeds, lambda chosen: _change(desk, seeds=chosen))
        st.segmented_control(
            "Seeds",
            _SEEDS,
            default=effort.seeds,
            required=True,
            key="study-seeds",
            help="Each case is searched this many times. The spread shows how much of a difference is chance.",
            on_change=catch_up,
        )
        hold(desk, "study-cluster", cluster, lambda typed: set_preference(desk.workspace, "cluster", typed.strip()))
        st.text_input(
            "Cluster address",
            cluster,
            key="study-cluster",
            placeholder="Empty: this computer",
            help="A Dask scheduler on a network that you trust, like tcp://10.0.0.5:8786.",
            on_change=catch_up,
        )


def start(desk: Desk, *axes: Axis, equip: bool = False) -> None:
    """Run a study of the open scenario, in place of an earlier one of the same question."""
    study = Study(scenario=desk.scenario, effort=_effort(desk), axes=axes, equip=equip)
    design_of(study)
    if earlier := journals_of(desk.workspace, desk.document.id).get(study.key):
        jobs.stop_study(earlier)
    jobs.start_study(desk.workspace, new_journal(desk.workspace, desk.document.id, study))


def _effort(desk: Desk) -> Effort:
    stored = preference(desk.workspace, "effort")
    return Effort.model_validate_json(stored) if stored else USUAL_EFFORT


def _change(desk: Desk, **fields: float) -> None:
    set_preference(desk.workspace, "effort", _effort(desk).model_copy(update=fields).model_dump_json())
