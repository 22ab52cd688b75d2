"""Prices timed routes, and sums them up as KPIs."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, get_args

from coroute.checker.day import Day
from coroute.model.plan import Costs, Kpis, Mode, ModeKpis
from coroute.model.scenario import Scenario


class Entry(NamedTuple):
    """A line of the ledger."""

    mode: Mode
    cause: str  # a field of `Costs`
    cost: float
    km: float = 0.0
    wait_min: float = 0.0
    customers: int = 0


def ledger(day: Day) -> Iterator[Entry]:
    """Everything that a vehicle, its helpers and its customers spend."""
    vehicle = day.vehicle
    calls = [call for halt in day.halts for call in halt.calls]
    yield Entry("door", "vehicle_fixed", vehicle.fixed_cost, customers=sum(not call.walk_km for call in calls))
    yield Entry("door", "vehicle_distance", day.km * vehicle.cost_per_km, km=day.km)
    yield Entry("door", "vehicle_time", day.duration_min / 60 * vehicle.cost_per_hour, wait_min=_wait_min(day))
    for call in calls:
        if call.walk_km:
            cost = call.walk_km * call.customer.walk_cost_per_km
            yield Entry("meet", "customer_walking", cost, km=call.walk_km, customers=1)
    for trip in {trip.unit: trip for trip in day.trips}.values():
        yield Entry(trip.mode, "helper_fixed", trip.helper.fixed_cost)
    for trip in day.trips:
        helper = trip.helper
        time_cost = (trip.span_min * helper.cost_per_hour + trip.wait_min * helper.wait_cost_per_hour) / 60
        cause = "driver_walking" if trip.by_driver else "helper_running"
        cost = trip.km * helper.cost_per_km + time_cost
        yield Entry(trip.mode, cause, cost, trip.km, trip.wait_min, len(trip.calls))


def _wait_min(day: Day) -> float:
    """Time in which the driver neither drives, parks, works nor walks."""
    busy = sum(halt.leg.minutes + halt.parking_min + sum(task.minutes for task in halt.tasks) for halt in day.halts)
    busy += sum(trip.span_min for trip in day.trips if trip.is_loop)
    return max(0.0, round(day.duration_min - busy, 9))


def sum_up(scenario: Scenario, days: list[Day]) -> Kpis:
    by_mode: defaultdict[Mode, list[Entry]] = defaultdict(list)
    by_cause: defaultdict[str, float] = defaultdict(float)
    for entry in (entry for day in days for entry in ledger(day)):
        by_mode[entry.mode].append(entry)
        by_cause[entry.cause] += entry.cost
    modes = {mode: _sum_mode(by_mode[mode]) for mode in get_args(Mode) if mode in by_mode}
    km = {mode: modes[mode].km if mode in modes else 0.0 for mode in get_args(Mode)}
    served = {call.customer.id for day in days for call in day.calls}
    # Built without validation: absurd inputs may give figures beyond the format's bounds, and must not crash.
    return Kpis.model_construct(
        total_cost=sum(by_cause.values(), 0.0),
        lost_prizes=sum(customer.prize or 0.0 for customer in scenario.customers if customer.id not in served) + 0.0,
        vehicles_used=len(days),
        helpers_used=sum(len({trip.unit for trip in day.trips if not trip.by_driver}) for day in days),
        served=len(served),
        unserved=len(scenario.customers) - len(served),
        finish=max((day.end for day in days), default=0.0),
        vehicle_km=km["door"],
        helper_km=km["drone"] + km["robot"] + km["walker"],
        driver_walk_km=km["driver"],
        customer_walk_km=km["meet"],
        costs=Costs().model_copy(update=by_cause),
        modes=modes,
    )


def _sum_mode(entries: list[Entry]) -> ModeKpis:
    return ModeKpis.model_construct(
        customers=sum(entry.customers for entry in entries),
        km=sum(entry.km for entry in entries),
        wait_min=round(sum(entry.wait_min for entry in entries), 9),
        cost=sum(entry.cost for entry in entries),
    )
