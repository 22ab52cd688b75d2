"""A checked plan, indexed for the views. Checking and path finding happen once for each plan, not on every run."""

import threading
from collections import deque
from dataclasses import dataclass, field
from functools import cached_property

from coroute.checker import check
from coroute.checker.report import Report
from coroute.drawing import LOOKS, Units, clock, duration, route_colours
from coroute.drawing.hand_overs import Batch, batches_of
from coroute.drawing.journeys import Journeys
from coroute.exports.calls import Call, is_part
from coroute.exports.wording import spell_share
from coroute.model.fleet import DRIVER
from coroute.model.places import Customer, Spot
from coroute.model.plan import Explanation, Mode, Plan, Route, Sortie, Stop, Visit
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from coroute.model.topics import Topic, topics_in_use
from coroute.travel import ground_for
from dashboard.text import name_of, route_name


@dataclass(frozen=True)
class Service:
    """How one visit is made."""

    call: Call
    route: int
    stop: int  # where the vehicle stands, or where the sortie leaves it
    mode: Mode
    sortie: Sortie | None = None

    @property
    def visit(self) -> Visit:
        return self.call.visit

    @property
    def task(self) -> str:
        """Empty for the whole of a customer's order."""
        if self.visit.action:
            return "Pickup" if self.visit.action == "pickup" else "Drop-off"
        return f"{spell_share(self.visit.share)} of the order" if is_part(self.visit.share) else ""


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
    def topics(self) -> set[Topic]:
        return topics_in_use(self.scenario)

    @cached_property
    def orders(self) -> dict[str, Customer | Shipment]:
        return {order.id: order for order in self.scenario.orders}

    @cached_property
    def services(self) -> list[Service]:
        """In order of time."""
        kinds: dict[str, Mode] = {DRIVER: "driver", **{helper.id: helper.kind for helper in self.scenario.helpers}}
        services = []
        for index, route in enumerate(self.routes):
            for number, stop in enumerate(route.stops):
                services += [
                    Service(call, index, number, "meet" if call.visit.walk_m else "door") for call in self._calls(stop)
                ]
            for sortie in route.sorties:
                services += [
                    Service(call, index, sortie.launch_stop, kinds[sortie.helper], sortie)
                    for call in self._calls(sortie)
                ]
        return sorted(services, key=lambda each: (each.visit.start or 0, each.visit.action == "deliver"))

    @cached_property
    def services_of(self) -> dict[str, list[Service]]:
        """By order id: a shipment has two, and a split order one for each part."""
        by_order: dict[str, list[Service]] = {}
        for service in self.services:
            by_order.setdefault(service.visit.id, []).append(service)
        return by_order

    @cached_property
    def batches(self) -> list[Batch]:
        return batches_of(self.scenario, self.report)

    @cached_property
    def journeys(self) -> Journeys:
        return Journeys(self.scenario, self.report)

    @cached_property
    def declined(self) -> list[Explanation]:
        """The optional orders that are left out."""
        return [each for each in self.report.plan.unserved if self.orders[each.id].prize is not None]

    @cached_property
    def missed(self) -> list[Explanation]:
        """The orders that are left out although they must be served."""
        return [each for each in self.report.plan.unserved if self.orders[each.id].prize is None]

    def _calls(self, holder: Stop | Sortie) -> list[Call]:
        """What is dropped or collected at a hub is in `batches` instead."""
        visits = (visit for visit in holder.visits if visit.id in self.orders and not visit.at_hub)
        return [Call(self.orders[visit.id], visit) for visit in visits]

    @cached_property
    def door_to_door(self) -> "Reading":
        """The plan that the saving is quoted against."""
        if self.source.baseline_routes is None:
            return self
        return _read(self.scenario, Plan(routes=self.source.baseline_routes))

    def name(self, customer_id: str) -> str:
        return name_of(self.orders[customer_id]) if customer_id in self.orders else customer_id

    def street(self, stop: Stop) -> str:
        """The street or the corner at which the vehicle stands."""
        if stop.spot not in self._streets:
            self._streets[stop.spot] = ground_for(self.scenario).label(stop.spot)
        return self._streets[stop.spot]

    def meeting_place(self, route: Route, position: int) -> str:
        """A stop at someone's door bears their name, which would not tell another customer where to go."""
        stop = route.stops[position]
        at_a_door = any(not visit.walk_m for visit in stop.visits)
        return (self.street(stop) if at_a_door else "") or stop.name

    def describe(self, service: Service) -> list[str]:
        """Who serves the customer, when and where, a short line each."""
        route, visit = self.routes[service.route], service.visit
        task = f"{service.task}: " if service.task else ""
        late = f", {duration(visit.late_min)} late" if round(visit.late_min * 60) else ""
        if service.sortie is not None:
            return [f"{task}{LOOKS[service.mode].short} from {route_name(route)}, at {clock(visit.start)}{late}"]
        lines = [f"{task}{route_name(route)}, stop {service.stop}, at {clock(visit.start)}{late}"]
        if service.mode == "meet":
            where, walk = self.meeting_place(route, service.stop) or "the meeting point", self.units.walk(visit.walk_m)
            if visit.action == "deliver":
                lines.append(f"Walks {walk} on from {where}")
            else:
                lines.append(f"Sets out at {clock(visit.set_out)} and walks {walk} to {where}")
        return lines

    def ride_min(self, order_id: str) -> float | None:
        """For a shipment that is picked up and delivered."""
        ends = {each.visit.action: each for each in self.services_of.get(order_id, [])}
        if "pickup" not in ends or "deliver" not in ends:
            return None
        aboard = (ends["pickup"].visit.start or 0) + ends["pickup"].call.place.service_min
        return max(0, (ends["deliver"].visit.start or 0) - aboard)

    def describe_ride(self, order_id: str) -> list[str]:
        minutes = self.ride_min(order_id)
        return [] if minutes is None else [f"Rides for {duration(minutes)}"]

    def carrier_cost(self, order_id: str) -> float:
        return self._rest(order_id) * (self.orders[order_id].carrier_price or 0)

    def describe_carrier(self, order_id: str) -> str:
        part = f"{spell_share(rest)} of it" if is_part(rest := self._rest(order_id)) else "it"
        return f"The carrier takes {part} for {self.units.money(self.carrier_cost(order_id))}"

    def _rest(self, order_id: str) -> float:
        return 1 - sum(each.visit.share for each in self.services_of.get(order_id, []))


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
