"""A vehicle that is under way has only the parcels that it set out with, and nobody else has those."""

import math
from collections import defaultdict
from collections.abc import Iterator

from coroute.checker.day import FIRST_LOAD, Call, Day, Pausing
from coroute.checker.report import Violation
from coroute.checker.so_far.holds import Begun, is_fact
from coroute.model.fields import format_clock
from coroute.model.plan import SHARE_TOLERANCE
from coroute.model.replanning.so_far import SoFar
from coroute.model.scenario import Scenario


def _reloads(day: Day) -> list[Pausing]:
    return [task for task in day.tasks if isinstance(task, Pausing) and task.is_reload]


def _last_reload(day: Day) -> Pausing | None:
    """The one with which the present trip began."""
    return next((task for task in reversed(_reloads(day)) if is_fact(day, task)), None)


def _still_to_deliver(day: Day, begun: Begun) -> list[Call]:
    """On the present trip."""
    return [call for call in (_last_reload(day) or day).loaded if call not in begun.calls]


def weigh_leftovers(scenario: Scenario, day: Day, begun: Begun) -> None:
    """Add to the present trip's cargo what is aboard and not delivered on it."""
    left = dict(begun.state.aboard)
    for call in _still_to_deliver(day, begun):
        left[call.order.id] = left.get(call.order.id, 0.0) - call.visit.share
    customers = (*(scenario.so_far.cancelled if scenario.so_far else ()), *scenario.customers)
    orders = {order.id: order for order in customers if left.get(order.id, 0) > SHARE_TOLERANCE}
    reload = _last_reload(day)
    first = day.tasks.index(reload) if reload else 0
    end = next((day.tasks.index(task) for task in _reloads(day) if not is_fact(day, task)), len(day.tasks))
    for name, cargo in day.cargo.items():
        sizes = {key: each.demand if name == FIRST_LOAD else each.loads.get(name, 0.0) for key, each in orders.items()}
        load = sum(left[key] * size for key, size in sizes.items())
        for task in day.tasks[first:end]:
            cargo.after[task] += load
        day.cargo[name] = cargo if reload else cargo._replace(at_start=cargo.at_start + load)


def parcel_violations(so_far: SoFar, days: list[Day], begun: dict[Day, Begun]) -> Iterator[Violation]:
    for day, found in begun.items():
        if found.state.has_left and found.is_kept:
            yield from _never_loaded(so_far, day, found)
            yield from _taken_by_others(days, day, found)


def _never_loaded(so_far: SoFar, day: Day, begun: Begun) -> Iterator[Violation]:
    left = dict(begun.state.aboard)
    for call in (call for call in _still_to_deliver(day, begun) if call.order.has_load):
        left[call.order.id] = left.get(call.order.id, 0.0) - call.visit.share
        if left[call.order.id] < -SHARE_TOLERANCE:
            what = f"at {format_clock(so_far.now)} it is out without the parcel for {call.name}, and must reload first"
            yield day.breaks("not_aboard", what, call.order)


def _taken_by_others(days: list[Day], holder: Day, begun: Begun) -> Iterator[Violation]:
    state, taken = begun.state, defaultdict[str, float](float)
    at_depot = [halt.arrive for halt in holder.halts[1:] if halt.at_depot]
    handed_in = at_depot[-1] if state.taken_out and at_depot else math.inf
    for day in (day for day in days if day is not holder):
        trips = [(day.halts[0].arrive, day.loaded), *((task.start, task.loaded) for task in _reloads(day))]
        for call in (call for start, loaded in trips if start < handed_in - 1e-4 for call in loaded):
            if call.order.id in state.aboard:
                taken[call.order.id] += call.visit.share
                if taken[call.order.id] + state.aboard[call.order.id] > 1 + SHARE_TOLERANCE:
                    yield day.breaks("not_aboard", f"the parcel for {call.name} is aboard {holder.label}", call.order)
