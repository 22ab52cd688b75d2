"""A checked plan as steps that wait for one another, which can then be timed on any day."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from coroute.checker import Activity, HandOver, Report
from coroute.errors import InputError
from coroute.model.fleet import DRIVER, Break, DriverWalk, Helper, Vehicle, driver_as_helper
from coroute.model.places import Customer, End
from coroute.model.replanning.so_far import SoFar
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from coroute.travel.movers import drives

SLACK_MIN = 1e-3
"""A limit may be passed by this much, as tables hold single-precision numbers."""

_UNTIMED = ("hand_over_circle", "task_order")


@dataclass(eq=False)
class Step:
    """A row of the activities. It starts as early as the step before it, `opens` and its ties allow."""

    row: Activity
    before: "Step | None" = None
    opens: float = 0.0
    ties: list[tuple["Step", float]] = field(default_factory=list)  # at least so many minutes after each one's start
    on_road: Vehicle | None = None  # whose time on this leg depends on the traffic
    owed: "tuple[Break, Step] | None" = None  # taken here if it has fallen due since that step began

    @property
    def minutes(self) -> float:
        return self.row.end - self.row.start


class Round(NamedTuple):
    """A vehicle's day. Its first and last steps take no time."""

    vehicle: Vehicle
    steps: list[Step]


class Flight(NamedTuple):
    """A sortie. Its last step, which takes no time, is its arrival at the rendezvous."""

    helper: Helper
    steps: list[Step]
    launch: Step
    recovery: Step
    waits: bool  # false where it may land at the final depot on its own
    place: str


class Call(NamedTuple):
    """A visit to a customer, or to an end of a shipment."""

    step: Step
    order: Customer | Shipment
    place: End
    window: tuple[float, float] | None  # the one that the plan uses
    walks: bool  # to the stop, so as to be there at the planned time


class Exchange(NamedTuple):
    """A load that changes vehicle."""

    hand_over: HandOver
    drop: Step
    collect: Step


