"""A street network as arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from maps.geometry import Flags, Floats, Ints, great_circle_m
from maps.streets.graphml import Edge, Graph
from maps.streets.roads import Road, driving_seconds, has_kerb, road_class

CLOSED = -1
"""The length of a direction that may not be taken."""


class Network(NamedTuple):
    """Junctions, and the segments of street between them. The two directions of a street are one segment.

    Arrays with two columns hold the direction from the segment's first end, then the direction from its second.
    Whole millimetres and milliseconds make sums exact, so that a path's length never depends on how it was found.
    """

    node_id: Ints
    node_point: Floats
    connected: Flags  # in the largest part within which a vehicle can get from anywhere to anywhere
    mainland: Flags  # joined to that part, if only against a one-way street
    ends: Ints
    length_mm: Ints
    duration_ms: Ints
    road: NDArray[np.int8]
    has_kerb: Flags
    name: Ints  # position in `names`
    names: NDArray[np.str_]
    shape_start: Ints  # segment s runs through shape_point[shape_start[s] : shape_start[s + 1]]
    shape_point: Floats

    def shape(self, segment: int) -> Floats:
        return self.shape_point[self.shape_start[segment] : self.shape_start[segment + 1]]

    def shape_owner(self) -> Ints:
        """The segment of each shape point."""
        return np.repeat(np.arange(len(self.ends)), np.diff(self.shape_start))


def compile_network(graph: Graph, *, for_driving: bool) -> Network:
    """Pair up the directions of each street, and work out speeds and, for driving, what is connected."""
    edges = graph.edges
    shapes = [_shape(edge, graph.points) for edge in edges]
    lengths_m = np.array([_length_m(edge, shape) for edge, shape in zip(edges, shapes, strict=True)])
    edge_of = _pair_directions(edges, shapes, lengths_m)
    is_open = edge_of >= 0
    first = edge_of[:, 0]
    names, name = np.unique([edges[index].name for index in first], return_inverse=True)
    everywhere = np.ones(len(graph.points), dtype=np.bool_)
    connected, mainland = _main_parts(graph) if for_driving else (everywhere, everywhere)
    return Network(
        node_id=np.array(graph.node_ids, dtype=np.int64),
        node_point=graph.points,
        connected=connected,
        mainland=mainland,
        ends=np.array([edges[index][:2] for index in first], dtype=np.int64),
        length_mm=np.where(is_open, _thousandths(lengths_m)[edge_of], CLOSED),
        duration_ms=np.where(is_open, _thousandths(driving_seconds(edges, lengths_m))[edge_of], CLOSED),
        road=np.array([road_class(edges[index].highway) for index in first], dtype=np.int8),
        has_kerb=has_kerb(edges)[first],
        name=name,
        names=names,
        shape_start=np.cumsum([0, *(len(shapes[index]) for index in first)]),
        shape_point=np.concatenate([shapes[index] for index in first]),
    )


def on_foot(network: Network, *, worst_banned: Road) -> Network:
    """The same streets open both ways, except those of class `worst_banned` and faster."""
    length_mm = np.where(network.length_mm == CLOSED, network.length_mm[:, ::-1], network.length_mm)
    length_mm[network.road <= worst_banned] = CLOSED
    return network._replace(length_mm=length_mm, duration_ms=np.zeros_like(length_mm))


def without_steps(network: Network) -> Network:
    return network._replace(length_mm=np.where((network.road == Road.STEPS)[:, None], CLOSED, network.length_mm))


def _thousandths(values: Floats) -> Ints:
    return np.maximum(np.rint(values * 1000), 1).astype(np.int64)


def _shape(edge: Edge, points: Floats) -> Floats:
    """The edge's points, running exactly from its tail to its head."""
    ends = points[[edge.tail, edge.head]]
    if edge.shape is None:
        return ends
    if edge.shape[0].tobytes() == ends[0].tobytes() and edge.shape[-1].tobytes() == ends[1].tobytes():
        return edge.shape
    backwards = np.abs(edge.shape[[-1, 0]] - ends).sum() < np.abs(edge.shape[[0, -1]] - ends).sum()
    return np.concatenate([ends[:1], edge.shape[:: -1 if backwards else 1][1:-1], ends[1:]])


def _length_m(edge: Edge, shape: Floats) -> float:
    return float(great_circle_m(shape[:-1], shape[1:]).sum()) if edge.length_m is None else edge.length_m


def _pair_directions(edges: list[Edge], shapes: list[Floats], lengths_m: Floats) -> Ints:
    """For each segment, the edge along it and the edge back, or -1. Edges of one class and one shape are one street."""
    segments: dict[tuple[int, int, Road, bytes], list[int]] = {}
    for index, (edge, shape) in enumerate(zip(edges, shapes, strict=True)):
        road = road_class(edge.highway)
        along, against = (
            (edge.tail, edge.head, road, shape.tobytes()),
            (edge.head, edge.tail, road, shape[::-1].tobytes()),
        )
        pair, side = (segments[against], 1) if against in segments else (segments.setdefault(along, [-1, -1]), 0)
        if pair[side] < 0 or lengths_m[index] < lengths_m[pair[side]]:
            pair[side] = index
    return np.array(list(segments.values()), dtype=np.int64)


def _main_parts(graph: Graph) -> tuple[Flags, Flags]:
    import networkx as nx

    streets = nx.DiGraph(edge[:2] for edge in graph.edges)
    strong = max(nx.strongly_connected_components(streets), key=len)
    weak = next(part for part in nx.weakly_connected_components(streets) if strong <= part)
    nodes = np.arange(len(graph.points))
    return np.isin(nodes, list(strong)), np.isin(nodes, list(weak))
