"""Hand edits of the plan, and locks, each saved as one step."""

from coroute import editing
from coroute.errors import InputError
from coroute.model.places import Spot
from coroute.model.plan import Plan, Route
from dashboard.session import Desk, Selection
from dashboard.text import route_name


def move_customer(desk: Desk, customer_id: str, vehicle: tuple[str, int], way: editing.Way, stop: int | None) -> None:
    plan = editing.move_customer(desk.scenario, _current_plan(desk), customer_id, *vehicle, way, stop)
    _save(desk, f"Move {customer_id} by hand", plan)


def leave_unserved(desk: Desk, customer_id: str) -> None:
    _save(desk, f"Take {customer_id} out", editing.leave_unserved(desk.scenario, _current_plan(desk), customer_id))


def move_meeting_point(desk: Desk, route: int, stop: int, spot: Spot) -> None:
    _save(desk, "Move a meeting point", editing.move_stop(desk.scenario, _current_plan(desk), route, stop, spot))
    desk.select(Selection(route=route, stop=stop))


def lock_route(desk: Desk, route: Route, locked: bool) -> None:
    if locked:
        scenario = editing.lock_route(desk.scenario, _plan(desk), route.vehicle, route.unit)
    else:
        scenario = editing.unlock_route(desk.scenario, route.vehicle, route.unit)
    desk.save(f"{'Lock' if locked else 'Unlock'} {route_name(route)}", scenario)


def lock_customer(desk: Desk, customer_id: str, locked: bool) -> None:
    if locked:
        desk.save(f"Lock {customer_id}", editing.lock_customer(desk.scenario, _plan(desk), customer_id))
    else:
        desk.save(f"Unlock {customer_id}", editing.unlock_customer(desk.scenario, customer_id))


def unlock_all(desk: Desk) -> None:
    desk.save("Unlock all", editing.unlock_all(desk.scenario))


def _plan(desk: Desk) -> Plan:
    if desk.document.plan is None:
        raise InputError("There is no plan yet. Press Solve first.")
    return desk.document.plan


def _current_plan(desk: Desk) -> Plan:
    if desk.document.out_of_date:
        raise InputError("The plan is out of date. Press Solve, and then change it by hand.")
    return _plan(desk)


def _save(desk: Desk, label: str, plan: Plan) -> None:
    before = _plan(desk)
    desk.save(label, editing.follow_plan(desk.scenario, plan), plan)
    desk.before_hand_edit = (desk.document.plan_id, before)
