"""Rules for hubs, and for helpers that change vehicle."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from coroute.checker.day import Day, Handling
from coroute.checker.handovers.journeys import Transfer, seat_of
from coroute.checker.report import Violation
from coroute.checker.tolerance import falls_short
from coroute.model.scenario import Modes


def hand_over_violations(modes: Modes, days: list[Day], transfers: list[Transfer]) -> Iterator[Violation]:
    for day in days:
        yield from _hub_calls(day)
        yield from _seats(day)
        for trip in (trip for trip in day.trips if trip.host):
            if not trip.helper.any_vehicle:
                yield day.trip_breaks(trip, "other_vehicle", "it may rejoin only the vehicle that it left")
            elif not modes.hand_over:
                yield day.trip_breaks(trip, "mode_off", "it rejoins another vehicle, but hand-overs are switched off")
    for (day, halt, call), collect in transfers:
        if not modes.hand_over:
            yield day.breaks("mode_off", f"{call.name} changes vehicle, but hand-overs are switched off", call.order)
        if call.hub and not call.hub.holds and collect.day is day:
            what = f"it leaves {call.name} at {halt.label}, which holds no loads, and comes back for it"
            yield day.breaks("hub_holds_nothing", what, call.order)


def _hub_calls(day: Day) -> Iterator[Violation]:
    stays = Counter[str]()
    for _, halts in groupby(day.halts, key=lambda halt: halt.kerb):
        calls = [(halt, call) for halt in halts for call in halt.calls if call.visit.at_hub]
        stays.update({call.hub.name or call.hub.id for _, call in calls if call.hub and call.hub.once_per_vehicle})
        for halt, call in calls:
            if call.hub is None:
                yield day.breaks(
                    "not_a_hub", f"{call.name} changes vehicle at {halt.label}, which is no hub", call.order
                )
            if falls_short(call.visit.share):
                yield day.breaks("not_splittable", f"only the whole of {call.name} may change vehicle", call.order)
    for name, count in stays.items():
        if count > 1:
            yield day.breaks("hub_calls", f"it calls {count} times at {name}, which allows each vehicle one call")


def _seats(day: Day) -> Iterator[Violation]:
    """A seat is free if the vehicle starts without a helper in it, or that helper has left for another vehicle."""
    free: dict[tuple[str, int], bool] = {}
    for task in (task for task in day.tasks if isinstance(task, Handling) and task.trip.host):
        name, number = seat = seat_of(task)
        was_free = free.get(seat, day.vehicle.carries.get(name, 0) < number <= day.vehicle.seats_for(name))
        if task.action == "recover" and not was_free:
            what = f"{task.trip.person.label} rejoins it at {task.trip.recovery.label}, but seat {number} is not free"
            yield day.breaks("no_seat", what)
        free[seat] = task.action == "launch"
