"""Follows what is aboard a vehicle through its day."""

from collections.abc import Sequence

from coroute.checker.day import FIRST_LOAD, Call, Cargo, Day, Handling, Pausing, Serving, Task


def stow(day: Day, load_names: Sequence[str]) -> None:
    """With the tasks in order: say where each load comes aboard, and weigh the cargo."""
    loaded = day.loaded
    riding: dict[str, Call] = {}
    for task in day.tasks:
        if isinstance(task, Pausing) and task.is_reload:
            loaded = task.loaded
        elif isinstance(task, Serving) and task.call.boards:
            riding[task.call.order.id] = task.call
        for call in _unloaded_by(task):
            call.boarding = riding.pop(call.order.id, None)
            if call.from_depot:
                loaded.append(call)
    day.cargo = {name: _weigh(day, name) for name in (FIRST_LOAD, *load_names)}


def taken_back_by(task: Task) -> list[Call]:
    """The calls whose returns, or whose load itself, this task brings aboard."""
    if isinstance(task, Serving):
        return [task.call]
    return task.trip.calls if isinstance(task, Handling) and task.action == "recover" else []


def _unloaded_by(task: Task) -> list[Call]:
    if isinstance(task, Serving):
        return [] if task.call.boards else [task.call]
    return task.trip.calls if isinstance(task, Handling) and task.action == "launch" else []


def _weigh(day: Day, name: str) -> Cargo:
    aboard = sum((call.delivers(name) for call in day.loaded), 0.0)
    cargo = Cargo(aboard, {})
    riding = 0.0  # what was picked up or collected stays aboard through a reload
    for task in day.tasks:
        if isinstance(task, Pausing) and task.is_reload:
            aboard = riding + sum(call.delivers(name) for call in task.loaded)
        for call in _unloaded_by(task):
            aboard -= call.delivers(name)
            riding -= call.delivers(name) if call.boarding else 0.0
        for call in taken_back_by(task):
            aboard += call.collects(name)
            riding += call.collects(name) if call.boards else 0.0
        cargo.after[task] = aboard
    return cargo


def deadlines(day: Day) -> list[tuple[Call, float, Pausing | None]]:
    """The calls whose returns are due by some time, each with that time and the reload that unloads them, if any."""
    found: list[tuple[Call, float, Pausing | None]] = []
    reload = None
    for task in reversed(day.tasks):
        if isinstance(task, Pausing) and task.is_reload:
            reload = task
        for call in taken_back_by(task):
            due = getattr(call.order, "returns_due", None)
            if due is not None and call.visit.action is None:
                found.append((call, due, reload))
    return found
