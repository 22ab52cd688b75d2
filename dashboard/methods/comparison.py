"""The methods that fit a scenario, side by side."""

import streamlit as st

from coroute.drawing import Units
from coroute.methods import METHODS, background, refusal
from coroute.methods.background import Attempt, Trial
from coroute.methods.running import cost_of, missing_in
from coroute.methods.wording import headline
from coroute.model.plan import Plan
from dashboard.methods.chart import COLOURS, SYMBOLS, cost_against_time
from dashboard.methods.proof import POLL_S
from dashboard.session import Desk, action
from dashboard.text import plain

_TIMES = {1: "1 s each", 5: "5 s each", 15: "15 s each", 60: "1 min each"}
_COLUMNS = (4, 2, 6, 2)


def offer_comparison(desk: Desk) -> None:
    if st.button("Compare methods", key="compare", help="Runs the published methods beside Coroute's own search."):
        _dialog(desk)


@st.dialog("Methods side by side", width="large")
def _dialog(desk: Desk) -> None:
    refusals = {method: refusal(method, desk.scenario) for method in METHODS}
    if not desk.scenario.shipments:
        del refusals["exact-location"]
    fitting = [method for method, why in refusals.items() if why is None]
    trial = background.last_comparison(desk.document)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Time for each method",
            _TIMES,
            1,
            _TIMES.__getitem__,
            "method-seconds",
            label_visibility="collapsed",
            width=136,
            filter_mode=None,
        )
        st.button("Run", type="primary", key="run-methods", on_click=_compare, args=(fitting,))
        st.caption("They run in turn, each from scratch on one core. Your plan stays until you choose another.")
    if trial is not None and trial.running:
        _show_live(desk, fitting)
    else:
        _show_trial(desk, trial, fitting)
    for why in filter(None, refusals.values()):
        st.caption(f":material/block: {plain(why)}")


@action
def _compare(desk: Desk, methods: list[str]) -> None:
    background.start_comparison(desk.document, methods, seconds=st.session_state["method-seconds"])


@st.fragment(run_every=POLL_S)
def _show_live(desk: Desk, methods: list[str]) -> None:
    _show_trial(desk, background.last_comparison(desk.document), methods)


def _show_trial(desk: Desk, trial: Trial | None, methods: list[str]) -> None:
    if trial is None:
        st.markdown("These fit the scenario:\n" + "".join(f"\n- {plain(METHODS[each].title)}" for each in methods))
        return
    if held_up := trial.held_up:
        st.caption(f":material/hourglass_top: {held_up}")
    if trial.error:
        st.error(plain(trial.error), icon=":material/error:")
    with st.container():
        if chart := cost_against_time(trial):
            st.altair_chart(chart, width="stretch")
    with st.container(gap="xxsmall", key="method-results"):
        for attempt in trial.attempts:
            _show_attempt(desk, trial, attempt)


def _show_attempt(desk: Desk, trial: Trial, attempt: Attempt) -> None:
    name, cost, verdict, choice = st.columns(_COLUMNS, vertical_alignment="center")
    symbol = f':color[{SYMBOLS[attempt.method]}]{{foreground="{COLOURS[attempt.method]}"}}'
    name.markdown(f"{symbol} {plain(METHODS[attempt.method].title)}")
    if attempt.plan is not None:
        cost.markdown(f"**{plain(Units.of(trial.scenario).money(cost_of(attempt.plan)))}**", text_alignment="right")
        verdict.caption(plain(_verdict(trial, attempt.plan)))
        if choice.button("Use this plan", key=f"use-{attempt.method}", disabled=trial.scenario != desk.scenario):
            desk.workspace.save_solved(desk.document.id, trial.scenario, attempt.plan)
            st.rerun()
    elif attempt.refusal is not None:
        verdict.caption(plain(attempt.refusal))
    elif trial.running and attempt is trial.current:
        verdict.progress(attempt.history[-1].fraction if attempt.history else 0.0)
        choice.button("Stop", key="stop-methods", icon=":material/stop:", on_click=trial.cancel.set)
    else:
        verdict.caption("Waiting" if trial.running else "Not run")


def _verdict(trial: Trial, plan: Plan) -> str:
    plans = [each.plan for each in trial.attempts if each.plan is not None]
    fewest, cheapest = min((missing_in(trial.scenario, each), cost_of(each)) for each in plans)
    missing, extra = missing_in(trial.scenario, plan), cost_of(plan) / cheapest - 1 if cheapest else cost_of(plan)
    words = f"{extra:.1%} dearer" if extra >= 0.0005 else "Lowest cost"
    if missing:
        words = f"{missing:,} not served" if missing > fewest else f"{words}, with {missing:,} not served"
    return words if plan.proof is None else f"{words}. {headline(plan.proof)}"
