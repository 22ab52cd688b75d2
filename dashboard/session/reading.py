"""A checked plan, indexed for the views. Checking and path finding happen once for each plan, not on every run."""

import threading
from collections import deque
from dataclasses import dataclass, field
from functools import cached_property

from coroute.checker import check
from coroute.checker.report import Report
from coroute.drawing import LOOKS, Units, clock, route_colours
from coroute.model.fleet import DRIVER
from coroute.model.places import Customer, Spot
from coroute.model.plan import Mode, Plan, Route, Sortie, Stop, Visit
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
from dashboard.text import name_of, route_name


@dataclass(frozen=True)
class Service:
    """How one customer is served."""

    visit: Visit
    route: int
    stop: int  # where the vehicle stands, or where the sortie leaves it
    mode: Mode
    sortie: Sortie | None = None


@dataclass(frozen=True, eq=False)
class Reading:
    scenario: Scenario
    source: Plan  # as stored, with the baseline and the search's explanations
    report: Report
    _streets: dict[Spot, str] = field(default_factory=dict)

    @property
    def routes(self) -> list[Route]:
        return self.report.plan.routes

    @cached_property
    def units(self) -> Units:
        return Units.of(self.scenario)

    @cached_property
    def colours(self) -> list[str]:
        return route_colours(self.report.plan)

    @cached_property
    def customers(self) -> dict[str, Customer]:
        return {customer.id: customer for customer in self.scenario.customers}

    @cached_property
    def services(self) -> dict[str, Service]:
        """By customer id."""
        walking = {activity.customer for activity in self.report.activities if activity.mode == "meet"}
        kinds: dict[str, Mode] = {DRIVER: "driver", **{helper.id: helper.kind for helper in self.scenario.helpers}}
        services = {}
        for index, route in enumerate(self.routes):
            for number, stop in enumerate(route.stops):
                for visit in stop.visits:
                    services[visit.id] = Service(visit, index, number, "meet" if visit.id in walking else "door")
            for sortie in route.sorties:
                for visit in sortie.visits:
                    services[visit.id] = Service(visit, index, sortie.launch_stop, kinds[sortie.helper], sortie)
        return services

    @cached_property
    def door_to_door(self) -> "Reading":
        """The plan that the saving is quoted against."""
        if self.source.baseline_routes is None:
            return self
        return _read(self.scenario, Plan(routes=self.source.baseline_routes))

    def name(self, customer_id: str) -> str:
        return name_of(self.customers[customer_id]) if customer_id in self.customers else customer_id

    def street(self, stop: Stop) -> str:
        """The street or the corner at which the vehicle stands."""
        if stop.spot not in self._streets:
            self._streets[stop.spot] = ground_for(self.scenario).label(stop.spot)
        return self._streets[stop.spot]

    def meeting_place(self, route: Route, position: int) -> str:
        """A stop at someone's door bears their name, which would not tell another customer where to go."""
        stop = route.stops[position]
        at_a_door = any(self.services[visit.id].mode == "door" for visit in stop.visits)
        return (self.street(stop) if at_a_door else "") or stop.name

    def describe(self, service: Service) -> list[str]:
        """Who serves the customer, when and where, a short line each."""
        route, visit = self.routes[service.route], service.visit
        if service.sortie is not None:
            return [f"{LOOKS[service.mode].short} from {route_name(route)}, at {clock(visit.start)}"]
        lines = [f"{route_name(route)}, stop {service.stop}, at {clock(visit.start)}"]
        if service.mode == "meet":
            where = self.meeting_place(route, service.stop) or "the meeting point"
            lines.append(f"Sets out at {clock(visit.set_out)} and walks {self.units.walk(visit.walk_m)} to {where}")
        return lines


_recent: deque[Reading] = deque(maxlen=8)
_lock = threading.Lock()


def read_plan(scenario: Scenario, plan: Plan) -> Reading:
    with _lock:
        for reading in _recent:
            if (reading.source is plan or reading.source == plan) and reading.scenario == scenario:
                return reading
        _recent.appendleft(_read(scenario, plan))
        return _recent[0]


def _read(scenario: Scenario, plan: Plan) -> Reading:
    return Reading(scenario, plan, check(scenario, plan))
