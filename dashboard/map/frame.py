"""The folium map itself. It never changes, because `st_folium` would load it afresh and lose the view."""

from collections.abc import Callable
from pathlib import Path

import folium
from branca.element import MacroElement
from folium.template import Template
from starlette.routing import Mount
from starlette.staticfiles import StaticFiles
from xstatic.pkg import leaflet

ROUTES = [
    Mount("/coroute/leaflet", StaticFiles(directory=leaflet.BASE_DIR)),
    Mount("/coroute/map", StaticFiles(directory=Path(__file__).with_name("static"))),
]
_SCRIPTS = ["leaflet/leaflet", "map/backdrop", "map/marks", "map/controls", "map/gestures", "map/view"]
_STYLES = ["leaflet/leaflet", "map/map"]


class _OfflineMap(folium.Map):
    default_js = [(name, f"/coroute/{name}.js") for name in _SCRIPTS]  # noqa: RUF012
    default_css = [(name, f"/coroute/{name}.css") for name in _STYLES]  # noqa: RUF012


class _Scene(MacroElement):
    """Names the scene by its URL, so that nothing a planner typed ever becomes part of a script."""

    _template = Template('{% macro script(this, kwargs) %}coroute.show(window.map, "{{ this.url }}");{% endmacro %}')

    def __init__(self, url: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.url = url


def show_frame(scene_url: str, *, on_streets: bool, key: str, on_change: Callable[[], None] | None = None) -> None:
    from streamlit_folium import st_folium  # it registers its files only if it is first imported during a run

    base = _OfflineMap(
        location=(0, 0),
        zoom_start=3,
        tiles=None,
        crs="EPSG3857" if on_streets else "Simple",
        zoom_control=False,
        zoom_snap=0.25,
        box_zoom=False,
        track_resize=False,  # static/view.js does, and keeps the middle in place
    )
    base.options |= {"minZoom": 3, "maxZoom": 19} if on_streets else {"minZoom": -24, "maxZoom": 14}
    layer = folium.FeatureGroup(control=False).add_child(_Scene(scene_url))
    # The style sheet stretches the frame to the window; the height here only holds until it has loaded.
    st_folium(
        base, key=key, height=500, width=None, returned_objects=[], feature_group_to_add=layer, on_change=on_change
    )
