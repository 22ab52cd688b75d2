"""The button that starts a proof, its progress, and its verdict."""

from math import isclose

import streamlit as st

from coroute.drawing import Units, duration
from coroute.methods import METHODS, background
from coroute.methods.running import cost_of
from coroute.methods.wording import covers_search, details, headline
from coroute.model.proof import Proof
from dashboard.session import Desk, Reading, action
from dashboard.text import plain

POLL_S = 0.7
_SECONDS = METHODS["exact"].seconds


def offer_proof(desk: Desk, reading: Reading) -> None:
    trial, proof = background.last_proof(desk.document), _proof_of(desk, reading)
    again = proof is not None and proof.gap > 0
    seconds = 5 * _SECONDS if again else _SECONDS
    stale = desk.document.out_of_date
    tip = f"Works out a cost that no plan can beat, for up to {duration(seconds / 60)}. For small days."
    st.button(
        "Try for longer" if again else "Prove it",
        key="prove",
        help="Solve first: the scenario has changed." if stale else tip,
        disabled=stale or (trial is not None and trial.running) or (proof is not None and not again),
        on_click=_prove,
        args=(seconds,),
    )


@action
def _prove(desk: Desk, seconds: float) -> None:
    background.start_proof(desk.workspace, desk.document, seconds=seconds)


def show_proof(desk: Desk, reading: Reading) -> None:
    trial = background.last_proof(desk.document)
    if trial is not None and trial.running:
        _show_progress(trial)
    elif trial is not None and trial.error:
        st.markdown(":orange[:material/info: **No proof for this day**]")
        st.caption(plain(trial.error))
    elif proof := _proof_of(desk, reading):
        look = ":orange[:material/info:" if proof.gap or not covers_search(proof) else ":green[:material/verified:"
        st.markdown(f"{look} **{plain(headline(proof))}**]")
        st.caption(plain(details(proof, desk.scenario)))
        before = trial.attempts[0].history if trial else []
        first = next((each.cost for each in before if each.phase == "proving" and each.cost is not None), proof.cost)
        if first - proof.cost >= 0.005:
            st.caption(f"The proof found this plan, which saves {plain(reading.units.money(first - proof.cost))}.")


def _proof_of(desk: Desk, reading: Reading) -> Proof | None:
    """An edit by hand carries the old proof along, so it counts only while the plan is the one that was proved."""
    proof, report = reading.source.proof, reading.report
    if proof is None or desk.document.out_of_date or not report.ok:
        return None
    return proof if isclose(proof.cost, cost_of(report.plan), rel_tol=1e-9) else None


@st.fragment(run_every=POLL_S)
def _show_progress(trial: background.Trial) -> None:
    if not trial.running:
        st.rerun()
    status = trial.current.history[-1] if trial.current.history else None
    words = trial.held_up or "Proving…"
    if not trial.unsaved and status is not None and status.bound and status.cost is not None:
        money = Units.of(trial.scenario).money
        words = f"Proving… The best cost lies between {money(status.bound)} and {money(status.cost)}."
    st.progress(status.fraction if status else 0.0, plain(words))
    st.button("Stop the proof", icon=":material/stop:", on_click=trial.cancel.set, disabled=trial.cancel.is_set())
