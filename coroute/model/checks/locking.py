"""Checks that what is locked exists, and is locked once."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from coroute.model.checks.problems import Location, Problem, unknown
from coroute.model.fleet import DRIVER
from coroute.model.places import Customer
from coroute.model.plan import SHARE_TOLERANCE, Route
from coroute.model.shipments import Shipment

if TYPE_CHECKING:
    from coroute.model.scenario import Scenario


def lock_problems(scenario: Scenario) -> Iterator[Problem]:
    orders = {order.id: order for order in scenario.orders}
    counts = {vehicle.id: vehicle.count for vehicle in scenario.vehicles}
    locked_routes = set()
    owners: defaultdict[str, set[tuple[str, int]]] = defaultdict(set)
    shares: defaultdict[tuple[str, str | None], float] = defaultdict(float)
    for index, route in enumerate(scenario.locks.routes):
        location: Location = ("locks", "routes", index)
        yield from _unknown_unit(location, route.vehicle, route.unit, counts)
        if (route.vehicle, route.unit) in locked_routes:
            yield Problem(location, f"{route.vehicle} {route.unit} has two locked routes. Remove one.")
        locked_routes.add((route.vehicle, route.unit))
        yield from _unknown_parts(scenario, location, route)
        yield from _unfit_visits(orders, location, route)
        for visit in (visit for visit in route.visits if not visit.at_hub):
            shares[visit.id, visit.action] += visit.share
            if shares[visit.id, visit.action] > 1 + SHARE_TOLERANCE:
                yield Problem(location, f'The locked routes visit "{visit.id}" twice. Remove one visit.')
            if visit.action != "pickup":
                owners[visit.id].add((route.vehicle, route.unit))
    yield from _other_halves(scenario.locks.routes)
    for index, lock in enumerate(scenario.locks.customers):
        location = ("locks", "customers", index)
        yield from unknown((*location, "customer"), "customer", lock.customer, orders)
        yield from _unknown_unit(location, lock.vehicle, lock.unit, counts)
        owners[lock.customer].add((lock.vehicle, lock.unit))
        if len(owners[lock.customer]) > 1:
            yield Problem(location, f'"{lock.customer}" is locked to two vehicles. Remove one lock.')


def _other_halves(routes: list[Route]) -> Iterator[Problem]:
    """Both sides of a hand-over are locked, or neither."""
    counts = Counter((visit.id, visit.action) for route in routes for visit in route.visits if visit.at_hub)
    locked = {(route.vehicle, route.unit) for route in routes}
    for index, route in enumerate(routes):
        loose = [f'"{each.id}"' for each in route.visits if counts[each.id, "drop"] != counts[each.id, "collect"]]
        loose += [
            f"{each.helper} {each.unit}"
            for each in route.sorties
            if each.rejoins and (each.rejoins.vehicle, each.rejoins.unit) not in locked
        ]
        if loose:
            message = f"{loose[0]} changes vehicle, and the other route is not locked. Lock both routes, or neither."
            yield Problem(("locks", "routes", index), message)


def _unknown_parts(scenario: Scenario, location: Location, route: Route) -> Iterator[Problem]:
    helpers = dict.fromkeys([*(helper.id for helper in scenario.helpers), DRIVER])
    for sortie in route.sorties:
        yield from unknown(location, "helper", sortie.helper, helpers)
    vehicle = next((each for each in scenario.vehicles if each.id == route.vehicle), None)
    for pause in (pause for stop in route.stops for pause in stop.pauses):
        if vehicle is not None and pause.kind == "break" and pause.index >= len(vehicle.breaks):
            yield Problem(location, f"It takes a break that {vehicle.id} does not have. Unlock the route.")


def _unfit_visits(orders: dict[str, Customer | Shipment], location: Location, route: Route) -> Iterator[Problem]:
    actions = defaultdict(set)
    for visit in route.visits:
        yield from unknown(location, "customer", visit.id, orders)
        if (order := orders.get(visit.id)) is None:
            continue
        actions[visit.id].add(visit.action)
        if visit.at_hub:
            continue
        if visit.share < 1 - SHARE_TOLERANCE and not (isinstance(order, Customer) and order.splittable):
            yield Problem(location, f'It serves a part of "{visit.id}", which may not be split. Unlock the route.')
        end = order if isinstance(order, Customer) else order.pickup if visit.action == "pickup" else order.delivery
        if (visit.window or 0) > len(end.more_windows):
            yield Problem(location, f'It serves "{visit.id}" in a window that it does not have. Unlock the route.')
    for order_id, found in actions.items():
        is_whole = found & {"pickup", "collect"} and found & {"deliver", "drop"} and None not in found
        if isinstance(orders[order_id], Shipment) and not is_whole:
            yield Problem(location, f'It must both pick up and deliver "{order_id}". Unlock the route.')
        elif isinstance(orders[order_id], Customer) and found & {"pickup", "deliver"}:
            yield Problem(location, f'"{order_id}" is a customer, so its visit has no `action`. Remove that.')


def _unknown_unit(location: Location, vehicle_id: str, unit: int, counts: dict[str, int]) -> Iterator[Problem]:
    yield from unknown((*location, "vehicle"), "vehicle", vehicle_id, counts)
    if unit > counts.get(vehicle_id, unit):
        message = f"There is no {vehicle_id} {unit}: the fleet has {counts[vehicle_id]}. Remove the lock."
        yield Problem((*location, "unit"), message)
