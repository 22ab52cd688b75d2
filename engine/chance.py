"""Random numbers from an explicit state (SplitMix64), so that a seed repeats a search on any thread."""

import numpy as np

from engine.kernel import Record, inlined


@inlined
def uniform(status: Record) -> float:
    """A number in [0, 1)."""
    status.random += np.uint64(0x9E3779B97F4A7C15)
    bits = status.random
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inlined
def below(status: Record, count: int) -> int:
    """A whole number in [0, count)."""
    return int(uniform(status) * count)


@inlined
def happens(status: Record, probability: float) -> bool:
    return uniform(status) < probability
