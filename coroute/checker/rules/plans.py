"""Rules for a plan as a whole: who is served, which vehicles run, and what is locked."""

from collections import defaultdict
from collections.abc import Iterator

from coroute.checker.day import Day
from coroute.checker.lookup import Directory
from coroute.checker.report import Violation
from coroute.checker.tolerance import falls_short
from coroute.model.places import Customer
from coroute.model.plan import SHARE_TOLERANCE, Plan, Route, Visit
from coroute.model.shipments import Shipment


def plan_violations(directory: Directory, plan: Plan, days: list[Day]) -> Iterator[Violation]:
    yield from _coverage(directory, plan)
    yield from _fleet(directory, plan, days)
    yield from _locked_routes(directory, days)
    yield from _locked_customers(directory, days)


def _coverage(directory: Directory, plan: Plan) -> Iterator[Violation]:
    shares: defaultdict[str, dict[str | None, list[float]]] = defaultdict(dict)
    for visit in (visit for route in plan.routes for visit in route.visits if not visit.at_hub):
        shares[visit.id].setdefault(visit.action, []).append(visit.share)
    excused = {entry.id for entry in plan.unserved}
    for order in directory.orders.values():
        name = order.name or order.id
        parts = max(shares[order.id].values(), key=len, default=[])
        splits = isinstance(order, Customer) and order.splittable
        if splits and sum(parts) > 1 + SHARE_TOLERANCE:
            message = f"{name} gets {sum(parts) * 100:.7g}% of its order, in {len(parts)} visits."
            yield Violation("served_twice", message, customer=order.id)
        elif not splits and len(parts) > 1:
            where = " at one end" if isinstance(order, Shipment) else ""
            yield Violation("served_twice", f"{name} is visited {len(parts)} times{where}.", customer=order.id)
        elif (not parts or (splits and falls_short(sum(parts)))) and order.must_be_served and order.id not in excused:
            lack = f"gets only {sum(parts) * 100:.7g}% of its order" if parts else "is in no route"
            message = f"{name} must be served, but {lack} and is not listed as unserved."
            yield Violation("missing_customer", message, customer=order.id)


def _fleet(directory: Directory, plan: Plan, days: list[Day]) -> Iterator[Violation]:
    running = set()
    for day in days:
        if day.route.unit > day.vehicle.count:
            yield day.breaks("fleet_size", f"the fleet has {day.vehicle.count or 'none'} of this vehicle")
        elif day.label in running:
            yield day.breaks("vehicle_twice", "it has more than one route")
        running.add(day.label)
    planned = {(route.vehicle, route.unit) for route in plan.routes}
    planned |= {owner for owner, state in directory.states.items() if state.taken_out}
    for vehicle in directory.scenario.vehicles:
        for unit in range(1, vehicle.count + 1 if vehicle.must_run else 0):
            if (vehicle.id, unit) not in planned:
                yield Violation("must_run", f"{vehicle.id} {unit} must run, but has no route.")


def _outline(directory: Directory, route: Route) -> object:
    """What a lock holds still: where the vehicle stops, rests and reloads, and who serves whom from there."""
    stops = [
        (
            directory.kerb(stop).spot if directory.fits(stop) else None,
            _work(stop.visits),
            sorted((pause.kind, pause.index) for pause in stop.pauses),
        )
        for stop in route.stops
    ]
    sorties = sorted(
        (each.launch_stop, each.recover_stop, each.helper, each.unit, _work(each.visits), str(each.rejoins))
        for each in route.sorties
    )
    return (stops, sorties) if route.customer_ids else None


def _work(visits: list[Visit]) -> list[tuple[str, str, float]]:
    return [(visit.id, visit.action or "", round(visit.share, 6)) for visit in visits]


def _keeps(directory: Directory, day: Day, locked: Route) -> bool:
    promised = {(visit.id, visit.action, visit.window) for visit in locked.visits if visit.window is not None}
    kept = {(call.order.id, call.visit.action, call.window) for call in day.calls}
    return promised <= kept and _outline(directory, day.route) == _outline(directory, locked)


def _locked_routes(directory: Directory, days: list[Day]) -> Iterator[Violation]:
    by_label = {day.label: day for day in days}
    for locked in directory.scenario.locks.routes:
        label = f"{locked.vehicle} {locked.unit}"
        day = by_label.get(label)
        if day is None and locked.customer_ids:
            yield Violation("locked_route", f"{label}: its locked route is missing from the plan.")
        elif day is not None and not _keeps(directory, day, locked):
            yield day.breaks("locked_route", "its route is locked, but has changed")


def _locked_customers(directory: Directory, days: list[Day]) -> Iterator[Violation]:
    owners = {lock.customer: f"{lock.vehicle} {lock.unit}" for lock in directory.scenario.locks.customers}
    for day in days if owners else ():
        for customer in {
            call.order.id: call.order for call in day.calls if call.visit.action in (None, "deliver")
        }.values():
            if owners.get(customer.id, day.label) != day.label:
                what = f"{customer.name or customer.id} is locked to {owners[customer.id]}"
                yield day.breaks("locked_customer", what, customer)
