"""Read the GraphML that OSMnx writes.

`osmnx.load_graphml` holds the whole XML tree and a graph of dicts: for a city's footways that is a quarter of a
minute and most of a gigabyte. This reader streams the file and keeps the few tags that matter.
"""

import ast
import codecs
import gzip
import math
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat

import numpy as np

from maps.errors import MapError
from maps.geometry import Floats
from maps.limits import MOST_GRAPH_MIB, MOST_GRAPH_RECORDS

_CHUNK_BYTES = 1 << 16
_DECLARED_CODE_PAGE = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)""", re.IGNORECASE)
_LONGEST_NAME = 200  # a compiled network gives each name the room of the longest
_MOST_HELD = 10_000  # elements that are neither complete nodes nor edges
_MOST_RECORD_BYTES = 16 << 20
# PROJ opens whatever file or address a coordinate system names in one of these.
_NAMES_A_FILE = re.compile(r"grids|file|model|extension|[{\\]|init\b(?!=epsg:\d+(\s|$))", re.IGNORECASE)
_ADVICE = "Give a file written by osmnx.save_graphml, or fetch one with `coroute maps download`."


class Edge(NamedTuple):
    """One direction of a street between two junctions. A tag has several values where OSMnx joined several ways."""

    tail: int  # positions in the graph's list of nodes
    head: int
    highway: tuple[str, ...]
    name: str = ""
    length_m: float | None = None  # None: measure the shape
    shape: Floats | None = None  # None: a straight line
    maxspeed: tuple[str, ...] = ()
    tunnel: bool = False
    bridge: bool = False


@dataclass(frozen=True)
class Graph:
    """Streets as they come from a file or from the schematic."""

    node_ids: list[int]
    points: Floats
    edges: list[Edge]


def read_graphml(path: Path) -> Graph:
    """Read a plain or gzipped file, in any coordinate system that it names."""
    try:
        graph = _read(path)
    except (OSError, EOFError, zlib.error) as error:
        raise MapError(f"{path} cannot be read: {getattr(error, 'strerror', None) or error}. {_ADVICE}") from error
    except MapError:
        raise
    except (ElementTree.ParseError, expat.ExpatError) as error:
        raise MapError(f"{path} is not GraphML: {error}. {_ADVICE}") from error
    except KeyError as error:
        raise MapError(f"{path} is not a street network: a node or an edge has no {error}. {_ADVICE}") from error
    except (ValueError, LookupError) as error:
        raise MapError(f"{path} is not a street network: {error}. {_ADVICE}") from error
    if not graph.edges:
        raise MapError(f"{path} has no streets. {_ADVICE}")
    return graph


def _chunks(path: Path) -> Iterator[bytes | str]:
    """The file in pieces. The XML parser knows no multi-byte code page, so a declared one is decoded here."""
    with path.open("rb") as file:
        zipped = file.read(2) == b"\x1f\x8b"
    if path.stat().st_size > MOST_GRAPH_MIB << 20:
        raise _too_large(path, f"{MOST_GRAPH_MIB:,} MiB")
    with gzip.open(path) if zipped else path.open("rb") as file:
        first = file.read(_CHUNK_BYTES)
        chunks = chain([first], iter(partial(file.read, _CHUNK_BYTES), b""))
        declared = _DECLARED_CODE_PAGE.match(first)
        yield from codecs.iterdecode(chunks, declared[1].decode()) if declared else chunks


def _too_large(path: Path, limit: str) -> MapError:
    return MapError(f"{path} holds more than {limit}, which is the most that Coroute takes. Cut out a smaller area.")


def _require_no_entities(path: Path) -> None:
    """They can make a small file a hundred times as large. The parser that builds elements does not report them."""
    started = []

    def refuse(*_: object) -> None:
        raise ValueError("it declares an XML entity")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler, parser.StartElementHandler = refuse, lambda *_: started.append(True)
    for chunk in islice(_chunks(path), _MOST_RECORD_BYTES // _CHUNK_BYTES + 1):
        parser.Parse(chunk)
        if started:
            return


def _elements(path: Path) -> Iterator[ElementTree.Element]:
    """Each key, node and edge once it is complete, and last the graph. `iterparse` would stop at every value too."""
    builder = ElementTree.TreeBuilder()
    document = builder.start("document", {})
    parser = ElementTree.XMLParser(target=builder)
    records = last_progress = 0
    for number, chunk in enumerate(_chunks(path)):
        parser.feed(chunk)
        for graph in document.iterfind("*/{*}graph"):
            yield from document.iterfind("*/{*}key")
            complete = graph[:-1]
            graph[:-1] = [element for element in complete if element.tag.endswith("data")]
            if found := sum(element.tag.endswith(("node", "edge")) for element in complete):
                records, last_progress = records + found, number
            yield from complete
        if number * _CHUNK_BYTES >= MOST_GRAPH_MIB << 20:
            raise _too_large(path, f"{MOST_GRAPH_MIB:,} MiB")
        if records > MOST_GRAPH_RECORDS:
            raise _too_large(path, f"{MOST_GRAPH_RECORDS:,} nodes and edges")
        is_crowded = next(islice(document.iter(), _MOST_HELD, None), None) is not None
        if is_crowded or (number - last_progress) * _CHUNK_BYTES >= _MOST_RECORD_BYTES:
            raise ValueError("it goes on and on without a complete node or edge")
    parser.close()
    for graph in document.iterfind("*/{*}graph"):
        yield from (*document.iterfind("*/{*}key"), *graph, graph)


def _records(path: Path) -> Iterator[tuple[str, dict[str, str], dict[str, str]]]:
    """The kind, XML attributes and data of each node and edge, and last of the graph."""
    names: dict[str | None, str] = {}
    for element in _elements(path):
        kind = element.tag.rpartition("}")[2]
        if kind == "key":
            names[element.get("id")] = element.get("attr.name", "")
        elif kind in ("node", "edge", "graph"):
            data = {names.get(child.get("key"), ""): child.text.strip() for child in element if child.text}
            yield kind, element.attrib, data


def _read(path: Path) -> Graph:
    _require_no_entities(path)
    position: dict[str, int] = {}
    points: dict[int, tuple[float, float]] = {}
    edges: list[Edge] = []
    marked_one_way: list[bool] = []
    crs, directed = "", True
    for kind, attributes, data in _records(path):
        if kind == "node":
            if "x" not in data or "y" not in data:
                raise ValueError(f"node {attributes.get('id')} has no x and y")
            point = float(data["x"]), float(data["y"])
            if not math.isfinite(sum(point)):
                raise ValueError(f"node {attributes['id']} has the position {data['x']}, {data['y']}")
            if points.setdefault(position.setdefault(attributes["id"], len(position)), point) != point:
                raise ValueError(f"node {attributes['id']} is in two places")
        elif kind == "edge":
            ends = data.get("from", attributes["source"]), data.get("to", attributes["target"])
            tail, head = (position.setdefault(end, len(position)) for end in ends)
            edges.append(_edge(tail, head, data))
            marked_one_way.append(data.get("oneway", "").lower() in ("true", "yes", "1"))
        else:
            crs, directed = data.get("crs", ""), attributes.get("edgedefault") != "undirected"
    if missing := [name for name, index in position.items() if index not in points]:
        raise ValueError(f"a street ends at node {missing[0]}, which is not in the file")
    if not directed:
        two_way = [edge for edge, one_way in zip(edges, marked_one_way, strict=True) if not one_way]
        edges += [edge._replace(tail=edge.head, head=edge.tail) for edge in two_way]
    lonlat = np.array([points[index] for index in range(len(points))]).reshape(-1, 2)
    graph = _in_degrees(Graph(_node_ids(list(position)), lonlat, edges), crs)
    if not (np.abs(graph.points) <= (180, 90)).all():
        raise ValueError("its x and y are not longitudes and latitudes, and it names no other `crs`")
    shapes = [edge.shape for edge in graph.edges if edge.shape is not None]
    if shapes and not (np.abs(np.concatenate(shapes)) <= (180, 90)).all():
        raise ValueError("the geometry of a street has a point that is not on the globe")
    return graph


def _edge(tail: int, head: int, data: dict[str, str]) -> Edge:
    length_m = float(data["length"]) if "length" in data else None
    if length_m is not None and not 0 <= length_m < 1e6:
        raise ValueError(f"a street has the length {data['length']}")
    shape = None
    if "geometry" in data:
        numbers = data["geometry"].partition("(")[2].rstrip(")").replace(",", " ").split()
        shape = np.array(numbers, dtype=np.float64).reshape(-1, 2) if len(numbers) >= 4 else None
    return Edge(
        tail,
        head,
        highway=_values(data.get("highway")),
        name=" ".join(min(_values(data.get("name")), default="").split())[:_LONGEST_NAME],
        length_m=length_m,
        shape=shape,
        maxspeed=_values(data.get("maxspeed")),
        tunnel=bool(set(_values(data.get("tunnel"))) - {"no", "building_passage"}),
        bridge=bool(set(_values(data.get("bridge"))) - {"no"}),
    )


@lru_cache(maxsize=4096)
def _values(text: str | None) -> tuple[str, ...]:
    """OSMnx writes several values as a Python list."""
    if not text or text == "nan":
        return ()
    if text.startswith("[") and text.endswith("]") and len(text) < _CHUNK_BYTES:
        try:
            return tuple(map(str, ast.literal_eval(text)))
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            return (text,)
    return (text,)


def _node_ids(names: list[str]) -> list[int]:
    """The file's own ids if they are whole numbers, as OpenStreetMap's are; otherwise 1, 2, 3 and so on."""
    if all(name.removeprefix("-").isdecimal() and len(name) < 19 for name in names):
        numbers = [int(name) for name in names]
        if len(set(numbers)) == len(numbers):
            return numbers
    return list(range(1, len(names) + 1))


def _in_degrees(graph: Graph, crs: str) -> Graph:
    if crs.lower() in ("", "epsg:4326"):
        return graph
    if _NAMES_A_FILE.search(crs):
        raise ValueError("its coordinate system refers to another file. Name it by a code, such as epsg:32633")
    import pyproj

    try:
        transformer = pyproj.Transformer.from_crs(crs, "epsg:4326", always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise ValueError(f'its coordinate system "{crs}" is unknown') from error

    def convert(points: Floats) -> Floats:
        return np.column_stack(transformer.transform(points[:, 0], points[:, 1]))

    edges = [edge if edge.shape is None else edge._replace(shape=convert(edge.shape)) for edge in graph.edges]
    return Graph(graph.node_ids, convert(graph.points), edges)
