"""Contract a graph into a hierarchy (Geisberger, Sanders, Schultes and Delling, 2008).

Nodes are removed one by one, least important first. Where a removed node lay on the only shortest path between two
neighbours, a shortcut takes its place. Every shortest path can then be found by going only up in rank, then only down.
"""

from typing import NamedTuple

import numpy as np

from maps.geometry import Flags, Ints
from maps.routing.compiling import entry_kernel, kernel
from maps.routing.heap import new_heap, pop, push
from maps.routing.weights import NO_WAY

_OUT, _IN = 0, 1
_WITNESS_NODES = 100  # a search for another path gives up after this many nodes; that only adds a needless shortcut


class Arcs(NamedTuple):
    """A pool of arcs, with each node's arcs out and in as linked lists. The graph's own arcs come first."""

    ends: Ints  # tail, head
    weight: Ints
    halves: Ints  # the two arcs that a shortcut stands for, or -1
    hops: Ints  # how many of the graph's own arcs it stands for
    beaten: Flags  # a lighter arc joins the same nodes
    following: Ints  # the next arc out of the tail, and into the head
    first: Ints  # by node: its first arc out, and in
    used: Ints  # one number: how many are in use


class Scratch(NamedTuple):
    """Working arrays, by node."""

    rank: Ints  # -1 until it is removed
    level: Ints
    weight: Ints  # from the start of the latest witness search, if `seen` says so
    seen: Ints
    searches: Ints  # one number
    frontier: Ints  # the witness search's heap
    waiting: Ints  # a heap of the nodes yet to be removed


class Hierarchy(NamedTuple):
    """Nodes are numbered by rank. Row 0 lists the arcs up from each node, row 1 those that come down to it."""

    rank: Ints  # by junction
    start: Ints  # the arcs of side s and node n are start[s, n] to start[s, n + 1]
    higher: Ints  # the arc's other end
    weight: Ints
    arc: Ints  # its row in `halves`
    halves: Ints


def build_hierarchy(node_count: int, ends: Ints, weight: Ints) -> Hierarchy:
    """Contract the graph with these arcs. An arc of weight NO_WAY is left out, but keeps its number."""
    room = 4 * len(ends) + 64
    while True:
        arcs = Arcs(
            ends=np.resize(ends, (room, 2)),
            weight=np.resize(weight, room),
            halves=np.full((room, 2), -1),
            hops=np.ones(room, np.int64),
            beaten=np.zeros(room, np.bool_),
            following=np.full((room, 2), -1),
            first=np.full((node_count, 2), -1),
            used=np.array([len(ends)]),
        )
        level, reached, seen = np.zeros((3, node_count), np.int64)
        searches = np.zeros(1, np.int64)
        scratch = Scratch(np.full(node_count, -1), level, reached, seen, searches, new_heap(room), new_heap(node_count))
        if contract(arcs, scratch):
            return _by_rank(arcs, scratch.rank)
        room *= 2


def _by_rank(arcs: Arcs, rank: Ints) -> Hierarchy:
    kept = np.flatnonzero(~arcs.beaten[: arcs.used[0]])
    tail, head = rank[arcs.ends[kept]].T
    slot = np.where(tail < head, tail, len(rank) + head)
    order = np.argsort(slot, kind="stable")
    bounds = np.searchsorted(slot[order], np.arange(2 * len(rank) + 1))
    start = np.stack([bounds[: len(rank) + 1], bounds[len(rank) :]])
    higher, kept = np.maximum(tail, head)[order], kept[order]
    return Hierarchy(rank, start, higher, arcs.weight[kept], kept, arcs.halves[: arcs.used[0]].copy())


@kernel
def link(arcs: Arcs, arc: int) -> None:
    """Put an arc in its ends' lists. Of two between the same nodes, only the lighter counts."""
    tail, head = arcs.ends[arc, 0], arcs.ends[arc, 1]
    rival = arcs.first[tail, _OUT]
    while rival >= 0:
        if arcs.ends[rival, 1] == head and not arcs.beaten[rival]:
            arcs.beaten[arc if arcs.weight[rival] <= arcs.weight[arc] else rival] = True
        rival = arcs.following[rival, _OUT]
    for side in range(2):
        arcs.following[arc, side] = arcs.first[arcs.ends[arc, side], side]
        arcs.first[arcs.ends[arc, side], side] = arc


@kernel
def prune(arcs: Arcs, rank: Ints, node: int) -> None:
    """Drop beaten arcs, and those of removed nodes, from a node's lists."""
    for side in range(2):
        arc, previous = arcs.first[node, side], -1
        while arc >= 0:
            if not arcs.beaten[arc] and rank[arcs.ends[arc, 1 - side]] < 0:
                previous = arc
            elif previous < 0:
                arcs.first[node, side] = arcs.following[arc, side]
            else:
                arcs.following[previous, side] = arcs.following[arc, side]
            arc = arcs.following[arc, side]


