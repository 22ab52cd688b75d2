"""Travel times that change with the time of day (after Ichoua, Gendreau and Potvin, 2003).

Ascending `bounds` cut the day into periods, of which the first and the last never end. In each instant a leg covers
the share of itself that the period's pace allows, so leaving later never means arriving earlier.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from coroute.model.traffic import ROAD_CLASSES, Traffic

MAIN_ROADS = ROAD_CLASSES.index("main_roads")
"""The one road class of a plane or a matrix."""


class Profile(NamedTuple):
    """A scenario's speeds by time of day, with no two neighbouring periods alike."""

    bounds: tuple[float, ...]  # minutes after midnight; period p runs from bounds[p - 1] to bounds[p]
    slowness: NDArray[np.float64]  # by period and road class: how many times as long as usual it takes

    @property
    def is_usual(self) -> bool:
        return bool((self.slowness == 1).all())


def profile_of(traffic: Traffic, classes: Sequence[int] = range(len(ROAD_CLASSES))) -> Profile:
    """The profile for some of the road classes."""
    bounds: list[float] = []
    rows = [[1.0] * len(classes)]
    for speeds in traffic.profile:
        row = [1 / speeds.shares[road] for road in classes]
        if speeds.start == 0:
            rows = [row]
        elif row != rows[-1]:
            bounds.append(speeds.start)
            rows.append(row)
    return Profile(tuple(bounds), np.array(rows))


@dataclass(frozen=True, eq=False)
class Periods:
    """A vehicle's travel times from each origin to each destination, in each period. Its paths do not change."""

    bounds: tuple[float, ...]
    slowness: NDArray[np.float64]  # by period and road class
    by_class: NDArray[np.floating[Any]]  # usual minutes by road class, origin and destination; infinite for no way

    def leg(self, origin: int, destination: int) -> list[float]:
        """`minutes[:, origin, destination]`, without making that table."""
        return (self.slowness * self.by_class[:, origin, destination]).sum(axis=1).tolist()

    @cached_property
    def minutes(self) -> NDArray[np.float64]:
        """By period, origin and destination: what the leg would take wholly within that period. It may be large."""
        minutes = np.zeros((len(self.slowness), *self.by_class.shape[1:]))
        for table, row in zip(minutes, self.slowness, strict=True):
            for usual, slowness in zip(self.by_class, row, strict=True):
                table += slowness * usual
        return minutes


def arrival(bounds: Sequence[float], minutes: Sequence[float], depart: float) -> float:
    """When a leg that begins at `depart` ends. `minutes` is what it would take wholly within each period."""
    period, clock, left = bisect_right(bounds, depart), depart, 1.0
    if not math.isfinite(minutes[period]):
        return math.inf
    while period < len(bounds) and clock + left * minutes[period] > bounds[period]:
        left -= (bounds[period] - clock) / minutes[period]
        period, clock = period + 1, bounds[period]
    return clock + left * minutes[period]


def departure(bounds: Sequence[float], minutes: Sequence[float], arrive: float) -> float:
    """When a leg must begin to end at `arrive`: the inverse of `arrival`."""
    period, clock, left = bisect_left(bounds, arrive), arrive, 1.0
    if not math.isfinite(minutes[period]):
        return -math.inf
    while period > 0 and clock - left * minutes[period] < bounds[period - 1]:
        left -= (clock - bounds[period - 1]) / minutes[period]
        period, clock = period - 1, bounds[period - 1]
    return clock - left * minutes[period]
