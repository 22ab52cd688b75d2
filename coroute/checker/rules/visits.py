"""Rules for a visit, whoever makes it."""

from collections.abc import Iterator

from coroute.checker.day import Call, Day
from coroute.checker.report import Violation
from coroute.checker.tolerance import exceeds, falls_short
from coroute.model.fields import format_clock
from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Customer

DONE = {None: "served", "pickup": "picked up", "deliver": "delivered", "drop": "dropped", "collect": "collected"}


def visit_violations(day: Day, call: Call, server: Vehicle | Helper) -> Iterator[Violation]:
    order = call.order
    if call.visit.at_hub and isinstance(order, Customer):
        return  # any vehicle may bring a parcel part of the way
    if call.place.window is not None or call.visit.window:
        yield from _punctuality(day, call)
    if order.served_by is not None and server.id not in order.served_by:
        allowed = " or ".join(order.served_by) or "nobody"
        yield day.breaks("served_by", f"{call.name} may be served by {allowed}, not by {server.id}", order)
    if order.skills and (lacking := [f'"{skill}"' for skill in order.skills if skill not in server.skills]):
        yield day.breaks("skills", f"{call.name} needs {' and '.join(lacking)}, which {server.id} lacks", order)
    if (
        falls_short(call.visit.share)
        and not call.visit.at_hub
        and not (isinstance(order, Customer) and order.splittable)
    ):
        what = f"{call.name} gets {call.visit.share * 100:.4g}% of its order, which may not be split"
        yield day.breaks("not_splittable", what, order)


def _punctuality(day: Day, call: Call) -> Iterator[Violation]:
    place, windows = call.place, call.place.windows
    if call.visit.window and call.visit.window >= len(windows):
        what = f"the visit to {call.name} names window {call.visit.window}, counting from 0, but it has {len(windows)}"
        yield day.breaks("unknown_window", what, call.order)
    if not call.late_min:
        return
    closes = windows[call.window][1]
    what = (
        f"{call.name} is {DONE[call.visit.action]} at {format_clock(call.start)}, {call.late_min:.4g} min after "
        f"the window closes at {format_clock(closes)}"
    )
    if place.late_cost_per_hour is None:
        yield day.breaks("window", what, call.order)
    elif place.max_late_min is not None and exceeds(call.start, closes + place.max_late_min):
        yield day.breaks("too_late", f"{what}, over the limit of {place.max_late_min:g} min", call.order)
