"""Rules for a day that has begun, and those that it is too late to keep."""

from collections.abc import Iterator

from coroute.checker.day import Day
from coroute.checker.lookup import Directory
from coroute.checker.report import Violation
from coroute.checker.so_far.holds import Begun
from coroute.model.fields import format_clock
from coroute.model.replanning.so_far import SoFar


def so_far_violations(
    directory: Directory, so_far: SoFar, days: list[Day], begun: dict[Day, Begun]
) -> Iterator[Violation]:
    now, running = format_clock(so_far.now), {found.state.owner for found in begun.values()}
    for state in so_far.vehicles:
        if state.has_left and state.owner not in running:
            label = f"{state.route.vehicle} {state.route.unit}"
            yield Violation("past_changed", f"{label}: it left before {now}, but has no route.")
    for day, found in begun.items():
        if not found.is_kept:
            yield day.breaks("past_changed", f"its route differs from what was done or under way at {now}")
        settled = found.state.route
        if found.state.taken_out and not (settled.stops and set(day.route.customer_ids) <= set(settled.customer_ids)):
            yield day.breaks("taken_out", "it has been taken out, and can take on no more work")
    yield from _meeting_points(directory, so_far, days)


def _meeting_points(directory: Directory, so_far: SoFar, days: list[Day]) -> Iterator[Violation]:
    told = so_far.told
    for day in days if told else ():
        halts = {call: halt for halt in day.halts for call in halt.calls}
        for call in day.calls:
            stop, _ = told.get((call.order.id, call.visit.action), (None, None))
            if stop is not None and not (call in halts and directory.stands_at(halts[call], stop)):
                what = f"{call.name} has been told to meet the vehicle at {stop.name or 'another place'}"
                yield day.breaks("meeting_point_moved", what, call.order)


def split_excused(violations: list[Violation], begun: dict[Day, Begun]) -> tuple[list[Violation], list[Violation]]:
    """Those that count, and those that cannot be helped."""
    excuses = {(day.index, each.rule, each.order) for day, found in begun.items() for each in found.state.excused}
    excused = [each for each in violations if (each.route, each.rule, each.customer) in excuses]
    return [each for each in violations if each not in excused], excused
