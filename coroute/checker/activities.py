"""Lays a timed route out as rows of who does what, where and when."""

from dataclasses import dataclass, field

from coroute.checker.day import Call, Day, Halt, Handling, Trip
from coroute.checker.filling import set_out
from coroute.checker.report import Action, Activity
from coroute.model.places import Spot
from coroute.model.plan import Mode
from coroute.model.scenario import Scenario

_INSTANT_MIN = 1e-6


@dataclass
class _Lane:
    """One mover's rows, each starting where and when the one before ended."""

    route: int
    who: str
    mode: Mode
    spot: Spot
    clock: float
    load: float = 0.0
    stop: int | None = None
    sortie: int | None = None
    customer: str | None = None
    rows: list[Activity] = field(default_factory=list)

    def do(self, action: Action, minutes: float, to: Spot | None = None, km: float = 0.0) -> None:
        start, origin = self.clock, self.spot
        self.clock, self.spot = start + minutes, to or origin
        load = max(0.0, round(self.load, 9))
        subject = (self.stop, self.sortie, self.customer)
        self.rows.append(
            Activity(self.route, self.who, self.mode, action, start, self.clock, origin, self.spot, km, load, *subject)
        )

    def wait_until(self, moment: float) -> None:
        if moment > self.clock + _INSTANT_MIN:
            self.do("wait", moment - self.clock)
        self.clock = moment

    def serve(self, call: Call) -> None:
        self.wait_until(call.start)
        self.load -= call.customer.demand
        self.do("serve", call.service_min)


def activities_of(scenario: Scenario, day: Day) -> list[Activity]:
    """The vehicle's rows in order of time, then each sortie's, then each walking customer's."""
    lane = _Lane(day.index, day.label, "door", day.halts[0].kerb, day.halts[0].arrive, day.load)
    for halt in day.halts:
        _add_stop(lane, halt)
    rows = lane.rows
    for trip in sorted(day.trips, key=lambda trip: trip.start):
        rows += _sortie_rows(day, trip)
    for halt in day.halts:
        rows += (_walk_row(scenario, day, halt, call) for call in halt.calls if call.walk_km)
    return rows


def _add_stop(lane: _Lane, halt: Halt) -> None:
    lane.stop, lane.sortie, lane.customer = halt.index, None, None
    if halt.kerb != lane.spot or any(halt.leg):
        lane.do("travel", halt.leg.minutes, halt.kerb, halt.leg.km)
    if halt.parking_min:
        lane.do("park", halt.parking_min)
    for task in halt.tasks:
        if not isinstance(task, Handling):
            lane.sortie, lane.customer = None, task.call.customer.id
            lane.serve(task.call)
        elif task.action == "launch" or not task.trip.is_loop:
            lane.sortie, lane.customer = task.trip.index, None
            lane.wait_until(task.start)
            lane.load -= task.trip.load if task.action == "launch" else 0
            if task.trip.is_loop:
                lane.do("walk_loop", task.trip.span_min)
            else:
                lane.do(task.action, task.minutes)


def _sortie_rows(day: Day, trip: Trip) -> list[Activity]:
    spots = day.spots_of(trip)
    lane = _Lane(day.index, f"{day.label} · {trip.label}", trip.mode, spots[0], trip.start, trip.load)
    lane.stop, lane.sortie = trip.sortie.launch_stop, trip.index
    if not trip.by_driver:
        lane.do("launch", trip.helper.launch_min)
    lane.stop = None
    for call, leg in zip(trip.calls, trip.legs, strict=False):
        lane.customer = call.customer.id
        lane.do("travel", leg.minutes, call.customer.spot, leg.km)
        lane.serve(call)
    lane.stop, lane.customer = trip.sortie.recover_stop, None
    lane.do("travel", trip.legs[-1].minutes, spots[-1], trip.legs[-1].km)
    lane.wait_until(trip.end - trip.helper.recover_min)
    if not trip.by_driver:
        lane.do("recover", trip.helper.recover_min)
    return lane.rows


def _walk_row(scenario: Scenario, day: Day, halt: Halt, call: Call) -> Activity:
    customer = call.customer
    when_and_where = (set_out(scenario, call), call.start, customer.spot, halt.kerb)
    who = customer.name or customer.id
    return Activity(
        day.index, who, "meet", "travel", *when_and_where, call.walk_km, stop=halt.index, customer=customer.id
    )
