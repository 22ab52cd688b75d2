"""Rules for a vehicle, its stops and its visits."""

from collections.abc import Iterator
from itertools import groupby

from coroute.checker.day import Call, Day, Halt, Handling
from coroute.checker.lookup import Directory
from coroute.checker.report import Violation
from coroute.checker.rules.visits import visit_violations
from coroute.checker.tolerance import exceeds
from coroute.model.fields import format_clock

_BARRIERS = {
    "off_map": "it lies outside the map",
    "cut_off": "its street is cut off from the others",
    "far_from_street": "it is too far from any street",
    "no_stopping": "stopping is not allowed there",
}


def route_violations(directory: Directory, day: Day) -> Iterator[Violation]:
    yield from _ends(directory, day)
    yield from _vehicle_limits(directory, day)
    for halt in day.halts:
        yield from _stopping(directory, day, halt)
        for call in halt.calls:
            yield from visit_violations(day, call, day.vehicle)
            yield from _walk(directory, day, halt, call)


def _ends(directory: Directory, day: Day) -> Iterator[Violation]:
    start = directory.bases[day.vehicle.start]
    if day.halts[0].kerb != directory.kerb(start).spot:
        yield day.breaks("route_start", f"the first stop must be the depot {start.name or start.id}")
    if day.vehicle.end is not None:
        end = directory.bases[day.vehicle.end]
        if len(day.halts) < 2 or day.halts[-1].kerb != directory.kerb(end).spot:
            yield day.breaks("route_end", f"the route must end with a stop at the depot {end.name or end.id}")


def _vehicle_limits(directory: Directory, day: Day) -> Iterator[Violation]:
    vehicle = day.vehicle
    if vehicle.shift is not None and exceeds(day.end, vehicle.shift[1]):
        what = (
            f"it finishes at {format_clock(day.end)}, {day.end - vehicle.shift[1]:.4g} min after its shift ends "
            f"at {format_clock(vehicle.shift[1])}"
        )
        yield day.breaks("shift", what)
    if exceeds(day.duration_min, vehicle.max_route_min):
        what = f"its day takes {day.duration_min:.5g} min, over the limit of {vehicle.max_route_min:g} min"
        yield day.breaks("route_duration", what)
    if exceeds(day.km, vehicle.max_route_km):
        yield day.breaks("route_km", f"it drives {day.km:.5g} km, over the limit of {vehicle.max_route_km:g} km")
    if vehicle.max_stops is not None:
        kerbs = [kerb for kerb, _ in groupby(halt.kerb for halt in day.halts)]
        stops = sum(kerb not in directory.depot_at for kerb in kerbs[kerbs[0] in directory.hub_at :])
        if stops > vehicle.max_stops:
            yield day.breaks("route_stops", f"its number of stops is {stops}, over the limit of {vehicle.max_stops}")


def _stopping(directory: Directory, day: Day, halt: Halt) -> Iterator[Violation]:
    if barrier := directory.kerb(halt.stop).barrier:
        yield day.breaks("no_stopping", f"it cannot stop at {halt.label}: {_BARRIERS[barrier]}")
    elif directory.scenario.map.kind != "streets" and not halt.at_depot and halt.kerb not in directory.hub_at:
        if directory.is_settled(day, halt):
            return
        if halt.kerb not in directory.name_at:
            yield day.breaks("stop_place", f"{halt.label} is neither a depot nor a customer's place")
        elif not halt.stop.visits and not _serves_passenger(halt):
            yield day.breaks("idle_stop", f"the driver serves nobody at {halt.label}, which only street maps allow")


def _serves_passenger(halt: Halt) -> bool:
    """Whether a helper who may change vehicle is set down or fetched here, at a customer of its own."""
    trips = [task.trip for task in halt.tasks if isinstance(task, Handling) and task.trip.helper.any_vehicle]
    return any(call.place.spot == halt.kerb for trip in trips for call in trip.calls)


def _walk(directory: Directory, day: Day, halt: Halt, call: Call) -> Iterator[Violation]:
    if not exceeds(call.walk_km, 0):
        return
    customer = call.order
    way = "from" if call.visit.action == "deliver" else "to"
    walks = f"{call.name} walks {call.walk_km * 1000:.0f} m {way} {halt.label}"
    if not directory.scenario.modes.meet:
        yield day.breaks("mode_off", f"{walks}, but meeting points are switched off", customer)
    if customer.max_walk_m is not None and exceeds(call.walk_km, customer.max_walk_m / 1000):
        yield day.breaks("walk_limit", f"{walks}, over the limit of {customer.max_walk_m:g} m", customer)
