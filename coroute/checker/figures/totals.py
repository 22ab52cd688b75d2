"""Sums a plan up as KPIs: the routes' ledgers, and what becomes of each order."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple, get_args

from coroute.checker.day import Day
from coroute.checker.figures.pricing import Entry
from coroute.checker.tolerance import falls_short
from coroute.model.orders import Order
from coroute.model.plan import Costs, Kpis, Mode, ModeKpis
from coroute.model.scenario import Scenario


class Rest(NamedTuple):
    """The part of an order that our own fleet does not serve."""

    order: Order
    share: float


class Outcome(NamedTuple):
    """What becomes of the orders."""

    served: Counter[Mode]  # each order that is served in full, under the mode of its largest part
    by_carrier: list[Rest]
    left_out: list[Rest]


def outcome_of(scenario: Scenario, days: list[Day]) -> Outcome:
    parts: defaultdict[str, dict[Mode, float]] = defaultdict(dict)
    for order_id, mode, share in _parts_served(days):
        parts[order_id][mode] = parts[order_id].get(mode, 0.0) + share
    outcome = Outcome(Counter(), [], [])
    for order in scenario.orders:
        shares = parts[order.id]
        if falls_short(total := sum(shares.values())):
            rest = Rest(order, 1.0 - total)
            if not order.falls_to_carrier:
                outcome.left_out.append(rest)
                continue
            outcome.by_carrier.append(rest)
            shares["carrier"] = rest.share
        outcome.served[max(shares, key=shares.__getitem__)] += 1
    return outcome


def _parts_served(days: list[Day]) -> Iterator[tuple[str, Mode, float]]:
    for day in days:
        for call in (call for halt in day.halts for call in halt.calls):
            if call.visit.action is None:
                yield call.order.id, "meet" if call.walk_km else "door", call.visit.share
            elif call.origin is not None:
                yield call.order.id, "meet" if call.walk_km or call.origin.walk_km else "door", call.visit.share
        for trip in day.trips:
            yield from ((call.order.id, trip.mode, call.visit.share) for call in trip.calls)


def sum_up(scenario: Scenario, days: list[Day], spent: Iterable[Entry], outcome: Outcome) -> Kpis:
    carried = [Entry("carrier", "carrier", share * (order.carrier_price or 0)) for order, share in outcome.by_carrier]
    by_mode: defaultdict[Mode, list[Entry]] = defaultdict(list)
    by_cause: defaultdict[str, float] = defaultdict(float)
    for entry in (*spent, *carried):
        by_mode[entry.mode].append(entry)
        by_cause[entry.cause] += entry.cost
    modes = {mode: _sum_mode(by_mode[mode], outcome.served[mode]) for mode in get_args(Mode) if mode in by_mode}
    km = {mode: modes[mode].km if mode in modes else 0.0 for mode in get_args(Mode)}
    total_cost = sum(by_cause.values(), 0.0)
    lost = {order.id: share for order, share in outcome.left_out}
    revenue = sum((order.prize * (1 - lost.get(order.id, 0)) for order in scenario.orders if order.prize), 0.0)
    durations = [day.duration_min for day in days] or [0.0]
    # Built without validation: absurd inputs may give figures beyond the format's bounds, and must not crash.
    return Kpis.model_construct(
        total_cost=total_cost,
        lost_prizes=sum((share * (order.prize or 0) for order, share in outcome.left_out), 0.0),
        revenue=revenue,
        profit=revenue - total_cost,
        vehicles_used=len(days),
        helpers_used=len({trip.person for day in days for trip in day.trips if not trip.by_driver}),
        served=outcome.served.total(),
        by_carrier=len(outcome.by_carrier),
        unserved=len(outcome.left_out),
        finish=max((day.end for day in days), default=0.0),
        vehicle_km=km["door"],
        helper_km=km["drone"] + km["robot"] + km["walker"],
        driver_walk_km=km["driver"],
        customer_walk_km=km["meet"],
        late_min=sum((call.late_min for day in days for call in day.calls), 0.0),
        overtime_min=sum((day.overtime_min for day in days), 0.0),
        work_spread_min=max(durations) - min(durations),
        energy_kwh=sum((each.energy_kwh for each in modes.values()), 0.0),
        co2_kg=sum((each.co2_kg for each in modes.values()), 0.0),
        costs=Costs().model_copy(update=by_cause),
        modes=modes,
    )


def _sum_mode(entries: list[Entry], served: int) -> ModeKpis:
    return ModeKpis.model_construct(
        customers=served,
        km=sum(entry.km for entry in entries),
        wait_min=round(sum(entry.wait_min for entry in entries), 9),
        cost=sum(entry.cost for entry in entries),
        energy_kwh=sum(entry.kwh for entry in entries),
        co2_kg=sum(entry.co2_kg for entry in entries),
    )
