"""A plan as lines of who does what, where and when: the rows of the tables and the sheets."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from typing import Literal

from coroute.checker.report import Activity, Report
from coroute.model.places import Customer, Spot
from coroute.model.plan import Mode, Route
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

Task = Literal["start", "deliver", "launch", "recover", "walk_loop", "stop", "end", "leave", "rejoin"]


@dataclass(frozen=True)
class Line:
    """A task. Its `km` lead up to it, so the lines of a vehicle or a sortie add up to its distance."""

    route: int
    vehicle: str  # like "van 1"
    who: str  # the vehicle, or a helper like "van 1 · quad 2"
    mode: Mode  # "meet" for a delivery to a customer who walks to the stop
    task: Task
    place: str
    spot: Spot
    arrive: float
    start: float
    end: float
    km: float = 0.0
    stop: int | None = None  # an index into the route's stops
    sortie: int | None = None  # an index into the route's sorties
    customer: Customer | None = None
    walk: Activity | None = None  # the customer's, to the stop
    street: str = ""  # the street or the corner, if it has a name

    @property
    def on_sortie(self) -> bool:
        return self.mode not in {"door", "meet"}


def vehicle_label(route: Route) -> str:
    return f"{route.vehicle} {route.unit}"


def itinerary(scenario: Scenario, report: Report) -> list[Line]:
    """For each route, the vehicle's lines and then each sortie's."""
    customers = {customer.id: customer for customer in scenario.customers}
    walks = {(each.route, each.customer): each for each in report.activities if each.mode == "meet"}
    lanes: dict[tuple[int, int], list[Activity]] = {
        (index, -1): []
        for index, route in enumerate(report.plan.routes)
        if route.stops and route.stops[0].depart is not None
    }
    for activity in report.activities:
        if activity.mode != "meet":
            sortie = -1 if activity.mode == "door" or activity.sortie is None else activity.sortie
            lanes.setdefault((activity.route, sortie), []).append(activity)

    lines = []
    for (index, sortie), lane in sorted(lanes.items()):
        route = report.plan.routes[index]
        if sortie < 0:
            open_route = any(vehicle.id == route.vehicle and vehicle.end is None for vehicle in scenario.vehicles)
            for line in _vehicle_lines(index, route, lane, customers, open_route):
                walk = walks.get((index, line.customer.id)) if line.customer else None
                lines.append(replace(line, mode="meet", walk=walk) if walk else line)
        else:
            lines += _sortie_lines(route, sortie, lane, customers)
    label = cache(ground_for(scenario).label)
    return [replace(line, street=label(line.spot)) for line in lines]


def _vehicle_lines(
    index: int, route: Route, lane: list[Activity], customers: dict[str, Customer], open_route: bool
) -> Iterator[Line]:
    label = vehicle_label(route)
    by_stop = {number: list(rows) for number, rows in groupby(lane, lambda activity: activity.stop)}
    for number, stop in enumerate(route.stops):
        rows = by_stop.get(number, [])
        arrive, depart = stop.arrive or 0.0, stop.depart or 0.0
        here = Line(index, label, label, "door", "stop", stop.name, stop.spot, arrive, arrive, depart, stop=number)
        lines = [replace(here, task="start", end=arrive)] if number == 0 else []
        for row in rows:
            if row.action == "serve":
                customer = customers[row.customer or ""]
                lines.append(replace(here, task="deliver", start=row.start, end=row.end, customer=customer))
            elif row.action == "launch" or row.action == "recover" or row.action == "walk_loop":
                lines.append(replace(here, task=row.action, start=row.start, end=row.end, sortie=row.sortie))
        if number == len(route.stops) - 1 and not open_route:
            lines.append(replace(here, task="end", start=depart))
        first, *rest = lines or [here]
        yield replace(first, km=sum(row.km for row in rows))
        yield from rest


def _sortie_lines(route: Route, number: int, lane: list[Activity], customers: dict[str, Customer]) -> Iterator[Line]:
    sortie, first = route.sorties[number], lane[0]
    launch, recovery = route.stops[sortie.launch_stop], route.stops[sortie.recover_stop]
    leave = next(row.start for row in lane if row.action == "travel")
    lead = (first.route, vehicle_label(route), first.who, first.mode)
    yield Line(*lead, "leave", launch.name, launch.spot, first.start, leave, leave, 0.0, sortie.launch_stop, number)
    leg = first
    for row in lane:
        if row.action == "travel":
            leg = row
        elif row.action == "serve":
            customer = customers[row.customer or ""]
            place = customer.name or customer.id
            yield Line(
                *lead, "deliver", place, customer.spot, leg.end, row.start, row.end, leg.km, None, number, customer
            )
    # A helper that need not wait at the final depot is done before the vehicle gets there.
    times = (leg.end, leg.end if sortie.back is None else min(sortie.back, lane[-1].end), lane[-1].end)
    yield Line(*lead, "rejoin", recovery.name, recovery.spot, *times, leg.km, sortie.recover_stop, number)
