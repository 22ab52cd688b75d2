"""A binary heap in an array, for kernels, which cannot allocate. Row 0 holds the size; the others a key and a node."""

import numpy as np

from maps.geometry import Ints
from maps.routing.compiling import kernel


def new_heap(room: int) -> Ints:
    return np.zeros((room + 2, 2), np.int64)


@kernel
def push(heap: Ints, key: int, node: int) -> None:
    heap[0, 0] += 1
    slot = heap[0, 0]
    while slot > 1 and heap[slot >> 1, 0] > key:
        heap[slot, 0], heap[slot, 1] = heap[slot >> 1, 0], heap[slot >> 1, 1]
        slot >>= 1
    heap[slot, 0], heap[slot, 1] = key, node


@kernel
def pop(heap: Ints) -> tuple[int, int]:
    """Remove and return the least key and its node."""
    least = heap[1, 0], heap[1, 1]
    last = heap[0, 0]
    heap[0, 0] -= 1
    slot, child = 1, 2
    while child < last:
        if child + 1 < last and heap[child + 1, 0] < heap[child, 0]:
            child += 1
        if heap[child, 0] >= heap[last, 0]:
            break
        heap[slot, 0], heap[slot, 1] = heap[child, 0], heap[child, 1]
        slot, child = child, 2 * child
    heap[slot, 0], heap[slot, 1] = heap[last, 0], heap[last, 1]
    return least
