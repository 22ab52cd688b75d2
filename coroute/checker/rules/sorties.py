"""Rules for helpers, and for drivers on foot."""

from collections import defaultdict
from collections.abc import Iterator

from coroute.checker.battery import flight_wh, hover_wh_per_min
from coroute.checker.day import Day, Handling, Trip
from coroute.checker.report import Violation
from coroute.checker.rules.cargo import overload
from coroute.checker.rules.visits import visit_violations
from coroute.checker.schedule import span_limits
from coroute.checker.tolerance import exceeds
from coroute.model.scenario import Modes


def sortie_violations(modes: Modes, day: Day) -> Iterator[Violation]:
    by_unit = defaultdict(list)
    for trip in day.trips:
        by_unit[trip.unit].append(trip)
        yield from _rendezvous(day, trip)
        yield from _size_limits(day, trip)
        yield from _time_limits(day, trip)
        for call in trip.calls:
            yield from visit_violations(day, call, trip.helper)
    for trips in by_unit.values():
        yield from _availability(modes, day, trips[0])
        yield from _daily_limits(day, trips)
    yield from _double_launches(day)


def _availability(modes: Modes, day: Day, trip: Trip) -> Iterator[Violation]:
    vehicle = day.vehicle
    carried = int(vehicle.driver_walk is not None) if trip.by_driver else vehicle.carries.get(trip.helper.id, 0)
    if trip.by_driver and not carried:
        yield day.trip_breaks(trip, "not_carried", "this vehicle's driver does not walk")
    elif trip.sortie.unit > carried:
        what = f"there is no {trip.helper.id} {trip.sortie.unit}, as the vehicle carries {carried or 'none'}"
        yield day.trip_breaks(trip, "not_carried", what)
    if not getattr(modes, trip.mode):
        what = "loops on foot" if trip.by_driver else f"{trip.mode}s"
        yield day.trip_breaks(trip, "mode_off", f"{what} are switched off")


def _rendezvous(day: Day, trip: Trip) -> Iterator[Violation]:
    launch, recovery = day.halts[trip.sortie.launch_stop], day.halts[trip.sortie.recover_stop]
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
    rejoin = f"to rejoin at {day.halts[trip.sortie.recover_stop].label}"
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
    helper, label = trips[0].helper, trips[0].label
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
        if task.action == "launch" and out[task.trip.unit]:
            yield day.trip_breaks(task.trip, "helper_away", "it is still out on another sortie")
        out[task.trip.unit] += 1 if task.action == "launch" else -1
