"""Rules for what a vehicle carries: its capacities, its shipments, and the returns that are due."""

from collections.abc import Iterator

from coroute.checker.day import FIRST_LOAD, Day
from coroute.checker.loads import deadlines
from coroute.checker.report import Violation
from coroute.checker.rules.visits import DONE
from coroute.checker.tolerance import exceeds, overloads
from coroute.model.fields import format_clock
from coroute.model.fleet import Helper, Vehicle
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment


def cargo_violations(scenario: Scenario, day: Day) -> Iterator[Violation]:
    yield from _capacities(day)
    yield from _rides(day)
    yield from _returns(day)
    if not scenario.has_stock(day.vehicle):
        yield from _stock(day)


def overload(carrier: Vehicle | Helper, name: str, load: float) -> str | None:
    """In words, that a load in one dimension is too much; `None` if it fits."""
    capacity = carrier.capacity if name == FIRST_LOAD else carrier.capacities.get(name)
    if not overloads(load, capacity):
        return None
    dimension = "" if name == FIRST_LOAD else f" ({name})"
    return f"its load{dimension} of {load:.10g} is over its capacity of {capacity:.10g}"


def _capacities(day: Day) -> Iterator[Violation]:
    for name, cargo in day.cargo.items():
        peak = max(cargo.at_start, max(cargo.after.values(), default=0.0))
        if not (what := overload(day.vehicle, name, peak)):
            continue
        if overloads(peak, cargo.at_start):
            halt = next(halt for halt in day.halts for task in halt.tasks if cargo.after[task] == peak)
            what = f"at {halt.label} {what}"
        yield day.breaks("capacity", what)


def _rides(day: Day) -> Iterator[Violation]:
    ends = [(halt, call) for halt in day.halts for call in halt.calls if call.visit.action]
    put_down = {call.boarding for call in day.calls}
    stranded = {call.order.id for _, call in ends if not (call.boards or call.boarding or call.from_depot)}
    for halt, call in ends:
        order, done = call.order, f"{call.name} is {DONE[call.visit.action]} at {halt.label}"
        if call.origin is not None and isinstance(order, Shipment):
            if exceeds(ride_min := call.start - call.origin.end, order.max_ride_min):
                what = f"rides {ride_min:.5g} min to {halt.label}, over the limit of {order.max_ride_min:g} min"
                yield day.breaks("ride_time", f"{call.name} {what}", order)
        elif not (call.boards or call.boarding or call.from_depot):
            yield day.breaks("not_aboard", f"{done}, but is not aboard", order)
        elif call.boards and call not in put_down and order.id not in stranded:
            yield day.breaks("not_delivered", f"{done}, but this vehicle does not deliver it", order)


def _stock(day: Day) -> Iterator[Violation]:
    for call in day.loaded:
        if any(call.delivers(name) for name in day.cargo):
            what = f"it starts at a hub, and does not collect the parcel for {call.name} at one"
            yield day.breaks("not_aboard", what, call.order)


def _returns(day: Day) -> Iterator[Violation]:
    for call, due, reload in deadlines(day):
        if exceeds(back := reload.start if reload else day.end, due):
            what = f"what it takes from {call.name} is due at {format_clock(due)}, and {back - due:.4g} min late"
            yield day.breaks("returns_due", what, call.order)
