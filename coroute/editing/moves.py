"""Moves an order or a stop. Each edit returns the plan as the checker times and prices it."""

import math
from dataclasses import dataclass

from coroute.checker import check
from coroute.editing.options import DOOR, MEET, Insertion, Way, ways_to_serve
from coroute.editing.partners import (
    Owner,
    guest_places,
    guests_of,
    owner_of,
    reattached,
    trading_with,
    without_idle_crossings,
)
from coroute.editing.rides import with_shipment
from coroute.editing.routes import empty_route, moved_to, replace_stop, tidy, with_free_windows, without_customers
from coroute.editing.trials import Trials
from coroute.errors import InputError
from coroute.model.fleet import DRIVER, Vehicle
from coroute.model.places import Customer, Spot
from coroute.model.plan import Explanation, Plan, Route
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from coroute.travel import ground_for

_JUNCTION_REACH_KM = 0.15


@dataclass(frozen=True)
class Position:
    """Where and how a plan serves a customer."""

    route: int  # an index into the plan's routes
    vehicle: str
    unit: int
    way: Way
    stop: int  # the stop of the visit, or the one that the sortie leaves from


def find_customer(scenario: Scenario, plan: Plan, customer_id: str) -> Position | None:
    """An order's first position in a checked plan, or `None` if no route serves it."""
    kinds = {helper.id: helper.kind for helper in scenario.helpers}
    for index, route in enumerate(plan.routes):
        for number, stop in enumerate(route.stops):
            for visit in (visit for visit in stop.visits if visit.id == customer_id and not visit.at_hub):
                return Position(index, route.vehicle, route.unit, MEET if visit.walk_m else DOOR, number)
        for sortie in route.sorties:
            if any(visit.id == customer_id for visit in sortie.visits):
                way = Way(kinds.get(sortie.helper, "driver"), sortie.helper)
                return Position(index, route.vehicle, route.unit, way, sortie.launch_stop)
    return None


def move_customer(
    scenario: Scenario,
    plan: Plan,
    customer_id: str,
    vehicle_id: str,
    unit: int,
    way: Way = DOOR,
    stop: int | None = None,
) -> Plan:
    """Serve a customer from this vehicle, used so far or not, in this way.

    `stop` is an index into the vehicle's stops before the edit: the door comes after it, the customer walks to it, or
    the sortie leaves from it. With `None`, the best is chosen. A shipment moves whole, with its pickup after
    `stop`, and the parts of a split order are gathered into one visit. An order that changed vehicle loses all its
    legs, and a vehicle based at a hub gets the parcel brought there.
    """
    customer, vehicle = customer_of(scenario, customer_id), vehicle_of(scenario, vehicle_id, unit)
    if isinstance(customer, Shipment) and way != DOOR:
        raise InputError("A shipment is moved from door to door. Move its stops afterwards to let a passenger walk.")
    if way not in ways_to_serve(scenario, vehicle_id):
        what = "the driver on foot" if way.helper == DRIVER else way.helper or "meeting points"
        raise InputError(f"{vehicle_id} cannot serve customers with {what}. Add that to the vehicle or switch it on.")
    routes = _without(scenario, plan.routes, customer_id, untidied=(vehicle_id, unit))
    if (vehicle_id, unit) not in map(owner_of, routes):
        routes.append(empty_route(scenario, vehicle, unit))
    index = [owner_of(route) for route in routes].index((vehicle_id, unit))
    _require_current(scenario, routes, index)
    routes[index] = with_free_windows(routes[index])
    trials = Trials(scenario, vehicle, routes, index, customer)
    if isinstance(customer, Shipment):
        joined = with_shipment(scenario, trials, customer, stop)
    else:
        joined = Insertion(scenario, trials, customer).best(way, stop)
    if joined is None:
        where = "any stop" if stop is None else f"stop {stop}"
        name = customer.name or customer.id
        raise InputError(f"{name} cannot be served that way from {where} of {vehicle_id} {unit}. Choose another.")
    return _edited(scenario, plan, trials.finished(joined))


def leave_unserved(scenario: Scenario, plan: Plan, customer_id: str) -> Plan:
    """Take an order out of the routes. One that falls to the carrier goes there."""
    message = "Taken out of the plan by hand. Move them to a vehicle, or solve again."
    note = Explanation(id=customer_of(scenario, customer_id).id, reason="by_hand", message=message)
    routes = _without(scenario, plan.routes, customer_id)
    return _edited(scenario, plan.model_copy(update={"unserved": [note, *plan.unserved]}), routes)


