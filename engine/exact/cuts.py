"""Cutting planes that keep a fractional tour in one piece. The models are right without them, but far slower."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.exact.day import Floats
from engine.exact.program import Sum, total

_SOURCE, _SINK = -1, -2
_WORTH_CUTTING = 0.01
_NOTHING = 1e-7


class Link(NamedTuple):
    """Arcs must enter any set of nodes without a source at least as often as one goal's weights in it add up to."""

    arcs: NDArray[np.intp]  # tail, head, column
    sources: Sequence[int]
    goals: Sequence[Mapping[int, Sum]]


def broken_cuts(link: Link, solution: Floats) -> Iterator[Sum]:
    """Expressions that no plan makes negative, and this solution does."""
    support = [(tail, head, solution[column]) for tail, head, column in link.arcs[solution[link.arcs[:, 2]] > _NOTHING]]
    seen = set()
    for goal in link.goals:
        weights = {node: weight for node, each in goal.items() if (weight := each.value(solution)) > _NOTHING}
        room: defaultdict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        ends = [*((_SOURCE, node, math.inf) for node in link.sources), *((n, _SINK, w) for n, w in weights.items())]
        for tail, head, amount in (*support, *ends):
            room[int(head)][int(tail)] += amount  # backwards, which finds the smallest set around the goal
        flow, inside = _most_flow(room)
        if flow < sum(weights.values()) - _WORTH_CUTTING and inside not in seen:
            seen.add(inside)
            tails, heads = (np.isin(link.arcs[:, side], list(inside)) for side in (0, 1))
            entering = Sum(dict.fromkeys(link.arcs[heads & ~tails, 2].tolist(), 1.0))
            yield entering - total(each for node, each in goal.items() if node in inside)


def _most_flow(room: Mapping[int, dict[int, float]]) -> tuple[float, frozenset[int]]:
    """From the sink to the source by augmenting paths. Also gives the nodes on the sink's side of the narrowest cut."""
    flow = 0.0
    while True:
        came_from, queue = {_SINK: _SINK}, [_SINK]
        for node in queue:
            for other, left in room[node].items():
                if left > _NOTHING and other not in came_from:
                    came_from[other] = node
                    queue.append(other)
        if _SOURCE not in came_from:
            return flow, frozenset(came_from)
        path, node = [], _SOURCE
        while node != _SINK:
            path.append((came_from[node], node))
            node = came_from[node]
        amount = min(room[tail][head] for tail, head in path)
        flow += amount
        for tail, head in path:
            room[tail][head] -= amount
            room[head][tail] += amount
