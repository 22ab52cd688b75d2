"""The sweeps that planners ask for most, with values that suit the scenario."""

from collections.abc import Callable, Iterable

from coroute.errors import InputError
from coroute.model.scenario import Scenario
from coroute.studies.cases.fields import Field
from coroute.studies.study import Axis

_SHARES = (0.5, 0.75, 1, 1.25, 1.5)


def _axis(path: str, values: Iterable[float], suffix: str = "") -> Axis:
    return Axis(path=path, values=[f"{value:g}{suffix}" for value in values])


def _walking_limit(scenario: Scenario) -> Axis:
    if not scenario.modes.meet:
        raise InputError('Switch on "Customers walk to the van" first.')
    if not scenario.customers and not all(each.passenger for each in scenario.shipments):
        raise InputError("Only customers and passengers walk, and this scenario carries parcels.")
    return _axis(f"{_orders(scenario)}.*.max_walk_m", (0, 100, 200, 300, 400, 600))


def _fleet_size(scenario: Scenario) -> Axis:
    vehicle = max(scenario.vehicles, key=lambda vehicle: vehicle.count)
    step = max(1, vehicle.count // 8)
    fewest = max(1, vehicle.count - 3 * step)
    return _axis(f"vehicles.{vehicle.id}.count", range(fewest, fewest + 6 * step, step))


def _drone_range(scenario: Scenario) -> Axis:
    drones = [helper for vehicle in scenario.vehicles for helper, _ in scenario.crew(vehicle) if helper.kind == "drone"]
    if not drones:
        raise InputError('No vehicle sends a drone. Switch on "Drones" first.')
    present = drones[0].range_km or 8
    return _axis(f"helpers.{drones[0].id}.range_km", (present * share for share in (0.125, 0.25, 0.5, 0.75, 1, 1.5)))


def _parking_time(scenario: Scenario) -> Axis:
    owner = scenario.vehicles[0].id if len(scenario.vehicles) == 1 else "*"
    return _axis(f"vehicles.{owner}.parking_min", (0, 2, 4, 6, 8, 10))


def _demand_growth(scenario: Scenario) -> Axis:
    return _axis(f"{_orders(scenario)}.*.demand", (100, 110, 125, 150, 175, 200), "%")


def _orders(scenario: Scenario) -> str:
    return "customers" if scenario.customers else "shipments"


def usual_values(field: Field) -> list[str]:
    """Some to start from, around the present one. None if the field is not set."""
    present = {value for _, value in field.places}
    if not any(present):
        return []
    if len(present) > 1:
        return [f"{share:.0%}" for share in _SHARES]
    [value] = present
    values = (
        range(max(1, value - 2), value + 3) if field.kind is int and value < 8 else (value * each for each in _SHARES)
    )
    return [f"{round(each) if field.kind is int else each:g}" for each in values]


READY: dict[str, Callable[[Scenario], Axis]] = {
    "Walking limit": _walking_limit,
    "Fleet size": _fleet_size,
    "Drone range": _drone_range,
    "Parking time": _parking_time,
    "Demand growth": _demand_growth,
}
"""Each takes a scenario with orders and vehicles. An `InputError` says what else it needs."""
