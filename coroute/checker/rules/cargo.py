"""Rules for what a vehicle carries: its capacities, and its shipments."""

from collections.abc import Iterator

from coroute.checker.day import FIRST_LOAD, Day
from coroute.checker.report import Violation
from coroute.checker.tolerance import exceeds, overloads
from coroute.model.fleet import Helper, Vehicle
from coroute.model.shipments import Shipment


def cargo_violations(day: Day) -> Iterator[Violation]:
    yield from _capacities(day)
    yield from _rides(day)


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
    ends = [(halt, call, call.order) for halt in day.halts for call in halt.calls if isinstance(call.order, Shipment)]
    delivered = {call.pickup for _, call, _ in ends}
    stranded = {shipment.id for _, call, shipment in ends if call.visit.action == "deliver" and call.pickup is None}
    for halt, call, shipment in ends:
        name = shipment.name or shipment.id
        if call.pickup is not None:
            if exceeds(ride_min := call.start - call.pickup.end, shipment.max_ride_min):
                what = (
                    f"{name} rides {ride_min:.5g} min to {halt.label}, over the limit of {shipment.max_ride_min:g} min"
                )
                yield day.breaks("ride_time", what, shipment)
        elif call.visit.action == "deliver":
            yield day.breaks("not_aboard", f"{name} is delivered at {halt.label}, but is not aboard", shipment)
        elif call not in delivered and shipment.id not in stranded:
            what = f"{name} is picked up at {halt.label}, but this vehicle does not deliver it"
            yield day.breaks("not_delivered", what, shipment)
