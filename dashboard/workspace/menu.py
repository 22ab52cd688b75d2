"""The menu behind the scenario's name: rename, duplicate, delete, restore, download, upload, and open another."""

import streamlit as st

from coroute.drawing import counted
from coroute.formats import to_json
from coroute.store import Entry
from dashboard.editors.form import hold
from dashboard.exchange import file_stem, read_upload
from dashboard.session import Desk, action, catch_up
from dashboard.text import plain
from dashboard.workspace.opening import latest_or_first

_MENU = "workspace-menu"


def show_workspace_menu(desk: Desk) -> None:
    scenario = desk.scenario
    menu = st.popover(plain(scenario.name), type="tertiary", key=_MENU, on_change="rerun", wrap=False)
    if not menu.open:
        return
    with menu, st.container(width=400, gap="xsmall"):
        hold(desk, "scenario-name", scenario.name, desk.rename)
        st.text_input("Scenario name", scenario.name, key="scenario-name", on_change=catch_up)
        with st.container(horizontal=True, gap="xsmall"):
            st.button("Duplicate", icon=":material/content_copy:", on_click=_duplicate)
            st.download_button(
                "Download",
                lambda: to_json(scenario),
                f"{file_stem(scenario.name)}.json",
                "application/json",
                icon=":material/download:",
                on_click="ignore",
            )
            st.button("Delete", icon=":material/delete:", key="delete-scenario", on_click=_delete)
        others = [entry for entry in desk.workspace.entries() if entry.id != desk.document.id]
        if others:
            st.markdown("**Open another**")
            _show_entries(others, ":material/folder_open:")
        if deleted := desk.workspace.entries(deleted=True):
            with st.expander("Restore a deleted scenario"):
                _show_entries(deleted, ":material/restore_from_trash:")
        st.file_uploader(
            "Upload a scenario file",
            key="scenario-file",
            on_change=_upload,
            help="One that you downloaded, or a VRPLIB or Solomon instance.",
        )


def _show_entries(entries: list[Entry], icon: str) -> None:
    with st.container(height=220 if len(entries) > 6 else "content", border=False, gap=None):
        for entry in entries:
            about = f"{counted(entry.customers, 'order')}, {entry.changed.astimezone():%d %b %H:%M}"
            label = f"{plain(entry.name)} &nbsp; :gray[:small[{about}]]"
            st.button(label, icon=icon, type="tertiary", key=f"open-{entry.id}", on_click=_open, args=(entry,))


@action
def _open(desk: Desk, entry: Entry) -> None:
    st.session_state[_MENU] = False
    desk.open(desk.workspace.restore(entry.id) if entry.deleted else desk.workspace.open(entry.id))


@action
def _duplicate(desk: Desk) -> None:
    st.session_state[_MENU] = False
    desk.open(desk.workspace.duplicate(desk.document.id))
    desk.notices.append("You are now working on the copy.")


@action
def _delete(desk: Desk) -> None:
    st.session_state[_MENU] = False
    desk.workspace.delete(desk.document.id)
    desk.notices.append(f'Deleted "{desk.scenario.name}". You can restore it from the same menu.')
    desk.open(latest_or_first(desk.workspace))


@action
def _upload(desk: Desk) -> None:
    if file := st.session_state["scenario-file"]:
        st.session_state[_MENU] = False
        scenario, notices = read_upload(file.getvalue(), file.name)
        desk.open(desk.workspace.create(scenario))
        desk.notices.extend(notices)
