"""Rules for helpers, and for drivers on foot."""

from collections import defaultdict
from collections.abc import Iterator

from coroute.checker.battery import flight_wh, hover_wh_per_min
from coroute.checker.day import Day, Handling, Person, Trip
from coroute.checker.handovers.journeys import seat_of
from coroute.checker.report import Violation
from coroute.checker.rules.cargo import overload
from coroute.checker.rules.visits import visit_violations
from coroute.checker.timing.schedule import span_limits
from coroute.checker.tolerance import exceeds
from coroute.model.scenario import Modes


def sortie_violations(modes: Modes, day: Day) -> Iterator[Violation]:
    for trip in day.trips:
        yield from _rendezvous(day, trip)
        yield from _size_limits(day, trip)
        yield from _time_limits(day, trip)
        for call in trip.calls:
            yield from visit_violations(day, call, trip.helper)
    yield from _double_launches(day)
    for trip in {trip.person: trip for trip in reversed(day.trips) if trip.person.route == day.index}.values():
        yield from _availability(modes, day, trip)


def daily_violations(days: list[Day]) -> Iterator[Violation]:
    """A helper's limits hold over all the vehicles that it works from."""
    by_person: defaultdict[Person, list[Trip]] = defaultdict(list)
    for trip in (trip for day in days for trip in day.trips):
        by_person[trip.person].append(trip)
    by_index = {day.index: day for day in days}
    for person, trips in by_person.items():
        yield from _daily_limits(by_index[person.route], trips)


def _availability(modes: Modes, day: Day, trip: Trip) -> Iterator[Violation]:
    vehicle = day.vehicle
    carried = int(vehicle.driver_walk is not None) if trip.by_driver else vehicle.carries.get(trip.helper.id, 0)
    if trip.by_driver and not carried:
        yield day.trip_breaks(trip, "not_carried", "this vehicle's driver does not walk")
    elif trip.person.unit > carried:
        what = f"there is no {trip.helper.id} {trip.sortie.unit}, as the vehicle carries {carried or 'none'}"
        yield day.trip_breaks(trip, "not_carried", what)
    if not getattr(modes, trip.mode):
        what = "loops on foot" if trip.by_driver else f"{trip.mode}s"
        yield day.trip_breaks(trip, "mode_off", f"{what} are switched off")


def _rendezvous(day: Day, trip: Trip) -> Iterator[Violation]:
    launch, recovery = trip.launch, trip.recovery
    if trip.by_driver and not trip.is_loop:
        yield day.trip_breaks(trip, "loop_stop", f"a loop must end at the parked vehicle, not at {recovery.label}")
    if not trip.helper.same_stop_return and launch.kerb == recovery.kerb:
        yield day.trip_breaks(trip, "same_stop_return", "it may not rejoin where it left")
    if not trip.helper.from_depot and (launch.at_depot or recovery.at_depot):
        yield day.trip_breaks(trip, "from_depot", "it may not leave or rejoin at a depot")


def _size_limits(day: Day, trip: Trip) -> Iterator[Violation]:
    helper = trip.helper
    for name in day.cargo:
        loads = trip.loads(name)
        if what := overload(helper, name, peak := max(loads)):
            where = f"after {trip.calls[leg - 1].name} " if (leg := loads.index(peak)) else ""
            yield day.trip_breaks(trip, "sortie_capacity", where + what)
    if helper.max_stops is not None and len(trip.calls) > helper.max_stops:
        what = f"its number of customers is {len(trip.calls)}, over the limit of {helper.max_stops}"
        yield day.trip_breaks(trip, "sortie_customers", what)
    if exceeds(trip.km, helper.range_km):
        yield day.trip_breaks(trip, "range", f"it covers {trip.km:.5g} km, over its range of {helper.range_km:g} km")


def _time_limits(day: Day, trip: Trip) -> Iterator[Violation]:
    helper = trip.helper
    broken = {rule for rule, limit in span_limits(trip).items() if exceeds(trip.span_min, limit)}
    rejoin = f"to rejoin at {trip.recovery.label}"
    if "sortie_duration" in broken:
        what = f"it takes {trip.span_min:.5g} min {rejoin}, over the limit of {helper.max_sortie_min:g} min"
        yield day.trip_breaks(trip, "sortie_duration", what)
    if "sortie_wait" in broken:
        what = f"it waits {trip.wait_min:.5g} min {rejoin}, over the limit of {helper.max_wait_min:g} min"
        yield day.trip_breaks(trip, "sortie_wait", what)
    if "battery" in broken and helper.battery is not None:
        needed_wh = flight_wh(trip, helper.battery) + trip.wait_min * hover_wh_per_min(helper.battery)
        what = f"it needs {needed_wh:.5g} Wh {rejoin}, and its battery holds {helper.battery.capacity_wh:g} Wh"
        yield day.trip_breaks(trip, "battery", what)


def _daily_limits(day: Day, trips: list[Trip]) -> Iterator[Violation]:
    helper, label = trips[0].helper, trips[0].person.label.removeprefix(f"{day.label} · ")
    km = sum(trip.km for trip in trips)
    if exceeds(km, helper.max_km_per_day):
        what = f"{label} covers {km:.5g} km in the day, over the limit of {helper.max_km_per_day:g} km"
        yield day.breaks("km_per_day", what)
    if helper.max_sorties_per_day is not None and len(trips) > helper.max_sorties_per_day:
        what = f"the number of sorties by {label} is {len(trips)}, over the limit of {helper.max_sorties_per_day}"
        yield day.breaks("sorties_per_day", what)


def _double_launches(day: Day) -> Iterator[Violation]:
    out: defaultdict[tuple[str, int], int] = defaultdict(int)
    for task in (task for task in day.tasks if isinstance(task, Handling)):
        if task.action == "launch" and out[seat_of(task)] > 0:
            yield day.trip_breaks(task.trip, "helper_away", "it is still out on another sortie")
        out[seat_of(task)] = max(0, out[seat_of(task)] + (1 if task.action == "launch" else -1))
