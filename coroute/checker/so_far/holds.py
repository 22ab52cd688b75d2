"""Finds the day so far in a plan's routes, and holds each moment to its time."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from coroute.checker.day import Call, Day, Halt, Handling, Hold, Moment, Serving, Task, Trip
from coroute.checker.lookup import Directory
from coroute.model.plan import SHARE_TOLERANCE, Route, Sortie, Stop, Visit
from coroute.model.replanning.so_far import SoFar, VehicleState


@dataclass
class Begun:
    """The part of a vehicle's route that the day so far has settled."""

    state: VehicleState
    calls: set[Call] = field(default_factory=set)  # made, or with a helper that has left
    is_kept: bool = True  # the route has all of it, in order


def hold_days(directory: Directory, days: list[Day]) -> dict[Day, Begun]:
    """With the tasks in order and the walks measured: set each day's holds."""
    for day in days:
        day.holds |= {(call, "start"): Hold(*call.visit.keep_to) for call in day.calls if call.visit.keep_to}
    so_far = directory.scenario.so_far
    if so_far is None:
        return {}
    states, begun = so_far.states, {}
    for day in days:
        _hold_back(directory, so_far, day)
        if state := states.get((day.vehicle.id, day.route.unit)):
            begun[day] = Begun(state)
    for day, found in begun.items():
        _match_stops(directory, day, found)
        _match_sorties(directory, day, found)
    for day, found in begun.items():
        found.is_kept &= _is_in_order(day)
    return begun


def is_fact(day: Day, task: Task) -> bool:
    return day.holds[_moment_of(task)].is_fact


def _moment_of(task: Task) -> Moment:
    if isinstance(task, Handling):
        return task.trip, "start" if task.action == "launch" else "joins" if task.trip.host else "back"
    return task.call if isinstance(task, Serving) else task, "start"


def _driver_moments(day: Day) -> Iterator[Moment]:
    for halt in day.halts:
        yield halt, "arrive"
        yield from map(_moment_of, halt.tasks)
        if halt is not day.halts[-1]:
            yield halt, "leaves"


def _hold_back(directory: Directory, so_far: SoFar, day: Day) -> None:
    """Nothing happens before now, and nobody who walks is met before they can be there."""
    state = directory.states.get((day.vehicle.id, day.route.unit))
    resumes, expected = so_far.resumes(state), set(state.route.customer_ids if state else ())
    floors = dict.fromkeys(_driver_moments(day), resumes)
    expected |= {visit.id for stop in so_far.meeting_points for visit in stop.visits}
    told = so_far.told
    for call in (call for halt in day.halts for call in halt.calls if call.visit.action != "deliver"):
        walk_min = 0.0 if call.order.id in expected else call.walk_km / directory.scenario.customer_walk_kmh * 60
        _, comes = told.get((call.order.id, call.visit.action), (None, so_far.now + walk_min))
        floors[call, "start"] = max(resumes, comes)
    for moment, floor in floors.items():
        hold = day.holds.get(moment, Hold(floor))
        day.holds[moment] = hold._replace(opens=max(floor, hold.opens))


def _note(day: Day, moment: Moment, time: float | None) -> None:
    if time is not None:
        day.holds[moment] = Hold(time, is_fact=True)


def _match_stops(directory: Directory, day: Day, found: Begun) -> None:
    for index, stop in enumerate(found.state.route.stops):
        if stop.arrive is None:
            return
        if index >= len(day.halts) or not directory.stands_at(day.halts[index], stop):
            found.is_kept = False
            return
        halt = day.halts[index]
        _note(day, (halt, "arrive"), stop.arrive)
        _note(day, (halt, "leaves"), stop.depart)
        _match_tasks(day, halt, stop, found)


def _match_tasks(day: Day, halt: Halt, stop: Stop, found: Begun) -> None:
    for visit in (visit for visit in stop.visits if visit.start is not None):
        if call := next((each for each in halt.calls if each not in found.calls and _makes(each, visit)), None):
            found.calls.add(call)
            _note(day, (call, "start"), visit.start)
        found.is_kept &= call is not None
    for pause in (pause for pause in stop.pauses if pause.start is not None):
        alike = (each for each in halt.pauses if (each.pause.kind, each.pause.index) == (pause.kind, pause.index))
        if task := next((each for each in alike if not is_fact(day, each)), None):
            _note(day, (task, "start"), pause.start)
        found.is_kept &= task is not None


def _match_sorties(directory: Directory, day: Day, found: Begun) -> None:
    route, trips = found.state.route, list(day.trips)
    for sortie in route.sorties:
        if sortie.leave is None:
            continue
        trip = next((each for each in trips if _flies(directory, each, route, sortie)), None)
        if trip is None:
            found.is_kept = False
            continue
        trips.remove(trip)
        found.calls.update(trip.calls)
        _note(day, (trip, "start"), sortie.leave - trip.helper.launch_min)
        for call, visit in zip(trip.calls, sortie.visits, strict=True):
            _note(day, (call, "start"), visit.start)
        _note(day, (trip, "back"), sortie.back)
        if trip.host is not None:
            _note(trip.host, (trip, "joins"), sortie.back)


def _makes(call: Call, visit: Visit) -> bool:
    is_same = (call.visit.id, call.visit.action) == (visit.id, visit.action)
    return is_same and abs(call.visit.share - visit.share) <= SHARE_TOLERANCE


def _flies(directory: Directory, trip: Trip, route: Route, sortie: Sortie) -> bool:
    return (
        (trip.unit, trip.launch.index, trip.sortie.rejoins)
        == ((sortie.helper, sortie.unit), sortie.launch_stop, sortie.rejoins)
        and len(trip.calls) == len(sortie.visits)
        and all(map(_makes, trip.calls, sortie.visits))
        and (sortie.rejoins is not None or directory.stands_at(trip.recovery, route.stops[sortie.recover_stop]))
    )


def _is_in_order(day: Day) -> bool:
    """What has happened comes first, and in the order of its times."""
    holds = [day.holds[moment] for moment in _driver_moments(day)]
    facts = [hold.opens for hold in holds if hold.is_fact]
    is_first = all(hold.is_fact for hold in holds[: len(facts)])
    return is_first and all(later > earlier - 1e-6 for earlier, later in pairwise(facts))
