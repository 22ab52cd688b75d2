"""Tables and paths from a hierarchy, by sweeps in rank order (restricted PHAST: Delling, Goldberg and Werneck, 2011).

No priority queue is needed: a sweep up from the origins, then one down to the destinations, each over just the nodes
above them. Several origins share a sweep, side by side in memory, which the processor handles as vectors.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from maps.geometry import Flags, Ints
from maps.routing.compiling import entry_kernel, kernel
from maps.routing.contraction import Hierarchy
from maps.routing.weights import LOW_BITS, LOW_MASK, NO_WAY, Ends, direct_weight

LANES = 16
UP, DOWN = 0, 1

variable: Callable[[int], Any] = np.int64
"""numba compiles a kernel anew for each constant that it is called with. This hides the constant."""


class Sweep(NamedTuple):
    """Working arrays for one thread. Row 0 is the search from the origins, row 1 that from the destinations."""

    marked: Flags  # all False between uses
    nodes: Ints
    weight: Ints  # by node, then by lane
    parent: Ints  # for paths: by node, the slot in the hierarchy and the lower node that reached it

    @staticmethod
    def sized_for(hierarchy: Hierarchy) -> "Sweep":
        size = len(hierarchy.rank)
        return Sweep(
            np.zeros(size, np.bool_),
            np.empty((2, size), np.int64),
            np.empty((size, LANES), np.int64),
            np.empty((2, size, 2), np.int64),
        )


class Tables(NamedTuple):
    """Where the two halves of each weight go, and in what units. `low` has no rows if it is not wanted."""

    high: NDArray[np.float32]
    low: NDArray[np.float32]
    high_unit: float
    low_unit: float


@kernel
def list_above(hierarchy: Hierarchy, sweep: Sweep, side: int, junctions: Ints, first: int, last: int) -> int:
    """List in `sweep.nodes[side]`, lowest first, all nodes that rows `first` to `last` lead up to. Returns how many."""
    lowest = len(hierarchy.rank)
    for row in range(first, last):
        for direction in range(2):
            node = hierarchy.rank[junctions[row, direction]]
            sweep.marked[node] = True
            lowest = node if node < lowest else lowest
    count = 0
    for node in range(lowest, len(hierarchy.rank)):
        if sweep.marked[node]:
            sweep.marked[node] = False
            sweep.nodes[side, count] = node
            count += 1
            for slot in range(hierarchy.start[side, node], hierarchy.start[side, node + 1]):
                sweep.marked[hierarchy.higher[slot]] = True
    return count


@kernel
def sweep_lanes(hierarchy: Hierarchy, sweep: Sweep, side: int, count: int) -> None:
    """Relax every arc of the listed nodes: upwards from the lowest, or downwards from the highest."""
    weight = sweep.weight
    for step in range(count):
        node = sweep.nodes[side, step if side == UP else count - 1 - step]
        for slot in range(hierarchy.start[side, node], hierarchy.start[side, node + 1]):
            # Unsigned indices spare the check for negative ones, which would keep the loop from being vectorised.
            tail = np.uint64(node if side == UP else hierarchy.higher[slot])
            head = np.uint64(hierarchy.higher[slot] if side == UP else node)
            extra = hierarchy.weight[slot]
            for lane in range(weight.shape[1]):
                through = weight[tail, lane] + extra
                weight[head, lane] = through if through < weight[head, lane] else weight[head, lane]


@kernel
def write_rows(rank: Ints, weight: Ints, origins: Ends, first: int, last: int, targets: Ends, tables: Tables) -> None:
    for row in range(first, last):
        lane, segment, place, approach = row - first, origins.segment[row], origins.place[row], origins.approach[row]
        for column in range(len(targets.place)):
            best = weight[rank[targets.behind[column, 0]], lane] + targets.from_behind[column, 0]
            if targets.segment[column] >= 0:
                other = weight[rank[targets.behind[column, 1]], lane] + targets.from_behind[column, 1]
                best = other if other < best else best
                if targets.segment[column] == segment:
                    other = direct_weight(origins, row, targets, column)
                    best = other if other < best else best
            best = (best if best < NO_WAY else NO_WAY) + approach + targets.approach[column]
            if targets.place[column] == place and approach < NO_WAY and targets.approach[column] < NO_WAY:
                best = 0
            tables.high[row, column] = (best >> LOW_BITS) * tables.high_unit if best < NO_WAY else np.inf
            if len(tables.low):
                tables.low[row, column] = (best & LOW_MASK) * tables.low_unit if best < NO_WAY else np.inf


@entry_kernel
def fill_tables(
    hierarchy: Hierarchy, sweep: Sweep, origins: Ends, targets: Ends, tables: Tables, first_row: int, last_row: int
) -> None:
    """Fill the rows from `first_row` up to `last_row`."""
    up, down = variable(UP), variable(DOWN)
    down_count = list_above(hierarchy, sweep, down, targets.behind, variable(0), len(targets.place))
    for first in range(first_row, last_row, LANES):
        last = first + LANES if first + LANES < last_row else last_row
        up_count = list_above(hierarchy, sweep, up, origins.ahead, first, last)
        for side in range(2):
            for step in range(up_count if side == UP else down_count):
                node = sweep.nodes[side, step]
                for lane in range(LANES):
                    sweep.weight[node, lane] = NO_WAY
        for row in range(first, last):
            for direction in range(2):
                node = hierarchy.rank[origins.ahead[row, direction]]
                if origins.to_ahead[row, direction] < sweep.weight[node, row - first]:
                    sweep.weight[node, row - first] = origins.to_ahead[row, direction]
        sweep_lanes(hierarchy, sweep, up, up_count)
        sweep_lanes(hierarchy, sweep, down, down_count)
        write_rows(hierarchy.rank, sweep.weight, origins, first, last, targets, tables)


@kernel
def climb(hierarchy: Hierarchy, sweep: Sweep, side: int, count: int) -> None:
    """Sweep upwards in lane `side`, noting how each node was reached."""
    for step in range(count):
        node = sweep.nodes[side, step]
        for slot in range(hierarchy.start[side, node], hierarchy.start[side, node + 1]):
            higher, through = hierarchy.higher[slot], sweep.weight[node, side] + hierarchy.weight[slot]
            if through < sweep.weight[higher, side]:
                sweep.weight[higher, side] = through
                sweep.parent[side, higher, 0], sweep.parent[side, higher, 1] = slot, node


@kernel
def unpack(halves: Ints, arc: int, side: int, out: Ints, count: int) -> int:
    """Append the graph's own arcs that `arc` stands for to `out`: last first on side 0. Its far end is the stack."""
    top = len(out) - 1
    out[top] = arc
    while top < len(out):
        arc = out[top]
        if halves[arc, 0] < 0:
            out[count] = arc
            count, top = count + 1, top + 1
        else:
            out[top], out[top - 1] = halves[arc, side], halves[arc, 1 - side]
            top -= 1
    return count


