"""Locks routes and customers of a plan into its scenario, so that the next solve keeps them."""

from collections import defaultdict

from coroute.errors import InputError
from coroute.model.plan import SHARE_TOLERANCE, Plan, Route
from coroute.model.scenario import Assignment, Locks, Scenario


def is_route_locked(scenario: Scenario, vehicle_id: str, unit: int) -> bool:
    return any(_owner(route) == (vehicle_id, unit) for route in scenario.locks.routes)


def locked_customer_ids(scenario: Scenario) -> set[str]:
    """Those who are locked to a vehicle, by themselves or with their route."""
    on_routes = {customer_id for route in scenario.locks.routes for customer_id in route.customer_ids}
    return on_routes | {lock.customer for lock in scenario.locks.customers}


def lock_route(scenario: Scenario, plan: Plan, vehicle_id: str, unit: int) -> Scenario:
    """Keep this vehicle's route as the plan has it, with its sorties. Locks that contradict it give way."""
    route = next((route for route in plan.routes if _owner(route) == (vehicle_id, unit)), None)
    if route is None:
        raise InputError(f"{vehicle_id} {unit} has no route to lock.")
    taken = set(route.customer_ids)
    routes: list[Route] = []
    for each in scenario.locks.routes:
        if _owner(each) != _owner(route) and not _serves_twice([route, *routes, each]):
            routes.append(each)
    customers = [
        each for each in scenario.locks.customers if each.customer not in taken or _owner(each) == _owner(route)
    ]
    return _with_locks(scenario, [*routes, route], customers)


def unlock_route(scenario: Scenario, vehicle_id: str, unit: int) -> Scenario:
    routes = [route for route in scenario.locks.routes if _owner(route) != (vehicle_id, unit)]
    return _with_locks(scenario, routes, scenario.locks.customers)


def lock_customer(scenario: Scenario, plan: Plan, customer_id: str) -> Scenario:
    """Keep a customer with the vehicle that serves them in the plan. Locks that contradict it give way."""
    serving = [route for route in plan.routes if customer_id in route.customer_ids]
    if not serving:
        raise InputError(f'"{customer_id}" is in no route, so there is no vehicle to lock them to.')
    if len(serving) > 1:
        raise InputError(f'"{customer_id}" is split between vehicles. Move it to one, or lock their routes.')
    (route,) = serving
    lock = Assignment(customer=customer_id, vehicle=route.vehicle, unit=route.unit)
    routes = [
        each for each in scenario.locks.routes if _owner(each) == _owner(lock) or customer_id not in each.customer_ids
    ]
    return _with_locks(scenario, routes, [*unlock_customer(scenario, customer_id).locks.customers, lock])


def unlock_customer(scenario: Scenario, customer_id: str) -> Scenario:
    """Lift a customer's own lock. A locked route that holds them stays locked."""
    customers = [lock for lock in scenario.locks.customers if lock.customer != customer_id]
    return _with_locks(scenario, scenario.locks.routes, customers)


def unlock_all(scenario: Scenario) -> Scenario:
    return _with_locks(scenario, [], [])


def follow_plan(scenario: Scenario, plan: Plan) -> Scenario:
    """After a hand edit, lock the same routes and customers as the plan now has them, and free those it has lost."""
    routes = [route for route in plan.routes if is_route_locked(scenario, route.vehicle, route.unit)]
    by_customer = {customer_id: route for route in plan.routes for customer_id in route.customer_ids}
    customers = [
        Assignment(customer=lock.customer, vehicle=route.vehicle, unit=route.unit)
        for lock in scenario.locks.customers
        if (route := by_customer.get(lock.customer))
    ]
    return _with_locks(scenario, routes, customers)


def _serves_twice(routes: list[Route]) -> bool:
    """The parts of a split order may lie in several routes."""
    shares: defaultdict[tuple[str, str | None], float] = defaultdict(float)
    for visit in (visit for route in routes for visit in route.visits):
        shares[visit.id, visit.action] += visit.share
    return any(share > 1 + SHARE_TOLERANCE for share in shares.values())


def _owner(lock: Route | Assignment) -> tuple[str, int]:
    return lock.vehicle, lock.unit


def _with_locks(scenario: Scenario, routes: list[Route], customers: list[Assignment]) -> Scenario:
    return scenario.model_copy(update={"locks": Locks(routes=routes, customers=customers)})
