"""The child process of a download: OSMnx fetches one area's streets into a folder.

It reads its order as JSON from standard input, and writes a JSON line to standard output for each step.
OSMnx's settings are global and its requests cannot be interrupted, which is why it gets a process of its own.
"""

import json
import os
import sys
import threading
import time
from pathlib import Path
from typing import Any
from urllib.parse import urlparse

import osmnx as ox
import requests
import shapely

from disk.writing import is_full, write_whole
from maps.download import USER_AGENT
from maps.download.job import PUBLIC_OVERPASS_URL, Order
from maps.errors import MapError
from maps.limits import LARGEST_KM2

# OSMnx's own walk filter drops paths shared with bicycles, and streets whose pavements are mapped apart.
_FOOT = '["highway"]["area"!~"yes"]["access"!~"private"]["foot"!~"no"]["service"!~"private"]'
_NOT_FOR_WALKING = "abandoned|bus_guideway|construction|cycleway|motor|no|planned|platform|proposed|raceway|razed"
_WALK_FILTERS = [f'{_FOOT}["highway"!~"{_NOT_FOR_WALKING}"]', f'{_FOOT}["highway"="cycleway"]["foot"~"yes|designated"]']
_SCENERY: dict[str, dict[str, Any]] = {"water": {"natural": "water"}, "parks": {"leisure": "park"}}
_AROUND_A_POINT_M = 2_000
_MOST_REFUSALS = 3


def _tell(**news: Any) -> None:
    print(json.dumps(news), flush=True)


class _Guard:
    """Sees each HTTP answer before OSMnx does, which would accept a partial one and retry a refusal for ever."""

    def __init__(self, pause_s: float) -> None:
        self._pause_s = pause_s
        self._refusals = 0

    def __call__(self, response: requests.Response, **options: Any) -> requests.Response:
        host, status = urlparse(response.url).netloc, response.status_code
        if response.is_redirect or response.url.endswith("/status"):
            return response
        if status in (429, 504):
            self._refusals += 1
            if self._refusals >= _MOST_REFUSALS:
                raise MapError(f"The server {host} is too busy (HTTP {status}). Try again in a few minutes.")
            asked = response.headers.get("Retry-After", "")
            pause_s = min(float(asked), 60) if asked.isdecimal() else self._pause_s
            _tell(step=f"The server is busy (HTTP {status}); trying again in {pause_s:g} s")
            time.sleep(pause_s)
            return requests.Session().send(response.request, **options)
        self._refusals = 0
        if not response.ok:
            raise MapError(f"The server {host} refused the request (HTTP {status}). Try again later.")
        try:
            answer = response.json()
        except ValueError as error:
            raise MapError(f"The answer of {host} is cut short or is not map data. Try again later.") from error
        if isinstance(answer, dict) and "remark" in answer:
            raise MapError(f"The server sent only part of the map ({answer['remark']}). Try again, or a smaller area.")
        return response


def _configure(order: Order) -> None:
    public = order.overpass_url == PUBLIC_OVERPASS_URL
    settings = ox.settings
    settings.overpass_url, settings.nominatim_url = order.overpass_url, order.nominatim_url
    settings.overpass_rate_limit = public  # other servers may have no status page
    settings.doh_url_template = None
    settings.use_cache = False
    settings.http_user_agent = settings.http_referer = USER_AGENT
    settings.requests_kwargs = {"hooks": {"response": _Guard(30 if public else 2)}}


def _area(order: Order) -> Any:
    if order.place is None:
        assert order.box is not None
        return shapely.box(*order.box)
    _tell(step=f"Finding {order.place}", fraction=0.05)
    try:
        return ox.geocode_to_gdf(order.place).geometry.iloc[0]
    except MapError:
        raise
    except TypeError:  # known, but only as a point
        return shapely.box(*ox.utils_geo.bbox_from_point(ox.geocode(order.place), _AROUND_A_POINT_M))
    except ValueError as error:
        if order.box is not None:
            return shapely.box(*order.box)
        raise MapError(
            f'OpenStreetMap knows no place "{order.place}". Check the spelling, or add the country.'
        ) from error


def _streets(area: Any, **options: Any) -> Any:
    """The graph, or None if the area has no such streets."""
    try:
        graph = ox.graph_from_polygon(area, truncate_by_edge=True, **options)
    except (MapError, requests.RequestException):
        raise
    except ValueError:  # OSMnx's errors for an empty answer and for an empty area
        return None
    return graph if graph.number_of_edges() else None


def _save_shapes(path: Path, shapes: Any) -> None:
    polygons = [part for part in shapely.get_parts(shapes) if part.geom_type == "Polygon"]
    features = [{"type": "Feature", "properties": {}, "geometry": shapely.geometry.mapping(one)} for one in polygons]
    write_whole(path, json.dumps({"type": "FeatureCollection", "features": features}).encode())


def _fetch(order: Order, folder: Path) -> None:
    area = _area(order)
    size_km2 = ox.projection.project_geometry(area)[0].area / 1e6
    if not size_km2 <= LARGEST_KM2:
        raise MapError(
            f"That area covers {size_km2:,.0f} km², and the most is {LARGEST_KM2:,}. Choose a city or a box."
        )
    _tell(step="Downloading the streets", fraction=0.1)
    drive = _streets(area, network_type="drive", retain_all=True)
    if drive is None:
        raise MapError("OpenStreetMap has no streets in that area. Check the place, or choose a larger box.")
    ox.save_graphml(drive, folder / "drive.graphml.gz")
    _tell(step="Downloading the footways", fraction=0.35)
    if (walk := _streets(area, network_type="walk", custom_filter=_WALK_FILTERS)) is not None:
        ox.save_graphml(walk, folder / "walk.graphml.gz")
    if order.place is not None:
        _save_shapes(folder / "outline.geojson", [area])
    _tell(step="Downloading water and parks", fraction=0.8, usable=True)
    for layer, tags in _SCENERY.items():
        try:
            _save_shapes(folder / f"{layer}.geojson", ox.features_from_polygon(area, tags).geometry.to_numpy())
        except (ValueError, requests.RequestException):
            continue  # the map works without scenery


def _end_with_parent(pipe: int) -> None:
    """The parent holds standard input open, so its end means that nobody is waiting any more."""
    os.read(pipe, 1)
    os._exit(1)


def main() -> None:
    order, folder = Order(**json.loads(sys.stdin.readline())), Path(sys.argv[1])
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # or on Windows a library that loads later would wait for the read
    threading.Thread(target=_end_with_parent, args=(pipe,), daemon=True).start()
    _configure(order)
    try:
        _fetch(order, folder)
    except MapError as error:
        _tell(error=str(error))
    except requests.RequestException as error:
        host = urlparse(str(getattr(error.request, "url", order.overpass_url))).netloc
        _tell(error=f"The server {host} did not answer. Check the internet connection, and try again.")
    except Exception as error:  # noqa: BLE001 - whatever went wrong, the parent must hear of it
        if is_full(error):
            _tell(error="The disk is full, so the map was not saved. Free some space, or set COROUTE_HOME.")
        else:
            _tell(error=f"The map could not be built ({type(error).__name__}: {error}). Try again, or another area.")


if __name__ == "__main__":
    main()
