"""The engine's records of vehicles and helpers."""

import math
from dataclasses import dataclass

import numpy as np

from coroute.model.fleet import DRIVER, Helper, Vehicle
from coroute.model.places import Customer
from coroute.model.scenario import Scenario
from coroute.solving.layout import Layout
from coroute.solving.tables import Roads, Trips
from engine.kernel import Record, Records
from engine.problem import ERRAND, HELPER, NOWHERE, VEHICLE
from engine.routes.battery import flight_power, watts

LEEWAY = 2e-5
"""Added to limits of time and distance, so that the tables' single precision does not spoil an exact fit."""


@dataclass(frozen=True)
class Squad:
    """Vehicles that the search may use interchangeably. One with locked customers is a squad of its own."""

    vehicle: Vehicle
    units: list[int]
    crew: list[tuple[Helper, int]]


def squads_of(scenario: Scenario) -> list[Squad]:
    """The vehicles whose routes are not locked. No more are kept than could ever be used."""
    taken = {(route.vehicle, route.unit) for route in scenario.locks.routes}
    assigned = {(lock.vehicle, lock.unit) for lock in scenario.locks.customers} - taken
    squads = []
    for vehicle in scenario.vehicles:
        crew = [(helper, min(count, max(1, len(scenario.customers)))) for helper, count in scenario.crew(vehicle)]
        special = {unit for name, unit in taken | assigned if name == vehicle.id}
        useful = vehicle.count if vehicle.must_run else min(vehicle.count, len(scenario.customers) + len(special))
        free = [unit for unit in range(1, useful + 1) if unit not in special]
        groups = [free, *([unit] for name, unit in sorted(assigned) if name == vehicle.id)]
        squads += [Squad(vehicle, units, crew) for units in groups if units]
    return squads


def may_serve(scenario: Scenario, squad: Squad, server: str) -> list[bool]:
    """For each customer, whether `served_by` and the locks let this vehicle or helper of the squad serve them."""
    locks = {lock.customer: (lock.vehicle, [lock.unit]) for lock in scenario.locks.customers}
    own = (squad.vehicle.id, squad.units)
    return [
        (customer.served_by is None or server in customer.served_by) and locks.get(customer.id, own) == own
        for customer in scenario.customers
    ]


def vehicle_records(squads: list[Squad], layout: Layout, roads: list[Roads]) -> Records:
    records = np.zeros(len(squads), VEHICLE)
    first_route = first_helper = 0
    for record, squad, tables in zip(records, squads, roads, strict=True):
        vehicle = squad.vehicle
        shift_start, shift_end = vehicle.shift or (0.0, None)
        _fill(
            record,
            first_route=first_route,
            count=len(squad.units),
            first_helper=first_helper,
            helpers=len(squad.crew),
            start=layout.depots[vehicle.start],
            end=NOWHERE if vehicle.end is None else layout.depots[vehicle.end],
            must_run=vehicle.must_run,
            usual_order=vehicle.usual_order,
            parking=vehicle.parking_min,
            capacity=_load_limit(vehicle.capacity),
            shift_start=shift_start,
            shift_end=_limit(shift_end),
            max_minutes=_limit(vehicle.max_route_min),
            max_km=_limit(vehicle.max_route_km),
            fixed_cost=vehicle.fixed_cost,
            per_km=vehicle.cost_per_km,
            per_minute=vehicle.cost_per_hour / 60,
            **tables._asdict(),
        )
        first_route, first_helper = first_route + len(squad.units), first_helper + len(squad.crew)
    return records


def helper_records(scenario: Scenario, squads: list[Squad], trips: list[Trips]) -> tuple[Records, Records]:
    """A record for each helper type on each squad, and its errand to each customer."""
    helpers, errands = np.zeros(len(trips), HELPER), np.zeros((len(trips), len(scenario.customers)), ERRAND)
    index = 0
    for squad in squads:
        first_slot = 0
        for helper, count in squad.crew:
            _fill(helpers[index], first_slot=first_slot, count=count, **trips[index]._asdict())
            _describe_helper(helpers[index], helper)
            errands["allowed"][index] = may_serve(scenario, squad, helper.id)
            _describe_errands(errands[index], helpers[index], helper, scenario.customers)
            index, first_slot = index + 1, first_slot + count
    return helpers, errands


def _describe_helper(record: Record, helper: Helper) -> None:
    _fill(
        record,
        is_driver=helper.id == DRIVER,
        same_stop_return=helper.same_stop_return,
        from_depot=helper.from_depot,
        waits_at_depot=helper.waits_at_depot,
        overhead=helper.leg_overhead_min,
        launch=helper.launch_min,
        recover=helper.recover_min,
        capacity=_load_limit(helper.capacity),
        max_stops=_limit(helper.max_stops, leeway=0),
        max_km=_limit(helper.range_km),
        max_minutes=_limit(helper.max_sortie_min),
        max_wait=_limit(helper.max_wait_min),
        max_km_per_day=_limit(helper.max_km_per_day),
        max_sorties=_limit(helper.max_sorties_per_day, leeway=0),
        fixed_cost=helper.fixed_cost,
        per_km=helper.cost_per_km,
        per_minute=helper.cost_per_hour / 60,
        per_minute_waiting=helper.wait_cost_per_hour / 60,
        battery_joules=math.inf,
    )
    if (battery := helper.battery) is not None:
        _fill(
            record["airframe"],
            body_kg=battery.body_kg,
            kg_per_load=battery.kg_per_load,
            cruise_m_s=helper.cruise_kmh / 3.6,
            climb_m_s=battery.climb_m_s,
            climb_s=battery.altitude_m / battery.climb_m_s + battery.turn_s,
            descent_m_s=battery.descent_m_s,
            descent_s=battery.altitude_m / battery.descent_m_s,
        )
        record["battery_joules"], record["hover_watts"] = battery.capacity_wh * 3600, watts(battery.body_kg, 0.0, 0.0)
        record["hop_joules"], record["cruise_watts"] = flight_power(record["airframe"], 0.0)


def _describe_errands(errands: Records, record: Record, helper: Helper, customers: list[Customer]) -> None:
    demands = np.array([customer.demand for customer in customers])
    errands["allowed"] &= (demands <= record["capacity"]) & (record["max_stops"] >= 1) & (record["max_sorties"] >= 1)
    errands["service"] = [each.service_min for each in customers] if helper.service_min is None else helper.service_min
    if helper.battery is not None:
        errands["hop_joules"], errands["cruise_watts"] = flight_power(record["airframe"], demands)  # type: ignore[arg-type]


def _fill(record: Record, **fields: float) -> None:
    for name, value in fields.items():
        record[name] = value


def _limit(value: float | None, leeway: float = LEEWAY) -> float:
    return math.inf if value is None else value + leeway


def _load_limit(value: float | None) -> float:
    return math.inf if value is None else value * (1 + 1e-12)
