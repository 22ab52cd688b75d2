"""Locks routes and customers of a plan into its scenario, so that the next solve keeps them."""

from collections import defaultdict

from coroute.editing.partners import owner_of, trading_with
from coroute.errors import InputError
from coroute.model.plan import SHARE_TOLERANCE, Plan, Route
from coroute.model.scenario import Assignment, Locks, Scenario


def is_route_locked(scenario: Scenario, vehicle_id: str, unit: int) -> bool:
    return any(owner_of(route) == (vehicle_id, unit) for route in scenario.locks.routes)


def locked_customer_ids(scenario: Scenario) -> set[str]:
    """Those who are locked to a vehicle, by themselves or with their route."""
    on_routes = {customer_id for route in scenario.locks.routes for customer_id in route.customer_ids}
    return on_routes | {lock.customer for lock in scenario.locks.customers}


def lock_route(scenario: Scenario, plan: Plan, vehicle_id: str, unit: int) -> Scenario:
    """Keep this vehicle's route as the plan has it, with its sorties and with the routes that it trades with.

    Locks that contradict them give way.
    """
    if (vehicle_id, unit) not in map(owner_of, plan.routes):
        raise InputError(f"{vehicle_id} {unit} has no route to lock.")
    owners = trading_with(plan.routes, [(vehicle_id, unit)])
    group = [route for route in plan.routes if owner_of(route) in owners]
    routes: list[Route] = []
    for each in scenario.locks.routes:
        if owner_of(each) not in owners and not _serves_twice([*group, *routes, each]):
            routes.append(each)
    others = {(order_id, owner_of(route)) for route in group for order_id in _delivered(route)}
    customers = [
        lock
        for lock in scenario.locks.customers
        if all(owner == owner_of(lock) for order_id, owner in others if order_id == lock.customer)
    ]
    return _with_locks(scenario, [*_still_whole(scenario, routes), *group], customers)


def unlock_route(scenario: Scenario, vehicle_id: str, unit: int) -> Scenario:
    """Free this vehicle's route, and those that it trades with."""
    routes = [route for route in scenario.locks.routes if owner_of(route) != (vehicle_id, unit)]
    return _with_locks(scenario, _still_whole(scenario, routes), scenario.locks.customers)


def lock_customer(scenario: Scenario, plan: Plan, customer_id: str) -> Scenario:
    """Keep an order with the vehicle that delivers it in the plan. Locks that contradict it give way."""
    serving = [route for route in plan.routes if customer_id in _delivered(route)]
    if not serving:
        raise InputError(f'"{customer_id}" is in no route, so there is no vehicle to lock them to.')
    if len(serving) > 1:
        raise InputError(f'"{customer_id}" is split between vehicles. Move it to one, or lock their routes.')
    (route,) = serving
    lock = Assignment(customer=customer_id, vehicle=route.vehicle, unit=route.unit)
    routes = [
        each
        for each in scenario.locks.routes
        if owner_of(each) == owner_of(lock) or customer_id not in _delivered(each)
    ]
    customers = [*unlock_customer(scenario, customer_id).locks.customers, lock]
    return _with_locks(scenario, _still_whole(scenario, routes), customers)


def unlock_customer(scenario: Scenario, customer_id: str) -> Scenario:
    """Lift a customer's own lock. A locked route that holds them stays locked."""
    customers = [lock for lock in scenario.locks.customers if lock.customer != customer_id]
    return _with_locks(scenario, scenario.locks.routes, customers)


def unlock_all(scenario: Scenario) -> Scenario:
    return _with_locks(scenario, [], [])


def follow_plan(scenario: Scenario, plan: Plan) -> Scenario:
    """After a hand edit, lock the same routes and customers as the plan now has them, and free those it has lost."""
    owners = trading_with(plan.routes, map(owner_of, scenario.locks.routes))
    routes = [route for route in plan.routes if owner_of(route) in owners]
    by_customer = {customer_id: route for route in plan.routes for customer_id in _delivered(route)}
    customers = [
        Assignment(customer=lock.customer, vehicle=route.vehicle, unit=route.unit)
        for lock in scenario.locks.customers
        if (route := by_customer.get(lock.customer))
    ]
    return _with_locks(scenario, routes, customers)


def _serves_twice(routes: list[Route]) -> bool:
    """The parts of a split order may lie in several routes."""
    shares: defaultdict[tuple[str, str | None], float] = defaultdict(float)
    for visit in (visit for route in routes for visit in route.visits if not visit.at_hub):
        shares[visit.id, visit.action] += visit.share
    return any(share > 1 + SHARE_TOLERANCE for share in shares.values())


def _delivered(route: Route) -> set[str]:
    return {visit.id for visit in route.visits if visit.action in (None, "deliver")}


def _still_whole(scenario: Scenario, kept: list[Route]) -> list[Route]:
    """Those of the locked routes that are kept, less any that trades with one that is not."""
    locked = scenario.locks.routes
    freed = trading_with(locked, set(map(owner_of, locked)) - set(map(owner_of, kept)))
    return [route for route in kept if owner_of(route) not in freed]


def _with_locks(scenario: Scenario, routes: list[Route], customers: list[Assignment]) -> Scenario:
    return scenario.model_copy(update={"locks": Locks(routes=routes, customers=customers)})
