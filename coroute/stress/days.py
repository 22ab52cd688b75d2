"""Days of random link speeds, correlated in space and in time.

A link's time is its time under the profile, times a log-normal factor with mean 1. The factor's logarithm is a sum of
three normal parts: one for the whole city, one for the link's district, and one of its own. Each part follows on
from the period before. Each has a random stream of its own, so only the links that a plan uses are drawn, and every
plan meets the same traffic on them.
"""

import math
from bisect import bisect_right
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coroute.errors import InputError
from coroute.model.fleet import Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.model.traffic import ROAD_CLASSES
from coroute.stress.links import Floats, Ints, Way, links_for
from coroute.stress.settings import MOST_DAYS, Conditions
from coroute.travel.periods import profile_of

Draws = NDArray[np.float32]

_CITY, _DISTRICT, _OWN = range(3)
_MOST_PERIODS = 96  # the last one never ends
_PERIODS_AT_ONCE = 4
_LINKS_AT_ONCE = 64
_MOST_REMEMBERED = 50_000_000  # numbers
_PAIRS_SAMPLED = 300


class Correlations(NamedTuple):
    """Of link speeds."""

    neighbours: float
    periods: float


@dataclass
class _Leg:
    way: Way
    by_period: dict[int, Draws] = field(default_factory=dict)  # minutes before the profile, by road class and day