class Script:
    """Drivers keep the plan's order of work. `head_start_min` is how much earlier than planned they try to set out."""

    def __init__(self, scenario: Scenario, report: Report, head_start_min: float = 0.0) -> None:
        if fault := next((each for each in report.violations if each.rule in _UNTIMED), None):
            raise InputError(f"The plan cannot be replayed until this is put right. {fault.message}")
        self._scenario, self._routes = scenario, report.plan.routes
        self._orders = {order.id: order for order in scenario.orders}
        self._walkers = {(row.route, row.stop, row.customer) for row in report.activities if row.mode == "meet"}
        self.calls: list[Call] = []
        self.breaks: list[tuple[Break, Step]] = []
        lanes: defaultdict[tuple[int, int | None], list[Activity]] = defaultdict(list)
        for row in report.activities:
            if row.mode != "meet":
                lanes[row.route, None if row.mode == "door" else row.sortie].append(row)
        self.rounds = {
            route: self._round(route, rows, head_start_min) for (route, sortie), rows in lanes.items() if sortie is None
        }
        recoveries = self._guest_recoveries(report.hand_overs)
        self.flights = [
            self._flight(route, sortie, rows, recoveries.get((route, sortie)))
            for (route, sortie), rows in lanes.items()
            if sortie is not None
        ]
        self.exchanges = [self._exchange(each) for each in report.hand_overs if each.order is not None]
        self._keep_promises()
        if scenario.so_far is not None:
            self._keep_the_past(scenario.so_far)

    @property
    def steps(self) -> list[Step]:
        lanes: list[Round | Flight] = [*self.rounds.values(), *self.flights]
        return [step for lane in lanes for step in lane.steps]

    def _keep_promises(self) -> None:
        """A visit does not start before the time that its customer keeps to, or has been told."""
        told = self._scenario.so_far.told if self._scenario.so_far else {}
        for step in (call.step for call in self.calls):
            row = step.row
            call = row.customer or "", None if row.action == "serve" else row.action
            parts = (each for each in self._routes[row.route].visits if (each.id, each.action) == call)
            times = [each.keep_to[0] for each in parts if each.keep_to] + ([told[call][1]] if call in told else [])
            step.opens = max(step.opens, min(max(times, default=0.0), row.start))

    def _keep_the_past(self, so_far: SoFar) -> None:
        """What has begun takes its planned time, delays included. Nothing else begins before its vehicle resumes."""
        states = so_far.states
        for step in self.steps:
            route = self._routes[step.row.route]
            resumes = so_far.resumes(states.get((route.vehicle, route.unit)))
            step.opens = max(step.opens, min(resumes, step.row.start))
            if step.row.start < resumes - SLACK_MIN:
                step.on_road = None

    def _round(self, route: int, rows: list[Activity], head_start_min: float) -> Round:
        vehicle = next(each for each in self._scenario.vehicles if each.id == self._routes[route].vehicle)
        start = rows[0].start
        earliest = max(vehicle.shift[0] if vehicle.shift else 0.0, self._ready(route, start))
        steps = [Step(_instant(rows[0], start), opens=max(earliest, start - head_start_min))]
        pauses = (
            pause for stop in self._routes[route].stops for pause in sorted(stop.pauses, key=lambda p: p.turn or 0)
        )
        taken = [vehicle.breaks[each.index] for each in pauses if each.kind == "break" and each.turn is not None]
        owed = [(rule, steps[0]) for rule in vehicle.breaks if rule not in taken and rule.window[1] > start + SLACK_MIN]

        def rest_if_due(row: Activity, moment: float) -> None:
            for index, (rule, since) in enumerate(owed):
                steps.append(Step(_instant(row, moment), steps[-1], owed=(rule, since)))
                owed[index] = rule, steps[-1]

        for row in (row for row in rows if row.action != "wait"):
            if row.action == "travel":
                rest_if_due(row, row.start)
            if row.action == "walk_loop":
                steps.append(Step(replace(row, action="launch", end=row.start), steps[-1]))
                row = replace(row, action="recover", start=row.end)
            steps.append(step := self._step(row, steps[-1]))
            if row.action == "travel" and drives(vehicle):
                step.on_road = vehicle
            elif row.action == "reload":
                step.opens = self._ready(route, row.start)
            elif row.action == "break":
                self.breaks.append((taken[0], step))
                step.opens = taken.pop(0).window[0]
        rest_if_due(rows[-1], rows[-1].end)
        return Round(vehicle, [*steps, Step(_instant(rows[-1], rows[-1].end), steps[-1])])

    def _ready(self, route: int, loading: float) -> float:
        """When the parcels that the plan has ready for a trip that begins at `loading` are so."""
        orders = (self._orders.get(visit.id) for visit in self._routes[route].visits if (visit.start or 0) >= loading)
        times = (order.ready or 0.0 for order in orders if isinstance(order, Customer))
        return max((time for time in times if time <= loading + SLACK_MIN), default=0.0)

    def _step(self, row: Activity, before: Step | None) -> Step:
        step = Step(row, before)
        if row.action in ("serve", "pickup", "deliver") and row.customer is not None:
            order = self._orders[row.customer]
            place = order if isinstance(order, Customer) else order.pickup if row.action == "pickup" else order.delivery
            window = next((each for each in reversed(place.windows) if each[0] <= row.start + SLACK_MIN), None)
            walks = row.action != "deliver" and row.mode == "door" and (row.route, row.stop, order.id) in self._walkers
            ride_is_limited = row.action == "pickup" and isinstance(order, Shipment) and order.max_ride_min is not None
            step.opens = row.start if walks or ride_is_limited else window[0] if window else 0.0
            self.calls.append(Call(step, order, place, window, walks))
        return step

    def _find(self, route: int, action: str, **fields: object) -> list[Step]:
        steps = (step for step in self.rounds[route].steps if step.row.action == action)
        return [step for step in steps if all(getattr(step.row, name) == value for name, value in fields.items())]

    def _guest_recoveries(self, hand_overs: list[HandOver]) -> dict[tuple[int, int], Step]:
        """By the route that a helper left and its sortie there: the step in which another vehicle takes it in."""
        guests = defaultdict(list)
        for each in hand_overs:
            if each.sortie is not None:
                guests[each.receiver.route, each.receiver.stop].append((each.giver.route, each.sortie))
        recoveries: dict[tuple[int, int], Step] = {}
        for (route, stop), sorties in guests.items():
            sorties.sort(key=lambda guest: self._routes[guest[0]].sorties[guest[1]].recover_turn or 0)
            recoveries.update(zip(sorties, self._find(route, "recover", stop=stop, sortie=None), strict=True))
        return recoveries

    def _flight(self, route: int, index: int, rows: list[Activity], by_host: Step | None) -> Flight:
        vehicle, sortie = self.rounds[route].vehicle, self._routes[route].sorties[index]
        helper = driver_as_helper(vehicle.driver_walk or DriverWalk())
        if sortie.helper != DRIVER:
            helper = next(each for each in self._scenario.helpers if each.id == sortie.helper)
        steps: list[Step] = []
        for row in (row for row in rows if row.action not in ("wait", "recover")):
            steps.append(self._step(row, steps[-1] if steps else None))
        steps.append(Step(_instant(steps[-1].row, steps[-1].row.end), steps[-1]))
        [launch] = self._find(route, "launch", sortie=index)
        recovery = by_host or self._find(route, "recover", sortie=index)[0]
        steps[0].ties.append((launch, 0.0))
        recovery.ties.append((steps[-1], 0.0))
        if helper.max_sortie_min is not None or helper.max_wait_min is not None or helper.battery is not None:
            launch.opens = launch.row.start  # leaving early could only use up its limits
        at_final_depot = (
            not by_host and vehicle.end is not None and recovery.row.stop == len(self._routes[route].stops) - 1
        )
        place = self._routes[recovery.row.route].stops[sortie.recover_stop].name or f"stop {sortie.recover_stop}"
        return Flight(helper, steps, launch, recovery, helper.waits_at_depot or not at_final_depot, place)

    def _exchange(self, hand_over: HandOver) -> Exchange:
        drop, collect = (
            self._find(side.route, action, stop=side.stop, customer=hand_over.order, start=side.time)[0]
            for side, action in ((hand_over.giver, "drop"), (hand_over.receiver, "collect"))
        )
        held_min = next((hub.handling_min for hub in self._scenario.hubs if hub.id == hand_over.hub and hub.holds), 0.0)
        collect.ties.append((drop, held_min))
        if hand_over.meeting:
            drop.ties.append((collect, 0.0))
        return Exchange(hand_over, drop, collect)


def _instant(row: Activity, moment: float) -> Activity:
    """A row of the same mover that takes no time."""
    return replace(row, action="wait", start=moment, end=moment)
