"""The visits that the search is to plan. Each is one of the engine's customers."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from coroute import limits
from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Customer, End
from coroute.model.plan import SHARE_TOLERANCE, VisitAction
from coroute.model.replanning.closeness import StayClose
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment

_GRAINS = 31
"""A part of a split order is a multiple of one grain. A load of up to one vehicle has about this many."""
_MOST_FULL_LOADS = 200
_NEXT_TO_NOTHING = 1e-100  # the ratio of a load to a smaller one could overflow


class Slot(NamedTuple):
    """The period around a call's usual time."""

    window: int  # the one of its own in which that lies
    opens: float
    closes: float


@dataclass(frozen=True)
class Call:
    """A whole order, a part of a split one, or an end of a shipment. In a leg, also a drop or a collection."""

    order: Customer | Shipment
    end: End
    action: VisitAction | None = None
    share: float = 1.0
    slot: Slot | None = None

    @property
    def slot_index(self) -> int:
        """The engine holds the slot as one more window, after the call's own."""
        return 1 + len(self.end.more_windows)


def calls_of(scenario: Scenario) -> list[Call]:
    """All that the locked routes leave to do. A delivery directly follows its pickup."""
    locked = defaultdict[str, float](float)
    for route in scenario.locks.routes:
        for visit in route.visits:
            locked[visit.id] += 0.0 if visit.at_hub else visit.share
    calls = []
    splitter = _Splitter(scenario) if any(customer.splittable for customer in scenario.customers) else None
    for customer in scenario.customers:
        if (rest := 1.0 - locked.get(customer.id, 0.0)) > SHARE_TOLERANCE:
            shares = splitter.shares(customer, rest) if splitter and customer.splittable else [rest]
            calls += [Call(customer, customer, None, share) for share in shares]
            if len(calls) > limits.VISITS.most:
                raise limits.VISITS.refusal(scenario.name)
    for shipment in scenario.shipments:
        if shipment.id not in locked:
            calls += [Call(shipment, shipment.pickup, "pickup"), Call(shipment, shipment.delivery, "deliver")]
    limits.VISITS.require(len(calls), scenario.name)
    return with_slots(scenario, calls)


def with_slots(scenario: Scenario, calls: list[Call]) -> list[Call]:
    """Each call with its usual time, if a change of that has a price and one of its windows allows it."""
    close = scenario.stay_close
    if close is None or not close.time_cost:
        return calls
    starts = {key: visit.start for key, visit in close.usual.items()}
    return [replace(call, slot=_slot(close, call, starts.get((call.order.id, call.action)))) for call in calls]


def _slot(close: StayClose, call: Call, usual: float | None) -> Slot | None:
    if usual is None:
        return None
    end = call.end
    late_min = 0.0 if end.late_cost_per_hour is None else math.inf if end.max_late_min is None else end.max_late_min
    # How far the usual time lies outside each window. Of those that take it, the latest has the least lateness.
    gaps = [max(0.0, opens - usual, usual - due - late_min) for opens, due in end.windows or [(0.0, math.inf)]]
    window = min(reversed(range(len(gaps))), key=gaps.__getitem__)
    if gaps[window] > close.within_min + 1e-4:
        return None
    return Slot(window, max(0.0, usual - close.within_min), usual + close.within_min)


def amounts(first: float, others: dict[str, float], names: list[str]) -> list[float]:
    """A load in every dimension."""
    return [first, *(others.get(name, 0.0) for name in names)]


def capacities(carrier: Vehicle | Helper, names: list[str]) -> list[float]:
    first = math.inf if carrier.capacity is None else carrier.capacity
    return [first, *(carrier.capacities.get(name, math.inf) for name in names)]


class _Splitter:
    """Cuts an order beforehand into parts of 1, 2, 4, ... grains, from which the search can put any amount together."""

    def __init__(self, scenario: Scenario) -> None:
        self._names = names = scenario.load_names
        self._vehicles = [vehicle for vehicle in scenario.vehicles if vehicle.count]
        self._helpers = [helper for vehicle in self._vehicles for helper, _ in scenario.crew(vehicle)]
        rows = [amounts(order.demand, order.loads, names) for order in scenario.orders]
        rows += [amounts(each.returns, each.return_loads, names) for each in scenario.customers]
        rows += [capacities(each, names) for each in self._vehicles] + [
            capacities(each, names) for each in self._helpers
        ]
        self._units = [_common_unit(set(column)) for column in zip(*rows, strict=True)]

    def shares(self, customer: Customer, open_share: float) -> list[float]:
        sent = amounts(customer.demand, customer.loads, self._names)
        sizes = list(map(max, sent, amounts(customer.returns, customer.return_loads, self._names)))
        limits = self._smallest_capacities(customer)
        tightest = max(range(len(sizes)), key=lambda each: (sizes[each] / limits[each], sizes[each] > 0))
        size, unit = sizes[tightest], self._units[tightest]
        if size <= _NEXT_TO_NOTHING:
            return _ladder(open_share, 1 / _GRAINS)
        full = max(limits[tightest] / size, 1 / _MOST_FULL_LOADS)
        shares: list[float] = []
        while open_share > full + SHARE_TOLERANCE:
            shares += [full] if open_share > 2 * full + SHARE_TOLERANCE else _ladder(full, unit / size)
            open_share -= full
        return sorted(shares + _ladder(open_share, unit / size), reverse=True)

    def _smallest_capacities(self, customer: Customer) -> list[float]:
        """Of the vehicles that may serve the customer or, if there are none, of the helpers."""
        for carriers in (self._vehicles, self._helpers):
            allowed = [each for each in carriers if customer.served_by is None or each.id in customer.served_by]
            rows = [capacities(each, self._names) for each in allowed if set(customer.skills) <= set(each.skills)]
            if rows:
                return [min(filter(None, column), default=math.inf) for column in zip(*rows, strict=True)]
        return [math.inf] * (1 + len(self._names))


def _common_unit(values: set[float]) -> float:
    """The largest amount of which all are multiples. Finer parts than that never help to fill a vehicle."""
    real = [value for value in values if _NEXT_TO_NOTHING < value < math.inf]
    if not real:
        return 1.0
    ratios = [Fraction(value / min(real)).limit_denominator(10**6) for value in real]
    return min(real) / min(10**9, math.lcm(*(ratio.denominator for ratio in ratios)))


def _ladder(total: float, unit: float) -> list[float]:
    part, parts = unit * math.ceil(total / unit / _GRAINS - 1e-9), []
    while total > part + SHARE_TOLERANCE:
        parts.append(part)
        total, part = total - part, 2 * part
    return [*parts, total]