@entry_kernel
def shortest_arcs(hierarchy: Hierarchy, sweep: Sweep, junctions: Ints, offsets: Ints) -> tuple[int, int, int, int]:
    """The lightest path from either junction in row 0 to either in row 1, each with its offset.

    Returns its weight, its highest node, and how many arcs it has left in each row of `sweep.nodes`: those before
    that node, last first, and those after it.
    """
    up, down = variable(UP), variable(DOWN)
    counts = (
        list_above(hierarchy, sweep, up, junctions, variable(0), variable(1)),
        list_above(hierarchy, sweep, down, junctions, variable(1), variable(2)),
    )
    for side in range(2):
        for step in range(counts[side]):
            node = sweep.nodes[side, step]
            sweep.weight[node, UP] = sweep.weight[node, DOWN] = NO_WAY
            sweep.parent[side, node, 0] = -1
    for side in range(2):
        for direction in range(2):
            node = hierarchy.rank[junctions[side, direction]]
            if offsets[side, direction] < sweep.weight[node, side]:
                sweep.weight[node, side] = offsets[side, direction]
        climb(hierarchy, sweep, side, counts[side])
    best, summit = NO_WAY, -1
    for step in range(counts[UP]):
        node = sweep.nodes[UP, step]
        if sweep.weight[node, UP] + sweep.weight[node, DOWN] < best:
            best, summit = sweep.weight[node, UP] + sweep.weight[node, DOWN], node
    before = after = 0
    for side in range(2 if summit >= 0 else 0):
        node, count = summit, variable(0)
        while sweep.parent[side, node, 0] >= 0:
            count = unpack(hierarchy.halves, hierarchy.arc[sweep.parent[side, node, 0]], side, sweep.nodes[side], count)
            node = sweep.parent[side, node, 1]
        before, after = after, count
    return best, summit, before, after