@kernel
def search_witnesses(arcs: Arcs, scratch: Scratch, start: int, avoided: int, limit: int) -> None:
    """Dijkstra's search near `start` without `avoided`, into `scratch.weight`."""
    scratch.searches[0] += 1
    search = scratch.searches[0]
    scratch.weight[start], scratch.seen[start] = 0, search
    queue = scratch.frontier
    queue[0, 0] = 0
    push(queue, scratch.weight[start], start)
    settled = 0
    while queue[0, 0] and settled < _WITNESS_NODES:
        weight, node = pop(queue)
        if weight > scratch.weight[node]:
            continue
        settled += 1
        arc = arcs.first[node, _OUT]
        while arc >= 0:
            head, further = arcs.ends[arc, 1], weight + arcs.weight[arc]
            if (
                head != avoided
                and further <= limit
                and (scratch.seen[head] != search or further < scratch.weight[head])
            ):
                scratch.weight[head], scratch.seen[head] = further, search
                push(queue, further, head)
            arc = arcs.following[arc, _OUT]


@kernel
def draft_shortcuts(arcs: Arcs, scratch: Scratch, node: int) -> int:
    """Write the shortcuts that removing `node` needs after the arcs in use. Returns where they end, or -1 if full."""
    heaviest, leaving = 0, arcs.first[node, _OUT]
    while leaving >= 0:
        heaviest = arcs.weight[leaving] if arcs.weight[leaving] > heaviest else heaviest
        leaving = arcs.following[leaving, _OUT]
    end, entering = arcs.used[0], arcs.first[node, _IN]
    while entering >= 0:
        tail = arcs.ends[entering, 0]
        search_witnesses(arcs, scratch, tail, node, arcs.weight[entering] + heaviest)
        leaving = arcs.first[node, _OUT]
        while leaving >= 0:
            head, weight = arcs.ends[leaving, 1], arcs.weight[entering] + arcs.weight[leaving]
            if scratch.seen[head] != scratch.searches[0] or scratch.weight[head] > weight:
                if end == len(arcs.weight):
                    return -1
                arcs.ends[end, 0], arcs.ends[end, 1], arcs.weight[end] = tail, head, weight
                arcs.halves[end, 0], arcs.halves[end, 1] = entering, leaving
                arcs.hops[end] = arcs.hops[entering] + arcs.hops[leaving]
                end += 1
            leaving = arcs.following[leaving, _OUT]
        entering = arcs.following[entering, _IN]
    return end


@kernel
def importance(arcs: Arcs, scratch: Scratch, node: int, draft_end: int) -> int:
    """Low for a node whose removal adds little, and whose surroundings have not been contracted much yet."""
    added_hops = 0
    for arc in range(arcs.used[0], draft_end):
        added_hops += arcs.hops[arc]
    removed, removed_hops = 1, 1
    for side in range(2):
        arc = arcs.first[node, side]
        while arc >= 0:
            removed, removed_hops = removed + 1, removed_hops + arcs.hops[arc]
            arc = arcs.following[arc, side]
    added = draft_end - arcs.used[0]
    return 250 * scratch.level[node] + 2000 * added // removed + 1000 * added_hops // removed_hops


@kernel
def remove(arcs: Arcs, scratch: Scratch, node: int, draft_end: int) -> None:
    for arc in range(arcs.used[0], draft_end):
        link(arcs, arc)
    arcs.used[0] = draft_end
    for side in range(2):
        arc = arcs.first[node, side]
        while arc >= 0:
            neighbour = arcs.ends[arc, 1 - side]
            prune(arcs, scratch.rank, neighbour)
            if scratch.level[neighbour] <= scratch.level[node]:
                scratch.level[neighbour] = scratch.level[node] + 1
            arc = arcs.following[arc, side]


@entry_kernel
def contract(arcs: Arcs, scratch: Scratch) -> bool:
    """Rank every node and add the shortcuts. False if the pool is too small."""
    for arc in range(arcs.used[0]):
        if arcs.weight[arc] >= NO_WAY or arcs.ends[arc, 0] == arcs.ends[arc, 1]:
            arcs.beaten[arc] = True
        else:
            link(arcs, arc)
    queue = scratch.waiting
    for node in range(len(scratch.rank)):
        prune(arcs, scratch.rank, node)
        push(queue, scratch.level[node], node)
    removed = 0
    while queue[0, 0]:
        # Importance is brought up to date only when a node's turn seems to have come.
        expected, node = pop(queue)
        draft_end = draft_shortcuts(arcs, scratch, node)
        if draft_end < 0:
            return False
        actual = importance(arcs, scratch, node, draft_end)
        if actual > expected and queue[0, 0] and actual > queue[1, 0]:
            push(queue, actual, node)
        else:
            scratch.rank[node] = removed
            removed += 1
            remove(arcs, scratch, node, draft_end)
    return True
