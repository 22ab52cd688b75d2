"""Prices a timed route."""

from collections.abc import Iterator
from typing import NamedTuple

from coroute.checker.day import Call, Day
from coroute.checker.figures.energy import driving_kwh, sortie_kwh
from coroute.model.energy import Energy
from coroute.model.plan import Mode
from coroute.model.scenario import Scenario


class Entry(NamedTuple):
    """A line of the ledger."""

    mode: Mode
    cause: str  # a field of `Costs`
    cost: float
    km: float = 0.0
    wait_min: float = 0.0
    kwh: float = 0.0
    co2_kg: float = 0.0


def ledger(scenario: Scenario, day: Day) -> Iterator[Entry]:
    """Everything that a vehicle, its helpers and its customers spend."""
    vehicle, km = day.vehicle, day.km
    calls = [call for halt in day.halts for call in halt.calls]
    yield Entry("door", "vehicle_fixed", vehicle.fixed_cost)
    yield Entry("door", "vehicle_distance", km * vehicle.cost_per_km, km=km)
    yield Entry("door", "vehicle_time", day.duration_min / 60 * vehicle.cost_per_hour, wait_min=_wait_min(day))
    yield Entry("door", "overtime", day.overtime_min / 60 * vehicle.overtime_cost_per_hour)
    yield _energy(scenario, "door", driving_kwh(day), vehicle.energy)
    yield from _lateness("door", calls)
    for call in calls:
        if call.walk_km:
            walked_km = call.walk_km * call.visit.share
            yield Entry("meet", "customer_walking", walked_km * call.order.walk_cost_per_km, km=walked_km)
    for trip in {trip.person: trip for trip in day.trips if trip.person.route == day.index}.values():
        yield Entry(trip.mode, "helper_fixed", trip.helper.fixed_cost)
    for trip in day.trips:
        helper = trip.helper
        time_cost = (trip.span_min * helper.cost_per_hour + trip.wait_min * helper.wait_cost_per_hour) / 60
        cause = "driver_walking" if trip.by_driver else "helper_running"
        yield Entry(trip.mode, cause, trip.km * helper.cost_per_km + time_cost, trip.km, trip.wait_min)
        yield _energy(scenario, trip.mode, sortie_kwh(trip), helper.energy)
        yield from _lateness(trip.mode, trip.calls)


def _energy(scenario: Scenario, mode: Mode, kwh: float, factors: Energy) -> Entry:
    co2_kg = kwh * factors.co2_kg_per_kwh
    return Entry(mode, "energy", kwh * scenario.energy_price + co2_kg * scenario.co2_price, kwh=kwh, co2_kg=co2_kg)


def _lateness(mode: Mode, calls: list[Call]) -> Iterator[Entry]:
    for call in calls:
        if call.late_min and call.place.late_cost_per_hour:
            yield Entry(mode, "lateness", call.late_min / 60 * call.place.late_cost_per_hour * call.visit.share)


def _wait_min(day: Day) -> float:
    """Time in which the driver neither drives, parks, works, rests nor walks."""
    busy = sum(halt.leg.minutes + halt.parking_min for halt in day.halts) + sum(task.minutes for task in day.tasks)
    busy += sum(trip.span_min for trip in day.trips if trip.is_loop)
    return max(0.0, round(day.duration_min - busy, 9))
