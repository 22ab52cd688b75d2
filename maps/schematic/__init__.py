"""A schematic of Manhattan, generated from the grid's public facts, for when no real city is at hand."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from maps.cache import fingerprint
from maps.sources import Layer
from maps.streets.graphml import Edge, Graph

_TOUCH_M = 0.05  # lines that pass this near each other meet


@dataclass(frozen=True)
class SchematicSource:
    key: str = "manhattan-schematic"
    has_footways: bool = True

    def version(self) -> str:
        return _version()

    def drive_graph(self) -> Graph:
        from maps.schematic import layout

        return _join(layout.streets())

    def walk_graph(self) -> Graph:
        from maps.schematic import layout

        return _join(layout.streets() + layout.park_paths())

    def scenery(self, layer: Layer) -> list[Any]:
        from maps.schematic import layout

        shapes = {"outline": [layout.ISLAND], "water": layout.PONDS, "parks": layout.PARKS}[layer]
        return [shapely.transform(shape, layout.to_degrees) for shape in shapes]


@cache
def _version() -> str:
    return fingerprint([path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))])


def _crossings(shapes: Any) -> list[list[tuple[float, float]]]:
    """For each line, its own ends and the points where others cross it or end on it."""
    tree = shapely.STRtree(shapes)
    one, other = tree.query(shapes, predicate="intersects")
    one, other = one[one < other], other[one < other]
    points = shapely.get_coordinates(shapely.intersection(shapes[one], shapes[other]))
    ends = shapely.get_coordinates([shapely.get_point(shapes, 0), shapely.get_point(shapes, -1)])
    candidates = np.unique(np.concatenate([points, ends]).round(2) + 0.0, axis=0)
    found: list[list[tuple[float, float]]] = [[] for _ in shapes]
    for point, line in tree.query(shapely.points(candidates), predicate="dwithin", distance=_TOUCH_M).T.tolist():
        found[line].append(tuple(candidates[point].tolist()))
    return found


def _join(lines: list[Any]) -> Graph:
    """Cut the lines at their junctions."""
    from maps.schematic.layout import to_degrees

    junctions: dict[tuple[float, float], int] = {}
    edges = []
    for line, crossings in zip(lines, _crossings(np.array([line.shape for line in lines])), strict=True):
        bends = shapely.get_coordinates(line.shape)
        bends_m = np.concatenate([[0], np.hypot(*np.diff(bends, axis=0).T).cumsum()])
        cuts = sorted(zip(shapely.line_locate_point(line.shape, shapely.points(crossings)), crossings, strict=True))
        if line.shape.is_closed:
            cuts.append((cuts[0][0] + bends_m[-1], cuts[0][1]))
        for (start_m, start), (end_m, end) in pairwise(cuts):
            tail, head = (junctions.setdefault(point, len(junctions)) for point in (start, end))
            shape = to_degrees(np.array([start, *bends[(start_m + 1 < bends_m) & (bends_m < end_m - 1)], end]))
            limit = ("20 mph",) if line.highway == "residential" else ("25 mph",)
            if line.flow != "against":
                edges.append(Edge(tail, head, (line.highway,), line.name, shape=shape, maxspeed=limit))
            if line.flow != "along":
                edges.append(Edge(head, tail, (line.highway,), line.name, shape=shape[::-1], maxspeed=limit))
    return Graph(list(range(1, len(junctions) + 1)), to_degrees(np.array(list(junctions))), edges)
