"""The nearest of some fixed targets, by Dijkstra's search around each home."""

from typing import NamedTuple

import numpy as np

from maps.geometry import Ints
from maps.routing.compiling import entry_kernel
from maps.routing.heap import pop, push
from maps.routing.weights import NO_WAY, Ends, direct_weight


class TargetGraph(NamedTuple):
    """A network with one more node for each target, after the junctions. Arcs are sorted by their tails."""

    start: Ints
    head: Ints
    weight: Ints
    targets: Ends
    by_segment: Ints  # the targets, sorted by the segment that they lie on
    segment_start: Ints  # where those of segment s begin


def target_graph(junction_count: int, arc_ends: Ints, arc_weight: Ints, targets: Ends) -> TargetGraph:
    target_nodes = junction_count + np.arange(len(targets.place))
    tail = np.concatenate([arc_ends[:, 0], targets.behind.ravel()])
    head = np.concatenate([arc_ends[:, 1], target_nodes.repeat(2)])
    weight = np.concatenate([arc_weight, (targets.from_behind + targets.approach[:, None]).ravel()])
    order = np.flatnonzero(weight < NO_WAY)
    order = order[np.argsort(tail[order], kind="stable")]
    start = np.searchsorted(tail[order], np.arange(junction_count + len(target_nodes) + 1))
    by_segment = np.argsort(targets.segment, kind="stable")
    segment_start = np.searchsorted(targets.segment[by_segment], np.arange(len(arc_ends) // 2 + 1))
    return TargetGraph(start, head[order], weight[order], targets, by_segment, segment_start)


@entry_kernel
def nearest_targets(graph: TargetGraph, homes: Ends, limits: Ints, reached: Ints, queue: Ints, found: Ints) -> None:
    """Write each home's targets within its limit to its row of `found`, nearest first, until the row is full.

    `reached` starts as -1 for each node, and notes the last home whose search settled it.
    """
    targets = graph.targets
    first_target = len(reached) - len(targets.place)
    for home in range(len(limits)):
        approach, segment = homes.approach[home], homes.segment[home]
        queue[0, 0] = 0
        for direction in range(2):
            push(queue, approach + homes.to_ahead[home, direction], homes.ahead[home, direction])
        if segment >= 0 and approach < NO_WAY:
            for index in range(graph.segment_start[segment], graph.segment_start[segment + 1]):
                target = graph.by_segment[index]
                weight = approach + direct_weight(homes, home, targets, target) + targets.approach[target]
                push(queue, 0 if targets.place[target] == homes.place[home] else weight, first_target + target)
        count = 0
        while queue[0, 0] and count < found.shape[1] and queue[1, 0] <= limits[home]:
            weight, node = pop(queue)
            if reached[node] == home:
                continue
            reached[node] = home
            if node >= first_target:
                found[home, count] = node - first_target
                count += 1
            for arc in range(graph.start[node], graph.start[node + 1]):
                if reached[graph.head[arc]] != home:
                    push(queue, weight + graph.weight[arc], graph.head[arc])
