"""Which fields a method knows. Any other must be at its default, so a field that is added later is refused too."""

from collections.abc import Iterator

from pydantic import BaseModel

from coroute.errors import InputError
from coroute.model.fleet import DriverWalk, Helper, Vehicle
from coroute.model.places import Customer, Depot, End, Map, Zone
from coroute.model.scenario import Modes, Scenario
from coroute.model.shipments import Shipment

Known = dict[type[BaseModel], str]
"""The names of the fields of each part of a scenario."""

_MOST_NAMED = 4
_PLACE = "lat lon x y at name"
_END = f"{_PLACE} address service_min"
_ORDER = "id name note demand max_walk_m walk_cost_per_km served_by skills"
_ENERGY = "kwh_per_km full_load_extra co2_kg_per_kwh"  # they cost nothing while energy has no price


def knowing(*parts: Known) -> Known:
    return {model: " ".join(part.get(model, "") for part in parts) for each in parts for model in each}


ROUTES: Known = {
    Scenario: "format name description map route_by speed_factor max_door_m customer_walk_kmh currency distance_unit "
    "modes depots vehicles helpers no_fly_zones",
    Map: "city place bbox file plane matrix rounding",
    Modes: "meet drone robot walker driver hand_over",
    Zone: "id name polygon",
    Depot: f"id {_PLACE}",
    Vehicle: "id count start end capacity skills shift max_route_min max_route_km parking_min speed_kmh fixed_cost "
    f"cost_per_km cost_per_hour must_run carries driver_walk usual_order matrix {_ENERGY}",
    Customer: f"{_ORDER} {_END}",
    Shipment: f"{_ORDER} pickup delivery passenger",
    End: _END,
}
CUSTOMERS: Known = {Scenario: "customers"}
SHIPMENTS: Known = {Scenario: "shipments"}
WINDOWS: Known = {Customer: "window", End: "window", Shipment: "max_ride_min"}
PRIZES: Known = {Customer: "prize carrier_price", Shipment: "prize carrier_price"}
HELPERS: Known = {
    Helper: "id kind speed_kmh fixed_cost cost_per_km cost_per_hour wait_cost_per_hour capacity skills max_stops "
    "range_km max_sortie_min max_wait_min max_km_per_day max_sorties_per_day launch_min recover_min service_min "
    f"same_stop_return from_depot waits_at_depot matrix {_ENERGY}",
    DriverWalk: "speed_kmh capacity max_km_per_day cost_per_km",
}
_WHOLE = ("matrix",)  # parts that only the map reads


def require_known(scenario: Scenario, known: Known, method: str) -> None:
    """Refuse the scenario by the titles of the fields that it uses and the method lacks."""
    found = dict(reversed(list(_unknown(_in_use(scenario), known, ""))))
    if not found:
        return
    named = [f'"{title}"{where and f" ({where})"}' for title, where in reversed(found.items())]
    listed = ", ".join(named[:_MOST_NAMED]) + (f" and {len(named) - _MOST_NAMED} more" * (len(named) > _MOST_NAMED))
    raise InputError(f"{method} does not cover {listed}. Leave that out of the scenario, or use the search.")


def require_few(count: int, most: int, what: str, method: str) -> None:
    if count > most:
        raise InputError(
            f"{method} takes at most {most:,} {what}, and this scenario has {count:,}. "
            "Try a part of the day, or use the search."
        )


def require_work(scenario: Scenario, method: str) -> None:
    if not scenario.orders or not any(vehicle.count for vehicle in scenario.vehicles):
        raise InputError(
            f"{method} needs an order and a vehicle. Add {'a vehicle' if scenario.orders else 'an order'}."
        )


def _in_use(scenario: Scenario) -> Scenario:
    """Without the vehicles of which there are none, and the helpers that do not come along."""
    vehicles = [vehicle for vehicle in scenario.vehicles if vehicle.count]
    crew = {helper.id for vehicle in vehicles for helper, _ in scenario.crew(vehicle)}
    helpers = [helper for helper in scenario.helpers if helper.id in crew]
    if not scenario.modes.driver:
        vehicles = [vehicle.model_copy(update={"driver_walk": None}) for vehicle in vehicles]
    return scenario.model_copy(update={"vehicles": vehicles, "helpers": helpers})


def _unknown(part: BaseModel, known: Known, where: str) -> Iterator[tuple[str, str]]:
    """The title of each unknown field that is set, and the first part that sets it."""
    names = next((known[model] for model in type(part).__mro__ if model in known), "").split()
    if hasattr(part, "id"):
        where = f"{type(part).__name__.lower()} {getattr(part, 'name', '') or part.id}"
    for name, field in type(part).model_fields.items():
        value = getattr(part, name)
        if name not in names:
            if value != field.get_default(call_default_factory=True):
                yield field.title or name, where
        elif name not in _WHOLE:
            for inner in value if isinstance(value, list) else [value]:
                if isinstance(inner, BaseModel):
                    yield from _unknown(inner, known, where)


def without_helpers(scenario: Scenario) -> Scenario:
    vehicles = [each.model_copy(update={"carries": {}, "driver_walk": None}) for each in scenario.vehicles]
    return scenario.model_copy(update={"vehicles": vehicles})


def without_walks(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update={"modes": scenario.modes.model_copy(update={"meet": False})})


def has_helpers(scenario: Scenario) -> bool:
    return bool(scenario.customers) and any(scenario.crew(vehicle) for vehicle in scenario.vehicles if vehicle.count)


def has_walks(scenario: Scenario) -> bool:
    return scenario.modes.meet and any(order.max_walk_m != 0 for order in scenario.orders)
