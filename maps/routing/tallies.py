"""Tables of a second quantity, summed along the lightest paths. The sweeps are those of `queries`.

A tally is packed like a weight, so it holds two sums. Of equally light paths, the one with the least tally counts,
which makes a pair's tally the same in every table.
"""

from typing import NamedTuple

import numpy as np

from maps.geometry import Ints
from maps.routing.compiling import entry_kernel, kernel
from maps.routing.contraction import Hierarchy
from maps.routing.queries import DOWN, LANES, UP, Sweep, Tables, list_above, variable
from maps.routing.weights import LOW_BITS, LOW_MASK, NO_WAY, Ends, direct_weight


class Tallies(NamedTuple):
    """The tallies that go with a hierarchy's weights, a sweep's, the origins' and the targets'."""

    by_slot: Ints
    by_node: Ints
    origins: Ends
    targets: Ends


def slot_tallies(hierarchy: Hierarchy, own: Ints) -> Ints:
    """The tally of each of the hierarchy's arcs, from those of the graph's own."""
    tally = np.zeros(len(hierarchy.halves), np.int64)
    tally[: len(own)] = own
    first, second = hierarchy.halves[len(own) :].T
    while not np.array_equal(summed := tally[first] + tally[second], tally[len(own) :]):  # a level of shortcuts a turn
        tally[len(own) :] = summed
    return tally[hierarchy.arc]


@kernel
def lighter(weight: int, tally: int, rival_weight: int, rival_tally: int) -> tuple[int, int]:
    if (weight < rival_weight) | ((weight == rival_weight) & (tally < rival_tally)):
        return weight, tally
    return rival_weight, rival_tally


@kernel
def carry_lanes(hierarchy: Hierarchy, sweep: Sweep, tallies: Tallies, side: int, count: int) -> None:
    weight, tally = sweep.weight, tallies.by_node
    for step in range(count):
        node = sweep.nodes[side, step if side == UP else count - 1 - step]
        for slot in range(hierarchy.start[side, node], hierarchy.start[side, node + 1]):
            other = hierarchy.higher[slot]
            tail, head = np.uint64(node if side == UP else other), np.uint64(other if side == UP else node)
            heavier, more = hierarchy.weight[slot], tallies.by_slot[slot]
            for lane in range(weight.shape[1]):
                weight[head, lane], tally[head, lane] = lighter(
                    weight[tail, lane] + heavier, tally[tail, lane] + more, weight[head, lane], tally[head, lane]
                )


@kernel
def write_tallies(
    rank: Ints, sweep: Sweep, tallies: Tallies, origins: Ends, row: int, lane: int, targets: Ends, tables: Tables
) -> None:
    for column in range(len(targets.place)):
        best, tally = variable(NO_WAY), variable(0)
        for direction in range(2):
            node = rank[targets.behind[column, direction]]
            through = sweep.weight[node, lane] + targets.from_behind[column, direction]
            summed = tallies.by_node[node, lane] + tallies.targets.from_behind[column, direction]
            best, tally = lighter(through, summed, best, tally)
        if targets.segment[column] >= 0 and targets.segment[column] == origins.segment[row]:
            along = direct_weight(origins, row, targets, column)
            best, tally = lighter(along, direct_weight(tallies.origins, row, tallies.targets, column), best, tally)
        if targets.place[column] == origins.place[row]:
            tally = 0
        tables.high[row, column] = (tally >> LOW_BITS) * tables.high_unit
        tables.low[row, column] = (tally & LOW_MASK) * tables.low_unit


@entry_kernel
def fill_tallies(
    hierarchy: Hierarchy, sweep: Sweep, tallies: Tallies, origins: Ends, targets: Ends, tables: Tables
) -> None:
    """Where there is no way, the tally means nothing."""
    up, down, rows = variable(UP), variable(DOWN), len(origins.place)
    down_count = list_above(hierarchy, sweep, down, targets.behind, variable(0), len(targets.place))
    for first in range(0, rows, LANES):
        last = first + LANES if first + LANES < rows else rows
        up_count = list_above(hierarchy, sweep, up, origins.ahead, first, last)
        for side in range(2):
            for step in range(up_count if side == UP else down_count):
                for lane in range(LANES):
                    sweep.weight[sweep.nodes[side, step], lane] = NO_WAY
                    tallies.by_node[sweep.nodes[side, step], lane] = 0
        for row in range(first, last):
            for direction in range(2):
                node, lane = hierarchy.rank[origins.ahead[row, direction]], row - first
                sweep.weight[node, lane], tallies.by_node[node, lane] = lighter(
                    origins.to_ahead[row, direction],
                    tallies.origins.to_ahead[row, direction],
                    sweep.weight[node, lane],
                    tallies.by_node[node, lane],
                )
        carry_lanes(hierarchy, sweep, tallies, up, up_count)
        carry_lanes(hierarchy, sweep, tallies, down, down_count)
        for row in range(first, last):
            write_tallies(hierarchy.rank, sweep, tallies, origins, row, row - first, targets, tables)
