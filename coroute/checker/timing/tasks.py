"""Puts the driver's tasks at each stop in order."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from coroute.checker.day import Day, Halt, Handling, Pausing, Serving, Task, Trip
from coroute.checker.report import Violation

_RECOVER_EARLIER, _RELOAD, _LAUNCH, _SERVE_OR_WALK, _RECOVER_SAME_STOP = range(5)


def order_tasks(day: Day) -> list[Violation]:
    """Order by the turns if every task has one, else by the given times, else in the usual way."""
    launches, recoveries = defaultdict(list), defaultdict(list)
    for trip in (*day.trips, *day.guests):
        launches[trip.launch].append(trip)
        if trip.recovery is not trip.launch:
            recoveries[trip.recovery].append(trip)
    violations: list[Violation] = []
    for halt in day.halts:
        halt.tasks = _usual_order(halt, recoveries[halt], launches[halt])
        if len(halt.tasks) > 1:
            violations += _apply_given_order(day, halt)
            violations += _order_faults(day, halt)
        day.tasks += halt.tasks
    return violations


def _usual_order(halt: Halt, arriving: list[Trip], leaving: list[Trip]) -> list[Task]:
    if not (arriving or leaving or halt.pauses):
        return [Serving(call) for call in halt.calls]
    # A helper that comes back to this stop and leaves it again does so in a further round.
    rounds: Counter[tuple[str, int]] = Counter()
    tasks: list[tuple[int, Task]] = [(0, Handling("recover", trip)) for trip in arriving]
    tasks += [(0, Serving(call)) for call in halt.calls]
    tasks += [(0, pause) for pause in halt.pauses if pause.is_reload]
    for trip in sorted(leaving, key=lambda trip: trip.recovery is not halt):
        tasks.append((rounds[trip.unit], Handling("launch", trip)))
        if trip.recovery is halt:
            tasks.append((rounds[trip.unit], Handling("recover", trip)))
            rounds[trip.unit] += not trip.is_loop
    work = [task for _, task in sorted(tasks, key=lambda entry: (entry[0], _phase(entry[1])))]
    return [*work, *sorted((each for each in halt.pauses if not each.is_reload), key=lambda each: each.pause.index)]


def _phase(task: Task) -> int:
    """Where any task but a break stands in the usual order."""
    if isinstance(task, Pausing):
        return _RELOAD
    if isinstance(task, Serving) or task.trip.is_loop:
        return _SERVE_OR_WALK
    if task.action == "launch":
        return _LAUNCH
    return _RECOVER_SAME_STOP if task.trip.launch is task.trip.recovery else _RECOVER_EARLIER


def _given_turn(task: Task) -> tuple[float, ...] | None:
    if isinstance(task, Serving):
        turn = task.call.visit.turn
    elif isinstance(task, Pausing):
        turn = task.pause.turn
    else:
        turn = task.trip.sortie.launch_turn if task.action == "launch" else task.trip.sortie.recover_turn
    return None if turn is None else (turn,)


def _given_period(task: Task) -> tuple[float, ...] | None:
    if isinstance(task, Serving):
        start = task.call.visit.start
    elif isinstance(task, Pausing):
        start = task.pause.start
    elif task.trip.is_loop:
        leave, back = task.trip.sortie.leave, task.trip.sortie.back
        return None if leave is None or back is None else (round(leave, 6), round(back, 6))
    elif task.action == "launch":
        start = None if task.trip.sortie.leave is None else task.trip.sortie.leave - task.minutes
    else:
        start = task.trip.sortie.back
    return None if start is None else (round(start, 6), round(start + task.minutes, 6))


def _apply_given_order(day: Day, halt: Halt) -> list[Violation]:
    for given in (_given_turn, _given_period):
        keys = {task: key for task in halt.tasks if (key := given(task)) is not None}
        if len(keys) < len(halt.tasks):
            continue
        ordered = sorted(halt.tasks, key=keys.__getitem__)
        if trip := _recovered_before_launch(ordered):
            return [day.trip_breaks(trip, "task_order", "it is recovered before it is launched")]
        halt.tasks = ordered
        break
    return []


def _recovered_before_launch(tasks: list[Task]) -> Trip | None:
    recovered = set()
    for task in tasks:
        if isinstance(task, Handling):
            if task.action == "recover":
                recovered.add(task.trip)
            elif task.trip in recovered:
                return task.trip
    return None


def _order_faults(day: Day, halt: Halt) -> Iterator[Violation]:
    for task, following in pairwise(halt.tasks):
        sets_off = isinstance(task, Handling) and task.action == "launch" and task.trip.is_loop
        if isinstance(task, Handling) and sets_off and getattr(following, "trip", None) is not task.trip:
            yield day.trip_breaks(task.trip, "driver_away", "the driver has a task at the vehicle while out on foot")
    phases = [_phase(task) for task in halt.tasks if not isinstance(task, Pausing)] if day.vehicle.usual_order else []
    if phases != sorted(phases):
        yield day.breaks("usual_order", f"at {halt.label} the driver must recover, then launch, then serve or walk")