def move_stop(scenario: Scenario, plan: Plan, route: int, stop: int, spot: Spot) -> Plan:
    """Move a stop with its visits and rendezvous; its customers then walk there.

    On streets it goes to the junction nearest to `spot`, or with none near, to the kerb. On a plane it goes to the
    nearest depot or customer's place.
    """
    if not 0 <= route < len(plan.routes):
        raise InputError(f"The plan has no route {route}.")
    old = plan.routes[route]
    vehicle = vehicle_of(scenario, old.vehicle, old.unit)
    if not 0 < stop < len(old.stops) - (vehicle.end is not None):
        raise InputError("Only a stop between a route's start and end can be moved. Move the depot instead.")
    if any(visit.at_hub for visit in old.stops[stop].visits):
        raise InputError("Loads change vehicle at this stop, so it stays at its hub. Move the hub instead.")
    moved = with_free_windows(
        replace_stop(old, stop, moved_to(scenario, old.stops[stop], _stopping_place(scenario, spot)))
    )
    return _edited(scenario, plan, [moved if index == route else each for index, each in enumerate(plan.routes)])


def customer_of(scenario: Scenario, customer_id: str) -> Customer | Shipment:
    for customer in scenario.orders:
        if customer.id == customer_id:
            return customer
    raise InputError(f'The scenario has no customer "{customer_id}".')


def vehicle_of(scenario: Scenario, vehicle_id: str, unit: int) -> Vehicle:
    for vehicle in scenario.vehicles:
        if vehicle.id == vehicle_id and 1 <= unit <= vehicle.count:
            return vehicle
    raise InputError(f"The fleet has no {vehicle_id} {unit}.")


def _require_current(scenario: Scenario, routes: list[Route], index: int) -> None:
    route = routes[index]
    owners = trading_with(routes, [owner_of(route)])
    group = Plan(routes=[each for each in routes if owner_of(each) in owners])
    unreadable = {"stop_position", "sortie_stops", "route_start", "route_end"}
    if any(violation.rule in unreadable for violation in check(scenario, group).violations):
        raise InputError(f"The route of {route.vehicle} {route.unit} does not fit the scenario any more. Solve again.")


def _stopping_place(scenario: Scenario, spot: Spot) -> Spot:
    if scenario.map.kind == "matrix":
        return spot
    if scenario.map.kind == "plane":
        places = [place.spot for place in (*scenario.bases.values(), *scenario.ends)]
        return min(places, key=lambda place: math.hypot(place.x - spot.x, place.y - spot.y))
    ground = ground_for(scenario)
    if junctions := ground.junctions_near([spot], [_JUNCTION_REACH_KM], 1)[0]:
        return junctions[0]
    (kerb,) = ground.kerbs([spot])
    if kerb.barrier is not None:
        raise InputError("A vehicle cannot stop there. Choose a point on a street of the map.")
    return kerb.spot


def _without(scenario: Scenario, routes: list[Route], order_id: str, untidied: Owner | None = None) -> list[Route]:
    """With every leg of the order gone. One route may keep its empty stops, so that their numbers still hold."""
    left = without_idle_crossings([without_customers(route, {order_id}) for route in routes])

    def tidied(old: Route, route: Route) -> Route:
        is_changed = route != old or len(guests_of(routes, old)) != len(guests_of(left, route))
        if not is_changed or owner_of(route) == untidied:
            return route
        return tidy(scenario, vehicle_of(scenario, *owner_of(route)), route, guest_places(left, route))

    return reattached(left, [tidied(old, route) for old, route in zip(routes, left, strict=True)])


def _edited(scenario: Scenario, plan: Plan, routes: list[Route]) -> Plan:
    must_run = {vehicle.id for vehicle in scenario.vehicles if vehicle.must_run}
    working = {sortie.helper for route in routes for sortie in route.sorties}
    update = {
        "routes": [
            route for route in routes if route.customer_ids or route.vehicle in must_run or guests_of(routes, route)
        ],
        "unused_helpers": [entry for entry in plan.unused_helpers if entry.id not in working],
        # The plan was its own baseline until now.
        "baseline_routes": plan.routes if plan.baseline and plan.baseline_routes is None else plan.baseline_routes,
        # No search repeats an edited plan, and neither a proof nor the search's gain from hand-overs holds for it.
        **dict.fromkeys(("seed", "iterations", "threads", "proof", "without_hand_overs")),
    }
    return check(scenario, plan.model_copy(update=update)).plan
