"""Cuts a timed route at a time of day, into the part that is settled and the part that is open."""

from collections import defaultdict
from collections.abc import Collection
from typing import Literal, NamedTuple

from coroute.model.plan import Pause, Route, Sortie, Stop, Visit
from coroute.model.scenario import Scenario
from coroute.solving.rest.routes import without_idle_stops

_CHAIN_MIN = 30
"""Sorties that overlap those under way stay as planned if all helpers are back within so much more time."""


class Task(NamedTuple):
    """One of the driver's. They sort in the driver's order."""

    stop: int
    turn: int
    kind: Literal["visit", "pause", "launch", "recover"]
    number: int  # the index into the stop's visits or pauses, or the route's sorties
    start: float


class Cut:
    """A route as the checker has timed it, seen at `now`."""

    def __init__(self, scenario: Scenario, route: Route, now: float) -> None:
        self.route, self._now = route, now
        self._launch_min = defaultdict(float, {helper.id: helper.launch_min for helper in scenario.helpers})
        self._tasks = sorted(self._all_tasks())
        self._begun = {task for task in self._tasks if task.start < now}
        self.has_left = self._is_past(route.stops[0].arrive)
        last = len(route.stops) - 1
        self.here = next((at for at, stop in enumerate(route.stops) if not self._is_past(stop.depart)), last)
        """The stop at which the vehicle stands, or to which it is on its way."""
        self.is_driving = self.has_left and not self._is_past(route.stops[self.here].arrive)
        self.has_ended = self._is_past(route.stops[last].depart)

    @property
    def begun_visits(self) -> list[Visit]:
        """Those that are made, or with a helper that has left."""
        return [visit for task in sorted(self._begun) for visit in self._visits(task)]

    @property
    def last_reload(self) -> float | None:
        return max((task.start for task in self._begun if self._is_reload(task)), default=None)

    def aboard(self) -> dict[str, float]:
        """The shares of the parcels that were loaded for the present trip and are still to go."""
        shares, collected = defaultdict[str, float](float), set[str]()
        for task in self._tasks if self.has_left else ():
            if task not in self._begun and self._is_reload(task):
                break
            for visit in self._visits(task):
                collected |= {visit.id} if visit.action in ("collect", "pickup") else set()
                if task not in self._begun and visit.id not in collected:
                    shares[visit.id] += visit.share
        return dict(shares)

    def whole(self) -> Route:
        return self._part(self._tasks, len(self.route.stops) - 1, range(len(self.route.stops)))

    def settled(self, *, is_bare: bool, is_on_time: bool) -> tuple[Route, list[Stop]]:
        """The route until its helpers are aboard again, and the later stops for the shipments that then are.

        A bare one has nothing but what must be done until then. One that is on time finishes its present stop.
        """
        tasks = self._bare() if is_bare else self._as_planned(is_on_time=is_on_time)
        last = max([self.here, *(task.stop for task in tasks)])
        riders = self._riders(tasks)
        drop_offs = [
            _untimed(stop).model_copy(update={"visits": list(map(_unbegun, visits)), "pauses": []})
            for stop in self.route.stops
            if (visits := [each for each in stop.visits if each.action == "deliver" and each.id in riders])
        ]
        return self._part(tasks, last, range(self.here + 1)), drop_offs

    def _is_past(self, time: float | None) -> bool:
        return time is not None and time < self._now

    def _all_tasks(self) -> list[Task]:
        tasks = []
        for at, stop in enumerate(self.route.stops):
            tasks += [
                Task(at, each.turn or 0, "visit", index, each.start or 0) for index, each in enumerate(stop.visits)
            ]
            tasks += [
                Task(at, each.turn or 0, "pause", index, each.start or 0) for index, each in enumerate(stop.pauses)
            ]
        for index, each in enumerate(self.route.sorties):
            launch = (each.leave or 0) - self._launch_min[each.helper]
            tasks.append(Task(each.launch_stop, each.launch_turn or 0, "launch", index, launch))
            if each.rejoins is None:
                tasks.append(Task(each.recover_stop, each.recover_turn or 0, "recover", index, each.back or 0))
        return tasks

    def _visits(self, task: Task) -> list[Visit]:
        if task.kind == "visit":
            return [self.route.stops[task.stop].visits[task.number]]
        return self.route.sorties[task.number].visits if task.kind == "launch" else []

    def _is_reload(self, task: Task) -> bool:
        return task.kind == "pause" and self.route.stops[task.stop].pauses[task.number].kind == "reload"

    def _recoveries(self, tasks: Collection[Task]) -> list[Task]:
        launched = {task.number for task in tasks if task.kind == "launch"}
        return [task for task in self._tasks if task.kind == "recover" and task.number in launched]

    def _riders(self, tasks: Collection[Task]) -> set[str]:
        visits = [visit for task in tasks for visit in self._visits(task)]
        return {each.id for each in visits if each.action == "pickup"} - {
            each.id for each in visits if each.action == "deliver"
        }

    def _bare(self) -> list[Task]:
        needed, riders = {*self._begun, *self._recoveries(self._begun)}, self._riders(self._begun)
        until = [task for task in self._tasks if needed and task <= max(needed)]
        return [task for task in until if task in needed or any(each.id in riders for each in self._visits(task))]

    def _as_planned(self, *, is_on_time: bool) -> list[Task]:
        walking = [task for task in self._tasks if any(self._is_past(each.set_out) for each in self._visits(task))]
        count = self._count_up_to([*self._begun, *self._recoveries(self._begun), *walking])
        if is_on_time:
            count = self._through_the_stop(count)
        deadline = max([self._now, *(task.start for task in self._tasks[:count])]) + _CHAIN_MIN
        chained = count = self._through_the_trip(count)
        while (longer := self._through_the_trip(self._count_up_to(self._recoveries(self._tasks[:chained])))) > chained:
            chained = longer
        tasks = self._tasks[: chained if chained and self._tasks[chained - 1].start <= deadline else count]
        recovered = {task.number for task in tasks if task.kind == "recover"}
        return [task for task in tasks if task.kind != "launch" or task.number in recovered]

    def _count_up_to(self, tasks: list[Task]) -> int:
        return self._tasks.index(max(tasks)) + 1 if tasks else 0

    def _through_the_stop(self, count: int) -> int:
        """During a long wait for a window, the vehicle may do better elsewhere."""
        soon = max(self._now, self.route.stops[self.here].arrive or 0) + _CHAIN_MIN
        for task in self._tasks[count:]:
            if (task.stop, task.kind) != (self.here, "visit") or task.start > soon:
                break
            count += 1
        return count

    def _through_the_trip(self, count: int) -> int:
        """A reload that is settled but has not begun settles what it loads."""
        if not any(self._is_reload(task) and task not in self._begun for task in self._tasks[:count]):
            return count
        return next((at for at in range(count, len(self._tasks)) if self._is_reload(self._tasks[at])), len(self._tasks))

    def _part(self, tasks: list[Task], last: int, firm: Collection[int]) -> Route:
        """With only these tasks, and only the times of what has begun."""
        kept = {(task.kind, task.stop, task.number) for task in tasks}
        stops = []
        for at, stop in enumerate(self.route.stops[: last + 1]):
            visits = [self._visit(each) for index, each in enumerate(stop.visits) if ("visit", at, index) in kept]
            pauses = [self._pause(each) for index, each in enumerate(stop.pauses) if ("pause", at, index) in kept]
            arrive = stop.arrive if self.has_left and at <= self.here else None
            times = {"arrive": arrive, "depart": stop.depart if at < self.here else None}
            stops.append(stop.model_copy(update={**times, "visits": visits, "pauses": pauses}))
        launches = sorted((task for task in tasks if task.kind == "launch"), key=lambda task: task.number)
        sorties = [self._sortie(self.route.sorties[task.number], is_out=task in self._begun) for task in launches]
        route = Route(vehicle=self.route.vehicle, unit=self.route.unit, stops=stops, sorties=sorties)
        return without_idle_stops(route, firm)

    def _visit(self, visit: Visit) -> Visit:
        return visit if self._is_past(visit.start) else _unbegun(visit)

    def _pause(self, pause: Pause) -> Pause:
        return pause if self._is_past(pause.start) else pause.model_copy(update={"start": None})

    def _sortie(self, sortie: Sortie, *, is_out: bool) -> Sortie:
        times = {"leave": sortie.leave if is_out else None, "back": sortie.back if self._is_past(sortie.back) else None}
        return sortie.model_copy(update={**times, "visits": list(map(self._visit, sortie.visits))})


def _unbegun(visit: Visit) -> Visit:
    return visit.model_copy(update={"start": None, "set_out": None, "late_min": 0.0})


def _untimed(stop: Stop) -> Stop:
    return stop.model_copy(update={"arrive": None, "depart": None})
