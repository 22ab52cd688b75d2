"""Which scenario a tab opens with. The page's URL always names it."""

import streamlit as st

from coroute import cities, samples
from coroute.store import Document, NotFoundError, Workspace
from dashboard.session import Desk, catch_up, current_desk


def open_desk() -> Desk:
    if "desk" not in st.session_state:
        st.session_state["desk"] = _new_desk(Workspace(), st.query_params.get("scenario"))
    elif not (desk := current_desk()).workspace.has(desk.document.id):  # a backup has been restored
        complaint = f'"{desk.scenario.name}" is no longer in this workspace. Here is your latest scenario.'
        st.session_state["desk"] = Desk(desk.workspace, latest_or_first(desk.workspace), complaint=complaint)
    catch_up()
    desk = current_desk()
    if st.query_params.get("scenario") != desk.document.id:
        st.query_params["scenario"] = desk.document.id
    return desk


def latest_or_first(workspace: Workspace) -> Document:
    """The scenario that was changed last, or in an empty workspace the default sample."""
    if entries := workspace.entries():
        return workspace.open(entries[0].id)
    sample = samples.load_sample()
    return workspace.create(sample if cities.is_available(sample.map) else samples.on_schematic(sample))


def _new_desk(workspace: Workspace, scenario_id: str | None) -> Desk:
    if scenario_id is None:
        return Desk(workspace, latest_or_first(workspace))
    try:
        document = workspace.open(scenario_id)
    except NotFoundError:
        complaint = "This workspace does not have the scenario that the link names. Here is your latest one."
    else:
        if not document.deleted:
            return Desk(workspace, document)
        complaint = f'"{document.scenario.name}" was deleted. You can restore it from the menu behind the name above.'
    return Desk(workspace, latest_or_first(workspace), complaint=complaint)
