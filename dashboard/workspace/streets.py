"""Getting a scenario's streets: loading them, downloading them, and swapping the schematic for them."""

from functools import partial

import streamlit as st

from coroute import cities, jobs, samples
from coroute.editing import drop_stale
from coroute.errors import InputError
from coroute.model.places import Map
from coroute.store import Workspace
from dashboard.session import Desk, action
from dashboard.text import plain
from dashboard.workspace.map_choice import choose_map

_MANHATTAN = Map(city="manhattan")


def load_streets(where: Map) -> str | None:
    """Make the map ready to draw, or say why it is not."""
    if not cities.is_available(where):
        return f"The streets of {cities.title_of(where)} are not on this computer."
    try:
        with st.spinner(f"Preparing the streets of {plain(cities.title_of(where))}. This takes a moment, once."):
            cities.backdrop(where)
    except InputError as error:
        return str(error)
    return None


def show_missing_streets(desk: Desk, why: str) -> None:
    where = desk.scenario.map
    with st.container(border=True, key="no-streets", horizontal_alignment="center", vertical_alignment="center"):
        st.markdown(f"#### {plain(why)}", text_alignment="center")
        with st.container(width=560, horizontal_alignment="center"):
            if _show_download(where):
                return
            if not cities.can_download(where):
                st.caption(_why_no_download(), text_alignment="center")
            with st.container(horizontal=True, horizontal_alignment="center"):
                if cities.can_download(where):
                    st.button("Download from OpenStreetMap", type="primary", on_click=_download)
                st.button("Try it on the schematic", on_click=_try_on_schematic)


def show_street_swap(desk: Desk) -> None:
    """The map's name, and on the schematic the one click that brings real streets."""
    where = desk.scenario.map
    title = cities.title_of(where)
    st.caption(f":material/map: {plain(title[0].upper() + title[1:])}", width="content")
    if cities.is_schematic(where):
        job = jobs.last_download(_MANHATTAN)
        tip = None if cities.is_available(_MANHATTAN) else "Downloads Manhattan from OpenStreetMap."
        st.button("Use real streets", help=tip, disabled=bool(job and job.running), on_click=_swap)


def show_swap_progress(desk: Desk) -> None:
    if cities.is_schematic(desk.scenario.map):
        _show_download(_MANHATTAN)


def show_map_setting(desk: Desk) -> None:
    with st.expander("Put this scenario on other streets"):
        where = choose_map("setting", desk.scenario.map)
        st.caption("Customers and depots keep their latitudes and longitudes.")
        st.button("Use this map", disabled=where in (None, desk.scenario.map), on_click=_change_map, args=(where,))


def _show_download(where: Map) -> bool:
    """Whether one is running."""
    job = jobs.last_download(where)
    if job and job.running:
        _follow(job)
        return True
    if job and job.error and not job.cancel.is_set() and not cities.is_available(where):
        st.error(f"**The download failed.** {plain(job.error)}", icon=":material/cloud_off:")
    return False


@st.fragment(run_every=0.5)
def _follow(job: jobs.Download) -> None:
    if not job.running:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        fraction, words = (job.progress.fraction, job.progress.step) if job.progress else (0.0, "Starting the download")
        st.progress(fraction, plain(job.held_up or words))
        st.button("Cancel", on_click=job.cancel.set, disabled=job.cancel.is_set())


def _why_no_download() -> str:
    if cities.is_offline():
        return "Coroute was started with COROUTE_OFFLINE, so it downloads nothing. Start it without that to get them."
    return "Choose other streets under Settings."


@action
def _download(desk: Desk) -> None:
    jobs.start_download(desk.scenario.map)


@action
def _swap(desk: Desk) -> None:
    swap = partial(_put_on_manhattan, desk.workspace, desk.document.id)
    if cities.is_available(_MANHATTAN):
        swap()
    elif cities.can_download(_MANHATTAN):
        jobs.start_download(_MANHATTAN, then=swap)
    else:
        raise InputError(f"The streets of Manhattan are not on this computer. {_why_no_download()}")


def _put_on_manhattan(workspace: Workspace, scenario_id: str) -> None:
    """Reads the scenario afresh, because it may have been edited during the download."""
    document = workspace.open(scenario_id)
    if cities.is_schematic(document.scenario.map):
        swapped = drop_stale(document.scenario, document.scenario.model_copy(update={"map": _MANHATTAN}))
        workspace.save(scenario_id, document.version, scenario=swapped, label="Use real streets")


@action
def _try_on_schematic(desk: Desk) -> None:
    desk.save("Move to the schematic", samples.on_schematic(desk.scenario))
    desk.bring_into_sight(None)


@action
def _change_map(desk: Desk, where: Map) -> None:
    desk.change("Change the map", map=where)
    desk.bring_into_sight(None)
