"""Bring a city's streets onto this machine, by download or from files. A failure leaves nothing behind."""

import json
import os
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from coroute.cities.addresses import nominatim_url
from coroute.cities.catalogue import (
    ABOUT_FILE,
    KNOWN,
    SCHEMATIC,
    city_id,
    downloads_folder,
    folder_name,
    is_available,
    is_offline,
    list_cities,
    map_errors,
    missing_map,
    outgoing_folder,
    title_of,
)
from coroute.errors import InputError
from coroute.model.places import Map
from disk.writing import clear_older, flush, write_whole
from maps.download.job import PUBLIC_OVERPASS_URL, DownloadProgress, Order, fetch_into
from maps.sources import LAYERS, FileSource, graph_file
from maps.streets.kerbs import Kerbs
from maps.streets.network import compile_network

DEADLINE_S = 900.0
_ABANDONED_S = 24 * 3600


def can_download(where: Map) -> bool:
    """Whether a map names something to fetch, and `COROUTE_OFFLINE` allows it."""
    named = folder_name(where) in KNOWN.keys() - {SCHEMATIC} if where.city else bool(where.place or where.bbox)
    return named and not is_offline()


def download(
    where: Map,
    *,
    again: bool = False,
    deadline_s: float = DEADLINE_S,
    on_progress: Callable[[DownloadProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> None:
    """Fetch a map's streets from OpenStreetMap, unless they are here and not wanted `again`.

    A failure, the deadline and a cancel each raise an `InputError` that says which it was.
    """
    if is_available(where) and not again:
        return
    if not can_download(where):
        if is_available(where):
            why = "COROUTE_OFFLINE is set" if is_offline() else "it does not come from OpenStreetMap"
            raise InputError(f"{title_of(where)} cannot be downloaded again: {why}.")
        raise missing_map(where)
    name = folder_name(where)
    _require_replaceable(name)
    place, box = (KNOWN[name].place, KNOWN[name].bounds) if name in KNOWN else (where.place, where.bbox)
    overpass_url = os.environ.get("COROUTE_OVERPASS_URL") or PUBLIC_OVERPASS_URL
    order = Order(place, box, overpass_url.rstrip("/").removesuffix("/interpreter"), nominatim_url())
    with _new_city(name, title_of(where)) as draft:
        report = on_progress or (lambda progress: None)
        fetch_into(draft, order, deadline_s=deadline_s, on_progress=report, cancel=cancel or threading.Event())
        _require_usable(FileSource(draft / "drive.graphml.gz"))


def add_city(name: str, drive: Path, *, walk: Path | None = None, again: bool = False) -> str:
    """Copy in a GraphML file, or a folder laid out like those in `COROUTE_MAPS`. Returns the city's id."""
    new_id = city_id(name)
    _require_replaceable(new_id)
    if new_id and is_available(Map(city=new_id)) and not again:
        raise InputError(f'There is already a city "{new_id}". Choose another name, or replace it with --force.')
    file = graph_file(drive, "drive") if drive.is_dir() else drive
    if file is None:
        raise InputError(f"{drive} has no drive.graphml or drive.graphml.gz. Give the GraphML file itself.")
    source = FileSource(file)
    walk = walk or source.walk
    with _new_city(new_id, name) as draft:
        _require_usable(source)
        if walk is not None:
            FileSource(walk).drive_graph()
        for kind, graph in (("drive", file), ("walk", walk)):
            if graph is not None:
                shutil.copyfile(graph, draft / f"{kind}.graphml{'.gz' if graph.suffix == '.gz' else ''}")
        for layer in filter(None, map(source.layer_file, LAYERS)):
            shutil.copyfile(layer, draft / layer.name)
    return new_id


def _require_replaceable(name: str) -> None:
    """A copy under `COROUTE_HOME` would be hidden by the schematic, or by a city in `COROUTE_MAPS`."""
    if any(entry.id == name and entry.status in ("built_in", "provided") for entry in list_cities()):
        origin = "is built in" if name == SCHEMATIC else "comes from COROUTE_MAPS"
        raise InputError(
            f'The city "{name}" {origin}, and cannot be replaced. Use it as it is, or choose another name.'
        )


def _require_usable(source: FileSource) -> None:
    Kerbs(compile_network(source.drive_graph(), for_driving=True))


@contextmanager
def _new_city(name: str, title: str) -> Iterator[Path]:
    """A hidden folder to fill, which takes the city's name in one step if all goes well."""
    if not name:
        raise InputError(f'"{title}" cannot name a city. Use some letters or digits.')
    root = downloads_folder()
    try:
        root.mkdir(parents=True, exist_ok=True)
        clear_older(root, ".incoming-*", _ABANDONED_S)  # left by a process that was killed
        with tempfile.TemporaryDirectory(prefix=".incoming-", dir=root) as scratch, map_errors():
            draft = Path(scratch) / "new"
            draft.mkdir()
            yield draft
            for file in draft.iterdir():
                flush(file)
            write_whole(draft / ABOUT_FILE, json.dumps({"title": title}).encode())
            _swap_in(draft, root / name)
    except OSError as error:
        raise InputError(
            f"The map cannot be saved in {root}: {error.strerror or error}. Free some space, or set COROUTE_HOME."
        ) from error


def _swap_in(draft: Path, folder: Path) -> None:
    """At every instant either the old city or the new one is found. The old one ends up beside `draft`."""
    outgoing = outgoing_folder() / folder.name
    if folder.exists():
        shutil.rmtree(outgoing, ignore_errors=True)
        outgoing.parent.mkdir(exist_ok=True)
        folder.rename(outgoing)
    draft.rename(folder)
    with suppress(OSError):
        outgoing.rename(draft.with_name("old"))
        outgoing.parent.rmdir()
