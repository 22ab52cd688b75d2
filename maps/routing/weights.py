"""Path weights, and the ways on and off a network.

A weight is one integer: what is minimised in the high bits, and the other measure in the low bits. One addition then
sums both time and length, and one comparison breaks ties in the first by the second, the same way in every search.
"""

from typing import NamedTuple

from maps.geometry import Ints
from maps.routing.compiling import kernel

LOW_BITS = 31
LOW_MASK = (1 << LOW_BITS) - 1
NO_WAY = 1 << 61  # three of them still add up without overflow; paths may be 1,000 km long


class Ends(NamedTuple):
    """Positions on a network, a row each. The two columns are the two directions along the position's segment."""

    behind: Ints  # the junction from which one arrives
    from_behind: Ints  # weight from there
    ahead: Ints  # the junction for which one leaves
    to_ahead: Ints  # weight to there
    segment: Ints  # -1 on a junction
    approach: Ints  # weight between the place itself and its position; NO_WAY if it has none
    place: Ints  # equal for places that are one and the same


@kernel
def direct_weight(origins: Ends, origin: int, destinations: Ends, destination: int) -> int:
    """The weight of going straight along a shared segment, approaches left out."""
    best = NO_WAY
    for direction in range(2):
        start, end = origins.from_behind[origin, direction], destinations.from_behind[destination, direction]
        if start <= end < NO_WAY and end - start < best:
            best = end - start
    return best
