"""Choose streets: a city by name, any place, a box, or an uploaded GraphML file."""

import hashlib
import tempfile
from pathlib import Path

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from coroute import cities
from coroute.errors import InputError
from coroute.model.places import Map
from dashboard.text import plain

_OTHERS = {":place": "Another place…", ":box": "A box of coordinates…", ":file": "A GraphML file…"}
_PLANE = {":plane": "A plane, without streets"}


def choose_map(key: str, current: Map, *, plane: bool = False) -> Map | None:
    """None until the choice is complete."""
    options = {each.id: each.title + ("" if each.available else " (to download)") for each in cities.list_cities()}
    options |= _OTHERS | (_PLANE if plane else {})
    index = list(options).index(current.city) if current.city in options else 0
    match choice := st.selectbox("City", list(options), index, options.__getitem__, f"{key}-city"):
        case ":plane":
            return Map(plane=True)
        case ":place":
            place = st.text_input("Place", placeholder="Delft, Netherlands", key=f"{key}-place").strip()
            return Map(place=place) if place else None
        case ":box":
            return _choose_box(key)
        case ":file":
            file = st.file_uploader("Streets for driving, as OSMnx saves them", ["graphml", "gz"], key=f"{key}-file")
            return _install(file) if file else None
    return Map(city=choice)


def _choose_box(key: str) -> Map | None:
    limits = {"West": 180.0, "South": 90.0, "East": 180.0, "North": 90.0}
    with st.container(horizontal=True):
        west, south, east, north = (
            st.number_input(f"{side} (°)", -limit, limit, None, format="%.4f", key=f"{key}-{side}")
            for side, limit in limits.items()
        )
    if west is None or south is None or east is None or north is None:
        return None
    if west >= east or south >= north:
        st.error("West must be less than east, and south less than north.")
        return None
    return Map(bbox=(west, south, east, north))


def _install(file: UploadedFile) -> Map | None:
    """The name ends in a mark of the content, so that one "drive.graphml" never replaces another."""
    name = f"{file.name.split('.')[0][:40]} {hashlib.sha256(file.getvalue()).hexdigest()[:4]}"
    if installed := next((each for each in cities.list_cities() if each.title == name), None):
        return Map(city=installed.id)
    with tempfile.TemporaryDirectory() as folder, st.spinner("Reading the streets…"):
        path = Path(folder) / ("streets.graphml.gz" if file.name.lower().endswith(".gz") else "streets.graphml")
        path.write_bytes(file.getvalue())
        try:
            return Map(city=cities.add_city(name, path))
        except InputError as error:
            st.error(plain(str(error).replace(str(path), file.name).replace(path.name, file.name)))
            return None
