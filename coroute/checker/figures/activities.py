"""Lays a timed route out as rows of who does what, where and when."""

from dataclasses import dataclass, field

from coroute.checker.day import FIRST_LOAD, Call, Day, Halt, Pausing, Serving, Task, Trip
from coroute.checker.figures.filling import walk_times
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
    other_loads: tuple[tuple[str, float], ...] = ()
    stop: int | None = None
    sortie: int | None = None
    customer: str | None = None
    rows: list[Activity] = field(default_factory=list)

    def carry(self, loads: dict[str, float]) -> None:
        """Set what is aboard, by load dimension."""
        self.load = _tidy(loads.pop(FIRST_LOAD))
        if loads:
            self.other_loads = tuple((name, _tidy(load)) for name, load in loads.items())

    def do(self, action: Action, minutes: float, to: Spot | None = None, km: float = 0.0, share: float = 1.0) -> None:
        start, origin = self.clock, self.spot
        self.clock, self.spot = start + minutes, to or origin
        subject = (self.load, self.stop, self.sortie, self.customer, self.other_loads, share)
        self.rows.append(
            Activity(self.route, self.who, self.mode, action, start, self.clock, origin, self.spot, km, *subject)
        )

    def wait_until(self, moment: float) -> None:
        if moment > self.clock + _INSTANT_MIN:
            self.do("wait", moment - self.clock)
        self.clock = moment

    def serve(self, call: Call, loads: dict[str, float]) -> None:
        self.wait_until(call.start)
        self.carry(loads)
        self.do(call.visit.action or "serve", call.service_min, share=call.visit.share)


def _tidy(load: float) -> float:
    return max(0.0, round(load, 9))


def activities_of(scenario: Scenario, day: Day) -> list[Activity]:
    """The vehicle's rows in order of time, then each sortie's, then each walking customer's."""
    lane = _Lane(day.index, day.label, "door", day.halts[0].spot, day.halts[0].arrive)
    lane.carry({name: cargo.at_start for name, cargo in day.cargo.items()})
    for halt in day.halts:
        _add_stop(lane, day, halt)
    rows = lane.rows
    for trip in sorted(day.trips, key=lambda trip: trip.start):
        rows += _sortie_rows(day, trip)
    for halt in day.halts:
        rows += (_walk_row(scenario, day, halt, call) for call in halt.calls if call.walk_km)
    return rows


def _add_stop(lane: _Lane, day: Day, halt: Halt) -> None:
    lane.stop, lane.sortie, lane.customer = halt.index, None, None
    if halt.spot != lane.spot or any(halt.leg):
        # A delay on the way is part of the drive.
        minutes = max(0.0, halt.arrive - lane.clock) if day.holds else halt.leg.minutes
        lane.do("travel", minutes, halt.spot, halt.leg.km)
    if halt.parking_min:
        lane.do("park", halt.parking_min)
    for task in halt.tasks:
        _add_task(lane, task, {name: cargo.after[task] for name, cargo in day.cargo.items()})
    if day.holds:
        lane.sortie, lane.customer = None, None
        lane.wait_until(halt.depart)


def _add_task(lane: _Lane, task: Task, loads: dict[str, float]) -> None:
    """`loads` is what the vehicle has aboard afterwards."""
    if isinstance(task, Serving):
        lane.sortie, lane.customer = None, task.call.order.id
        lane.serve(task.call, loads)
    elif isinstance(task, Pausing):
        lane.sortie, lane.customer = None, None
        lane.wait_until(task.start)
        lane.carry(loads)
        lane.do(task.pause.kind, task.minutes)
    elif not task.trip.is_loop:
        is_guest = task.action == "recover" and task.trip.host is not None
        lane.sortie, lane.customer = None if is_guest else task.trip.index, None
        lane.wait_until(task.start)
        lane.carry(loads)
        lane.do(task.action, task.minutes)
    elif task.action == "launch":
        lane.sortie, lane.customer = task.trip.index, None
        lane.wait_until(task.start)
        lane.carry({name: load + task.trip.loads(name)[-1] for name, load in loads.items()})
        lane.do("walk_loop", task.trip.span_min)


def _sortie_rows(day: Day, trip: Trip) -> list[Activity]:
    spots = trip.spots
    lane = _Lane(day.index, trip.person.label, trip.mode, spots[0], trip.start)
    loads = {name: trip.loads(name) for name in day.cargo}
    lane.carry({name: by_leg[0] for name, by_leg in loads.items()})
    lane.stop, lane.sortie = trip.sortie.launch_stop, trip.index
    if not trip.by_driver:
        lane.do("launch", trip.helper.launch_min)
    lane.stop = None
    for done, (call, leg) in enumerate(zip(trip.calls, trip.legs, strict=False), start=1):
        lane.customer = call.order.id
        lane.do("travel", leg.minutes, call.place.spot, leg.km)
        lane.serve(call, {name: by_leg[done] for name, by_leg in loads.items()})
    lane.stop, lane.customer = None if trip.host else trip.sortie.recover_stop, None
    lane.do("travel", trip.legs[-1].minutes, spots[-1], trip.legs[-1].km)
    lane.wait_until(trip.end - trip.helper.recover_min)
    if not trip.by_driver:
        lane.do("recover", trip.helper.recover_min)
    return lane.rows


def _walk_row(scenario: Scenario, day: Day, halt: Halt, call: Call) -> Activity:
    home = call.place.spot
    way = (halt.kerb, home) if call.visit.action == "deliver" else (home, halt.kerb)
    when_and_where = (*walk_times(scenario, call), *way)
    return Activity(
        day.index, call.name, "meet", "travel", *when_and_where, call.walk_km, stop=halt.index, customer=call.order.id
    )