class RandomDays:
    """A set of simulated days. The same seed and series give the same days; those of another series are independent."""

    def __init__(
        self,
        scenario: Scenario,
        conditions: Conditions | None = None,
        count: int = 1000,
        seed: int = 1,
        series: int = 0,
    ) -> None:
        if not 2 <= count <= MOST_DAYS:
            raise InputError(f"The number of days is {count}. Give from 2 to {MOST_DAYS:,}.")
        if seed < 0:
            raise InputError(f"The seed is {seed}. Give a whole number, 0 or more.")
        self.conditions = conditions = conditions or Conditions()
        self.count, self._seed = count, (seed, series)
        self._links, self._profile = links_for(scenario, conditions.jam_km), profile_of(scenario.traffic)
        dawn = min((vehicle.shift[0] if vehicle.shift else 0.0 for vehicle in scenario.vehicles), default=0.0)
        self._turns = [dawn + conditions.period_min * period for period in range(1, _MOST_PERIODS)]
        self._bounds = [*sorted({*self._turns, *self._profile.bounds}), math.inf]
        self._log_variance = math.log1p(conditions.spread**2)
        self._carry_over = _carry_over(self._of_logarithms(conditions.period_correlation))
        self._weights = np.sqrt(self._log_variance * np.array(self._variance_shares())).tolist()
        self._legs: dict[Hashable, _Leg] = {}
        self._shared: dict[Hashable, Draws] = {}
        self._remembered = 0

    def arrival(self, vehicle: Vehicle, origin: Spot, destination: Spot, depart: Floats) -> Floats:
        """For each day, when a road vehicle's leg ends. It is timed as `coroute.travel.arrival` times it."""
        leg = self._leg(vehicle, origin, destination)
        clock, left = depart.copy(), np.full(self.count, float(len(leg.way.links) > 0))
        while (under_way := left > 0).any():
            now = float(clock[under_way].min())
            bound = self._bounds[bisect_right(self._bounds, now)]
            days = np.flatnonzero(under_way & (clock < bound))
            slowness = self._profile.slowness[bisect_right(self._profile.bounds, now)]
            minutes = (slowness @ self._minutes(leg, bisect_right(self._turns, now)))[days]
            finish = clock[days] + left[days] * minutes
            clock[days] = np.minimum(finish, bound)
            left[days] = (finish - clock[days]) / minutes
        return clock

    def time_factors(self, links: Ints, first: int, last: int) -> Draws:
        """By link, period from `first` up to `last`, and day: how many times as long as under the profile it takes."""
        city, district, own = self._weights
        logarithms = own * np.stack([self._series(_OWN, link, first, last) for link in links.tolist()])
        for row, ids, weights in zip(
            logarithms, *(each.tolist() for each in self._links.districts(links)), strict=True
        ):
            for each, weight in zip(ids, weights, strict=True):
                row += district * weight * self._shared_series(_DISTRICT, each, first, last)
        logarithms += city * self._shared_series(_CITY, 0, first, last) - self._log_variance / 2
        return np.exp(logarithms, out=logarithms)

    def sampled_correlations(self) -> Correlations | None:
        """As measured on these days, over links from all over the map. `None` if nothing varies or meets."""
        pairs = self._links.neighbours()
        if not self.conditions.spread or not len(pairs):
            return None
        pairs = np.random.default_rng(self._seed).permutation(pairs)[:_PAIRS_SAMPLED]
        one, other = (_standardised(np.reciprocal(self.time_factors(links, 0, _PERIODS_AT_ONCE))) for links in pairs.T)
        return Correlations(float((one * other).mean()), float((one[:, :-1] * one[:, 1:]).mean()))

    def _of_logarithms(self, correlation: float) -> float:
        """The correlation of two logarithms that gives this one of the speeds, and of the times."""
        return math.log1p(correlation * self.conditions.spread**2) / self._log_variance if self._log_variance else 0.0

    def _variance_shares(self) -> tuple[float, float, float]:
        """Of the city's part, the district's and the link's own, such that neighbours are as alike as was asked."""
        near = self._of_logarithms(self.conditions.neighbour_correlation)
        city = self._of_logarithms(self.conditions.city_correlation)
        pairs, overlap = self._links.neighbours(), 1.0
        if len(pairs):
            one, other = map(self._links.districts, pairs.T)
            same = one.ids[:, :, None] == other.ids[:, None]
            overlap = max(1e-9, float((same * one.weights[:, :, None] * other.weights[:, None]).sum() / len(pairs)))
        district = (near - city) / overlap
        if city + district > 1 + 1e-9:  # the districts alone cannot make neighbours that alike
            district = (1 - near) / (1 - overlap)
            city = 1 - district
        return max(0.0, city), max(0.0, district), max(0.0, 1 - city - district)

    def _series(self, part: int, number: int, first: int, last: int) -> Draws:
        stream = np.random.default_rng((*self._seed, part, number))
        return self._carry_over[first:last, :last] @ stream.standard_normal((last, self.count), np.float32)

    def _shared_series(self, *key: int) -> Draws:
        if key not in self._shared:
            self._shared[key] = self._series(*key)
            self._remembered += self._shared[key].size
        return self._shared[key]

    def _leg(self, vehicle: Vehicle, origin: Spot, destination: Spot) -> _Leg:
        if self._remembered > _MOST_REMEMBERED:
            self._legs, self._shared, self._remembered = {}, {}, 0
        key = vehicle.id, origin, destination
        if key not in self._legs:
            self._legs[key] = _Leg(self._links.along(vehicle, origin, destination))
        return self._legs[key]

    def _minutes(self, leg: _Leg, period: int) -> Draws:
        if period not in leg.by_period:
            first = period - period % _PERIODS_AT_ONCE
            last, way = first + _PERIODS_AT_ONCE, leg.way
            usual = ((way.road_class == np.arange(len(ROAD_CLASSES))[:, None]) * way.minutes).astype(np.float32)
            minutes = np.zeros((len(usual), _PERIODS_AT_ONCE, self.count), np.float32)
            for some in (slice(link, link + _LINKS_AT_ONCE) for link in range(0, len(way.links), _LINKS_AT_ONCE)):
                minutes += np.einsum("cl,lpd->cpd", usual[:, some], self.time_factors(way.links[some], first, last))
            leg.by_period.update(zip(range(first, last), minutes.swapaxes(0, 1), strict=True))
            self._remembered += minutes.size
        return leg.by_period[period]


def _carry_over(correlation: float) -> Draws:
    """Turns independent draws, one a period, into a series with this correlation between one period and the next."""
    lag = np.subtract.outer(np.arange(_MOST_PERIODS), np.arange(_MOST_PERIODS))
    weights = np.tril(correlation ** np.abs(lag))
    weights[:, 1:] *= math.sqrt(max(0.0, 1 - correlation**2))
    return np.where(weights < 1e-9, 0, weights).astype(np.float32)  # subnormal numbers are slow to multiply


def _standardised(values: Draws) -> Draws:
    spread = values.std(axis=-1, keepdims=True)
    return (values - values.mean(axis=-1, keepdims=True)) / np.maximum(spread, 1e-12)
