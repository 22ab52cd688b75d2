"""Rules for a plan as a whole: who is served, which vehicles run, and what is locked."""

from collections import Counter
from collections.abc import Iterator

from coroute.checker.day import Day
from coroute.checker.lookup import Directory
from coroute.checker.report import Violation
from coroute.model.plan import Plan, Route


def plan_violations(directory: Directory, plan: Plan, days: list[Day]) -> Iterator[Violation]:
    yield from _coverage(directory, plan)
    yield from _fleet(directory, plan, days)
    yield from _locked_routes(directory, days)
    yield from _locked_customers(directory, days)


def _coverage(directory: Directory, plan: Plan) -> Iterator[Violation]:
    visits = Counter(customer_id for route in plan.routes for customer_id in route.customer_ids)
    excused = {entry.id for entry in plan.unserved}
    for customer in directory.scenario.customers:
        name = customer.name or customer.id
        if visits[customer.id] > 1:
            yield Violation("served_twice", f"{name} is visited {visits[customer.id]} times.", customer=customer.id)
        elif not visits[customer.id] and customer.prize is None and customer.id not in excused:
            message = f"{name} must be served, but is in no route and is not listed as unserved."
            yield Violation("missing_customer", message, customer=customer.id)


def _fleet(directory: Directory, plan: Plan, days: list[Day]) -> Iterator[Violation]:
    running = set()
    for day in days:
        if day.route.unit > day.vehicle.count:
            yield day.breaks("fleet_size", f"the fleet has {day.vehicle.count or 'none'} of this vehicle")
        elif day.label in running:
            yield day.breaks("vehicle_twice", "it has more than one route")
        running.add(day.label)
    planned = {(route.vehicle, route.unit) for route in plan.routes}
    for vehicle in directory.scenario.vehicles:
        for unit in range(1, vehicle.count + 1 if vehicle.must_run else 0):
            if (vehicle.id, unit) not in planned:
                yield Violation("must_run", f"{vehicle.id} {unit} must run, but has no route.")


def _outline(directory: Directory, route: Route) -> object:
    """What a lock holds still: where the vehicle stops, and who serves whom from there."""
    stops = [
        (directory.kerb(stop).spot if directory.fits(stop) else None, [visit.id for visit in stop.visits])
        for stop in route.stops
    ]
    sorties = sorted(
        (sortie.launch_stop, sortie.recover_stop, sortie.helper, sortie.unit, [visit.id for visit in sortie.visits])
        for sortie in route.sorties
    )
    return (stops, sorties) if route.customer_ids else None


def _locked_routes(directory: Directory, days: list[Day]) -> Iterator[Violation]:
    by_label = {day.label: day for day in days}
    for locked in directory.scenario.locks.routes:
        label = f"{locked.vehicle} {locked.unit}"
        day = by_label.get(label)
        if day is None and locked.customer_ids:
            yield Violation("locked_route", f"{label}: its locked route is missing from the plan.")
        elif day is not None and _outline(directory, day.route) != _outline(directory, locked):
            yield day.breaks("locked_route", "its route is locked, but has changed")


def _locked_customers(directory: Directory, days: list[Day]) -> Iterator[Violation]:
    owners = {lock.customer: f"{lock.vehicle} {lock.unit}" for lock in directory.scenario.locks.customers}
    for day in days if owners else ():
        for customer in (call.customer for call in day.calls):
            if owners.get(customer.id, day.label) != day.label:
                what = f"{customer.name or customer.id} is locked to {owners[customer.id]}"
                yield day.breaks("locked_customer", what, customer)
