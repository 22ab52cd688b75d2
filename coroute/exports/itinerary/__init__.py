"""A plan as lines of who does what, where and when: the rows of the tables and the sheets."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import groupby

from coroute.checker.report import Activity, Report
from coroute.drawing.hand_overs import batches_of
from coroute.exports.calls import FIRST_LOAD, Call, Loads, added
from coroute.exports.itinerary.hand_overs import with_hand_overs
from coroute.exports.itinerary.line import Line, Task
from coroute.model.places import Customer
from coroute.model.plan import Route, Visit
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from coroute.travel import ground_for

__all__ = ["Line", "itinerary", "vehicle_label"]

_Orders = dict[str, Customer | Shipment]

_TASKS: dict[str, Task] = {
    "serve": "deliver",
    "pickup": "pickup",
    "deliver": "drop_off",
    "drop": "drop",
    "collect": "collect",
    "launch": "launch",
    "recover": "recover",
    "walk_loop": "walk_loop",
    "break": "break",
    "reload": "reload",
}
"""By the checker's action."""


def vehicle_label(route: Route) -> str:
    return f"{route.vehicle} {route.unit}"


def itinerary(scenario: Scenario, report: Report) -> list[Line]:
    """For each route, the vehicle's lines and then each sortie's."""
    orders = {order.id: order for order in scenario.orders}
    activities = defaultdict(list)
    for activity in report.activities:
        activities[activity.route].append(activity)
    lines = []
    batches = batches_of(scenario, report)
    for index, route in enumerate(report.plan.routes):
        if route.stops and route.stops[0].depart is not None:
            open_route = any(vehicle.id == route.vehicle and vehicle.end is None for vehicle in scenario.vehicles)
            own = _route_lines(index, route, activities[index], orders, open_route)
            if batches or any(line.at_hub for line in own):
                own = with_hand_overs(own, batches, report.plan, orders)
            lines += _with_trips(own)
    label = cache(ground_for(scenario).label)
    return [replace(line, street=label(line.spot)) for line in lines]


def _route_lines(index: int, route: Route, activities: list[Activity], orders: _Orders, open_route: bool) -> list[Line]:
    driving = [row for row in activities if row.mode == "door"]
    walks = [row for row in activities if row.mode == "meet"]
    lines = [_with_walk(line, walks) for line in _vehicle_lines(index, route, driving, orders, open_route)]
    for number in range(len(route.sorties)):
        if lane := [row for row in activities if row.sortie == number and row.mode != "door"]:
            lines += _sortie_lines(route, number, lane, orders)
    return lines


def _with_walk(line: Line, walks: list[Activity]) -> Line:
    if line.call is None or not line.call.visit.walk_m:
        return line
    here = (walk for walk in walks if (walk.stop, walk.customer) == (line.stop, line.call.order.id))
    meeting = (walk for walk in here if (walk.start == line.end if line.task == "drop_off" else walk.end == line.start))
    return replace(line, mode="meet", walk=next(meeting))


def _with_trips(lines: list[Line]) -> list[Line]:
    """Number one route's trips, and say what each loads and brings back. A sortie is of the trip that launches it."""
    trip, launched_on, recovered_on = 1, {}, {}
    parcels: defaultdict[int, list[Call]] = defaultdict(list)
    returns: defaultdict[int | None, list[Loads]] = defaultdict(list)
    numbered = []
    collected: set[str] = set()
    for line in lines:
        trip += line.task == "reload"
        if line.task in {"launch", "walk_loop"}:
            launched_on[line.sortie] = trip
        if line.task in {"recover", "walk_loop"}:
            recovered_on[line.sortie] = trip
        numbered.append(replace(line, trip=launched_on[line.sortie] if line.on_sortie else trip))
        if line.task == "collect":
            collected |= {call.order.id for call in line.handed}
        elif line.task == "drop":
            from_depot = (call for call in line.handed if isinstance(call.order, Customer))
            parcels[trip] += [call for call in from_depot if call.order.id not in collected]
        elif line.task == "recover":
            returns[trip] += [call.returns for call in line.handed]
        if line.call and line.task == "deliver":
            parcels[numbered[-1].trip] += [] if line.call.order.id in collected else [line.call]
            returns[recovered_on.get(line.sortie) if line.on_sortie else trip].append(line.call.returns)
    loading = [
        replace(line, loaded=tuple(parcels[line.trip])) if line.task in {"start", "reload"} else line
        for line in numbered
    ]
    aboard = added(call.loads for call in loading[0].loaded)
    for index, line in enumerate(loading):
        aboard = line.aboard or aboard
        ended = {"reload": line.trip - 1, "end": line.trip}.get(line.task)
        loading[index] = replace(line, aboard=aboard, unloaded=added(returns[ended]) if ended else {})
    return loading


def _aboard(row: Activity) -> Loads:
    return {FIRST_LOAD: row.load, **dict(row.other_loads)}


def _call(row: Activity, visits: list[Visit], orders: _Orders) -> Call | None:
    for visit in visits:
        if (visit.id, visit.action or "serve", visit.start, visit.share) == (
            row.customer,
            row.action,
            row.start,
            row.share,
        ):
            return Call(orders[visit.id], visit)
    return None


def _vehicle_lines(index: int, route: Route, lane: list[Activity], orders: _Orders, open_route: bool) -> Iterator[Line]:
    label = vehicle_label(route)
    by_stop = {number: list(rows) for number, rows in groupby(lane, lambda activity: activity.stop)}
    for number, stop in enumerate(route.stops):
        rows = by_stop.get(number, [])
        arrive, depart = stop.arrive or 0.0, stop.depart or 0.0
        here = Line(index, label, label, "door", "stop", stop.name, stop.spot, arrive, arrive, depart, stop=number)
        lines = [replace(here, task="start", end=arrive)] if number == 0 else []
        for row in rows:
            if row.action in _TASKS:
                task = replace(here, task=_TASKS[row.action], start=row.start, end=row.end, sortie=row.sortie)
                lines.append(replace(task, call=_call(row, stop.visits, orders), aboard=_aboard(row)))
        if number == len(route.stops) - 1 and not open_route:
            lines.append(replace(here, task="end", start=depart))
        first, *rest = lines or [here]
        yield replace(first, km=sum(row.km for row in rows))
        yield from rest


def _sortie_lines(route: Route, number: int, lane: list[Activity], orders: _Orders) -> Iterator[Line]:
    sortie, first = route.sorties[number], lane[0]
    launch = route.stops[sortie.launch_stop]
    leave = next(row.start for row in lane if row.action == "travel")
    lead = (first.route, vehicle_label(route), first.who, first.mode)
    times = (first.start, leave, leave)
    yield Line(*lead, "leave", launch.name, launch.spot, *times, 0.0, sortie.launch_stop, number, aboard=_aboard(first))
    leg = first
    for row in lane:
        if row.action == "travel":
            leg = row
        elif call := _call(row, sortie.visits, orders):
            times = (leg.end, row.start, row.end)
            yield Line(
                *lead, "deliver", call.name, call.place.spot, *times, leg.km, None, number, call, aboard=_aboard(row)
            )
    # A helper that need not wait at the final depot is done before the vehicle gets there.
    times = (leg.end, leg.end if sortie.back is None else min(sortie.back, lane[-1].end), lane[-1].end)
    if sortie.rejoins:
        yield Line(*lead, "rejoin", "", leg.destination, *times, leg.km, None, number)
    else:
        recovery = route.stops[sortie.recover_stop]
        yield Line(*lead, "rejoin", recovery.name, recovery.spot, *times, leg.km, sortie.recover_stop, number)
