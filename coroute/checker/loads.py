"""Follows what is aboard a vehicle through its day."""

from collections.abc import Sequence

from coroute.checker.day import FIRST_LOAD, Call, Cargo, Day, Handling, Pausing, Serving


def stow(day: Day, load_names: Sequence[str]) -> None:
    """With the tasks in order: pair the shipments' ends, say where each parcel is loaded, and weigh the cargo."""
    loaded = day.loaded
    riding: dict[str, Call] = {}
    for task in day.tasks:
        if isinstance(task, Serving):
            call = task.call
            if call.visit.action is None:
                loaded.append(call)
            elif call.visit.action == "pickup":
                riding[call.order.id] = call
            elif pickup := riding.pop(call.order.id, None):
                call.pickup = pickup
        elif isinstance(task, Handling):
            loaded += task.trip.calls if task.action == "launch" else ()
        elif task.is_reload:
            loaded = task.loaded
    day.cargo = {name: _weigh(day, name) for name in (FIRST_LOAD, *load_names)}


def _weigh(day: Day, name: str) -> Cargo:
    aboard = sum((call.delivers(name) for call in day.loaded), 0.0)
    cargo = Cargo(aboard, {})
    riding = 0.0  # shipments stay aboard through a reload
    for task in day.tasks:
        if isinstance(task, Serving):
            change = task.call.collects(name) - task.call.delivers(name)
            aboard += change
            riding += change if task.call.visit.action else 0.0
        elif isinstance(task, Pausing):
            if task.is_reload:
                aboard = riding + sum(call.delivers(name) for call in task.loaded)
        elif task.action == "launch":
            aboard -= sum(call.delivers(name) for call in task.trip.calls)
        else:
            aboard += sum(call.collects(name) for call in task.trip.calls)
        cargo.after[task] = aboard
    return cargo
