"""Try a range of values for one or two fields."""

from contextlib import suppress

import streamlit as st

from coroute.drawing import number
from coroute.errors import InputError
from coroute.store.studies import Journal, journals_of
from coroute.studies.answers.sweep import sweep_title
from coroute.studies.cases.fields import Field, find_field, numeric_fields
from coroute.studies.cases.ready import READY, usual_values
from coroute.studies.cases.sweeps import read_axis
from dashboard.session import Desk, Reading, action
from dashboard.studies.effort import can_study, show_effort, start
from dashboard.studies.running import show_study
from dashboard.text import plain

_AXES = (("Vary", "Choose a field", "Values"), ("And also", "Nothing else", "Its values"))
_VALUES_HELP = "Numbers with commas between them, or shares of the present value, like 80%, 100%, 120%."


def show_sweep(desk: Desk, _reading: Reading | None) -> None:
    if not can_study(desk.scenario):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for name in READY:
            _show_ready(desk, name)
        st.space("stretch")
        show_effort(desk)
    form = st.container()
    journal = _choose_sweep(desk)
    with form:
        _show_form(desk, journal)
    if journal:
        show_study(desk, journal)
    else:
        st.caption("Press a ready study above, or choose a field and the values to try. Two fields give a heat map.")


def _show_ready(desk: Desk, name: str) -> None:
    try:
        axis, obstacle = READY[name](desk.scenario), None
        read_axis(desk.scenario, axis.path, ",".join(axis.values))
    except InputError as error:
        obstacle = plain(str(error))
    st.button(
        name, icon=":material/play_arrow:", disabled=bool(obstacle), help=obstacle, on_click=_run_ready, args=(name,)
    )


def _choose_sweep(desk: Desk) -> Journal | None:
    """A new sweep makes a new list, which opens at the latest."""
    sweeps = {each.id: each for each in journals_of(desk.workspace, desk.document.id).values() if each.study.axes}
    if len(sweeps) < 2:
        return next(iter(sweeps.values()), None)
    chosen = st.segmented_control(
        "Your sweeps",
        sweeps,
        default=max(sweeps),
        format_func=lambda each: plain(sweep_title(sweeps[each].study)),
        required=True,
        key=f"sweeps-{list(sweeps)}",
    )
    return sweeps[chosen]


def _show_form(desk: Desk, shown: Journal | None) -> None:
    """It starts from the fields and values of the sweep that is shown."""
    typed = {axis.path: ", ".join(axis.values) for axis in shown.study.axes} if shown else {}
    fields, prefix = _fields(desk, list(typed)), f"sweep-{desk.document.id}-{shown and shown.id}"
    keys: dict[str, str] = {}
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        for index, (label, blank, values_label) in enumerate(_AXES):
            earlier = next(iter(list(typed)[index:]), None)
            titles = {"": blank} | {path: field.label for path, field in fields.items()}
            at = list(titles).index(earlier) if earlier in titles else 0
            path = st.selectbox(label, titles, at, titles.__getitem__, f"{prefix}-field-{index}")
            key = f"{prefix}-values-{index}-{path}"
            st.text_input(
                values_label,
                (typed.get(path) or ", ".join(usual_values(fields[path]))) if path else "",
                key=key,
                help=f"{_VALUES_HELP} {_present(fields[path])}" if path else None,
                placeholder="Like 1, 2, 5" if path else None,
                disabled=not path,
                width=190,
            )
            keys |= {key: path} if path else {}
        st.button("Run the sweep", type="primary", disabled=not keys, on_click=_run, args=(keys,))


def _fields(desk: Desk, shown: list[str]) -> dict[str, Field]:
    """Those of the topics that are on, and those of the sweep that is shown if the scenario still has them."""
    state = (desk.document.id, desk.document.version)
    if st.session_state.get("sweep-fields", (None,))[0] != state:
        st.session_state["sweep-fields"] = state, numeric_fields(desk.scenario)
    fields = {each.path: each for each in st.session_state["sweep-fields"][1] if each.topic in {None, *desk.topics}}
    for path in shown:
        with suppress(InputError):
            fields[path] = find_field(desk.scenario, path)
    return fields


def _present(field: Field) -> str:
    values = [value for _, value in field.places if value is not None]
    if not values:
        return "It is not set now."
    return f"It is now {' to '.join(dict.fromkeys(map(number, (min(values), max(values)))))}."


@action
def _run_ready(desk: Desk, name: str) -> None:
    start(desk, READY[name](desk.scenario))


@action
def _run(desk: Desk, paths: dict[str, str]) -> None:
    try:
        start(desk, *(read_axis(desk.scenario, path, st.session_state[key]) for key, path in paths.items()))
    except InputError as error:
        message = str(error)
        for path in sorted(set(paths.values()), key=len, reverse=True):
            message = message.replace(path, f"“{find_field(desk.scenario, path).title}”")
        raise InputError(message) from None
