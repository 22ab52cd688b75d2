"""The engine's records of vehicles and helpers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from coroute import limits
from coroute.model.fleet import DRIVER, Helper, Vehicle
from coroute.model.scenario import Scenario
from coroute.solving.arrays.calls import Call, capacities
from coroute.solving.arrays.layout import Layout
from coroute.solving.arrays.limits import LOAD_LEEWAY, limit
from coroute.solving.arrays.tables import Roads, Trips
from engine.kernel import BoolArray, Float64Array, Record, Records
from engine.problem import BREAK, ERRAND, HELPER, MOST_LEGS, NOWHERE, VEHICLE
from engine.routes.battery import flight_power, watts


@dataclass(frozen=True)
class Squad:
    """Vehicles that the search may use interchangeably. One with locked or usual customers is a squad of its own."""

    vehicle: Vehicle
    units: list[int]
    crew: list[tuple[Helper, int]]


def squads_of(scenario: Scenario, calls: int) -> list[Squad]:
    """The vehicles whose routes are not locked. No more are kept than could ever be used."""
    taken = {(route.vehicle, route.unit) for route in scenario.locks.routes}
    assigned = {(lock.vehicle, lock.unit) for lock in scenario.locks.customers} - taken
    counts = {vehicle.id: vehicle.count for vehicle in scenario.vehicles}
    usual = {(each.vehicle, each.unit) for each in scenario.stay_close.visits} if scenario.stay_close else set()
    assigned |= {(name, unit) for name, unit in usual - taken if unit <= counts.get(name, 0)}
    limits.ROUTES.require(sum(min(count, calls) for count in counts.values()), scenario.name)
    squads = []
    for vehicle in scenario.vehicles:
        crew = [
            (helper, count if helper.any_vehicle else min(count, max(1, calls)))
            for helper, count in scenario.crew(vehicle)
        ]
        crew += [(helper, 0) for helper in _guests(scenario, vehicle)]
        special = {unit for name, unit in taken | assigned if name == vehicle.id}
        needed = calls * (MOST_LEGS if scenario.hubs else 1) + len(special)
        useful = vehicle.count if vehicle.must_run else min(vehicle.count, needed)
        free = [unit for unit in range(1, useful + 1) if unit not in special]
        groups = [free, *([unit] for name, unit in sorted(assigned) if name == vehicle.id)]
        squads += [Squad(vehicle, units, crew) for units in groups if units]
    return squads


def changes_vehicle(scenario: Scenario, helper: Helper) -> bool:
    """Whether the search may let this helper rejoin another vehicle."""
    is_on = helper.any_vehicle and scenario.modes.hand_over and getattr(scenario.modes, helper.kind)
    return is_on and any(vehicle.count and vehicle.carries.get(helper.id) for vehicle in scenario.vehicles)


def _guests(scenario: Scenario, vehicle: Vehicle) -> list[Helper]:
    """The helpers for which the vehicle has seats, although it sets out with none."""
    seated = [each for each in scenario.helpers if vehicle.seats_for(each.id) and not vehicle.carries.get(each.id)]
    return [helper for helper in seated if changes_vehicle(scenario, helper)]


def seats_of(scenario: Scenario, squad: Squad, helper: Helper, count: int) -> int:
    return squad.vehicle.seats_for(helper.id) if changes_vehicle(scenario, helper) else count


def is_let(scenario: Scenario, calls: list[Call], squad: Squad, server: Vehicle | Helper) -> BoolArray:
    """For each call, whether `served_by` and the locks let this vehicle or helper of the squad make it."""
    locks = {lock.customer: (lock.vehicle, [lock.unit]) for lock in scenario.locks.customers}
    own = (squad.vehicle.id, squad.units)
    return np.array([
        (call.order.served_by is None or server.id in call.order.served_by)
        and locks.get(call.order.id, own) == own
        and (call.action is None or server is squad.vehicle)
        for call in calls
    ])  # fmt: skip


def is_skilled(calls: list[Call], server: Vehicle | Helper) -> BoolArray:
    skills = set(server.skills)
    return np.array([skills.issuperset(call.order.skills) for call in calls])


def is_stocked(scenario: Scenario, calls: list[Call], vehicle: Vehicle) -> BoolArray:
    """For each call, whether the vehicle can make it without collecting a parcel at a hub."""
    if scenario.has_stock(vehicle):
        return np.ones(len(calls), np.bool_)
    return np.array(
        [call.action is not None or not (call.order.demand or any(call.order.loads.values())) for call in calls]
    )


def may_serve(scenario: Scenario, calls: list[Call], squad: Squad, server: Vehicle | Helper) -> BoolArray:
    return (
        is_let(scenario, calls, squad, server) & is_skilled(calls, server) & is_stocked(scenario, calls, squad.vehicle)
    )


def capacity_table(carriers: Sequence[Vehicle | Helper], names: list[str]) -> Float64Array:
    return np.array([capacities(each, names) for each in carriers]).reshape(-1, 1 + len(names)) * LOAD_LEEWAY


def break_records(squads: list[Squad]) -> Records:
    records = np.zeros((len(squads), max(len(squad.vehicle.breaks) for squad in squads)), BREAK)
    for row, squad in zip(records, squads, strict=True):
        for index, pause in enumerate(squad.vehicle.breaks):
            row[index] = (pause.window[0], limit(pause.window[1]), pause.minutes)
    return records


def reload_table(scenario: Scenario, squads: list[Squad], layout: Layout) -> BoolArray:
    table = np.zeros((len(squads), max(layout.depots.values(), default=0) + 1), np.bool_)
    for row, squad in zip(table, squads, strict=True):
        if squad.vehicle.max_reloads != 0 and scenario.has_stock(squad.vehicle):
            row[[layout.depots[depot] for depot in squad.vehicle.reload_depots]] = True
    return table


def vehicle_records(scenario: Scenario, squads: list[Squad], layout: Layout, roads: list[Roads]) -> Records:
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
            start=layout.bases[vehicle.start],
            end=NOWHERE if vehicle.end is None else layout.bases[vehicle.end],
            must_run=vehicle.must_run,
            usual_order=vehicle.usual_order,
            parking=vehicle.parking_min,
            capacity=limit(vehicle.capacity, leeway=0) * LOAD_LEEWAY,
            shift_start=shift_start,
            shift_end=limit(shift_end),
            max_minutes=limit(vehicle.max_route_min),
            max_km=limit(vehicle.max_route_km),
            fixed_cost=vehicle.fixed_cost,
            per_minute=vehicle.cost_per_hour / 60,
            overtime_after=limit(vehicle.overtime_after_min, leeway=0),
            per_minute_overtime=vehicle.overtime_cost_per_hour / 60,
            max_stops=limit(vehicle.max_stops, leeway=0),
            max_reloads=limit(vehicle.max_reloads, leeway=0) if scenario.has_stock(vehicle) else 0,
            reload_minutes=vehicle.reload_min,
            breaks=len(vehicle.breaks),
            **_distance_prices(scenario, vehicle),
            **tables._asdict(),
        )
        first_route, first_helper = first_route + len(squad.units), first_helper + len(squad.crew)
    return records


def helper_records(scenario: Scenario, squads: list[Squad], trips: list[Trips]) -> Records:
    """A record for each helper type on each squad."""
    records, index = np.zeros(len(trips), HELPER), 0
    for squad in squads:
        first_slot = 0
        for helper, count in squad.crew:
            prices = _distance_prices(scenario, helper)
            _fill(records[index], first_slot=first_slot, count=count, breed=-1, **prices, **trips[index]._asdict())
            _describe_helper(records[index], helper)
            index, first_slot = index + 1, first_slot + seats_of(scenario, squad, helper, count)
    return records


def errand_records(
    scenario: Scenario, calls: list[Call], squads: list[Squad], helpers: Records, loads: Records
) -> Records:
    """For each of the records of helpers, its errand to each call."""
    errands = np.zeros((len(helpers), len(calls)), ERRAND)
    sizes, shares = np.maximum(loads["down"], loads["up"]), np.array([call.share for call in calls])
    services = np.array([call.end.service_min for call in calls])
    crews = [(squad, helper) for squad in squads for helper, _ in squad.crew]
    for row, record, (squad, helper) in zip(errands, helpers, crews, strict=True):
        fits = (sizes <= capacity_table([helper], scenario.load_names)).all(axis=1)
        works = min(record["max_stops"], record["max_sorties"]) >= 1
        row["allowed"] = may_serve(scenario, calls, squad, helper) & fits & works
        row["service"] = shares * (services if helper.service_min is None else helper.service_min)
        if helper.battery is not None:
            row["hop_joules"], row["cruise_watts"] = flight_power(record["airframe"], loads["sent"][:, 0])
    return errands


def _distance_prices(scenario: Scenario, mover: Vehicle | Helper) -> dict[str, float]:
    """With the energy, of which a part grows with the load."""
    energy = mover.energy
    empty = energy.kwh_per_km * (scenario.energy_price + scenario.co2_price * energy.co2_kg_per_kwh)
    per_load_km = empty * energy.full_load_extra / mover.capacity if mover.capacity else 0.0
    return {"per_km": mover.cost_per_km + empty, "per_load_km": per_load_km}


def _describe_helper(record: Record, helper: Helper) -> None:
    _fill(
        record,
        is_driver=helper.id == DRIVER,
        is_passenger=helper.any_vehicle,
        same_stop_return=helper.same_stop_return,
        from_depot=helper.from_depot,
        waits_at_depot=helper.waits_at_depot,
        overhead=helper.leg_overhead_min,
        launch=helper.launch_min,
        recover=helper.recover_min,
        capacity=limit(helper.capacity, leeway=0) * LOAD_LEEWAY,
        max_stops=limit(helper.max_stops, leeway=0),
        max_km=limit(helper.range_km),
        max_minutes=limit(helper.max_sortie_min),
        max_wait=limit(helper.max_wait_min),
        max_km_per_day=limit(helper.max_km_per_day),
        max_sorties=limit(helper.max_sorties_per_day, leeway=0),
        fixed_cost=helper.fixed_cost,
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


def _fill(record: Record, **fields: float) -> None:
    for name, value in fields.items():
        record[name] = value
