"""Follows each load from vehicle to vehicle, and each helper from seat to seat."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from coroute.checker.day import Call, Day, Halt, Handling, Trip
from coroute.checker.report import Violation


class Stay(NamedTuple):
    """A call, with where it is made."""

    day: Day
    halt: Halt
    call: Call


class Transfer(NamedTuple):
    drop: Stay
    collect: Stay


def follow_loads(days: list[Day]) -> tuple[list[Transfer], list[Violation]]:
    """Pair each drop with the collection that takes the load on, and tell each delivery of its pickup."""
    waiting: defaultdict[str, list[Stay]] = defaultdict(list)
    firsts: list[Call] = []
    stays: dict[Call, Stay] = {}
    put_down: dict[Call, Call] = {}
    for day in days:
        stays |= {call: Stay(day, halt, call) for halt in day.halts for call in halt.calls if call.visit.at_hub}
        for call in day.calls:
            if call.visit.action == "collect":
                waiting[call.order.id].append(stays[call])
            elif call.boarding is not None and call.boarding.visit.action == "collect":
                put_down[call.boarding] = call
            elif call.visit.action is not None and not call.boards:
                firsts.append(call)
    transfers: list[Transfer] = []
    violations: list[Violation] = []
    for first in firsts:
        last: Call | None = first
        while last is not None and last.visit.action == "drop":
            drop = stays[last]
            if (collect := _collection_of(drop, waiting[last.order.id])) is None:
                what = f"{last.name} is dropped at {drop.halt.label}, but no vehicle collects it there"
                violations.append(drop.day.breaks("not_collected", what, last.order))
                break
            transfers.append(Transfer(drop, collect))
            last = put_down.get(collect.call)
        if last is not None and last.visit.action == "deliver":
            last.origin = first.boarding
    for day, halt, call in (stay for left in waiting.values() for stay in left):
        what = f"{call.name} is collected at {halt.label}, but no vehicle brings it there"
        violations.append(day.breaks("not_dropped", what, call.order))
    return transfers, violations


def _collection_of(drop: Stay, waiting: list[Stay]) -> Stay | None:
    """Take it off the list. A load that passes one hub twice is followed by the plan's own times."""
    here = [stay for stay in waiting if stay.halt.kerb == drop.halt.kerb]
    collect = min(here, key=lambda stay: stay.call.visit.start or 0.0, default=None)
    if collect is not None:
        waiting.remove(collect)
    return collect


def follow_helpers(days: list[Day]) -> None:
    """Say who makes each sortie from a seat that a helper of another vehicle has taken."""
    came_by = {trip: guest for day in days if day.guests for trip, guest in _guests_launched(day)}
    for trip in came_by:
        passed = {trip}
        first = trip
        while first in came_by and came_by[first] not in passed:
            passed.add(first := came_by[first])
        trip.person = first.person


def seat_of(task: Handling) -> tuple[str, int]:
    """The seat that the task empties or fills."""
    trip = task.trip
    if task.action == "recover" and trip.sortie.rejoins is not None:
        return trip.helper.id, trip.sortie.rejoins.seat
    return trip.unit


def _guests_launched(day: Day) -> Iterator[tuple[Trip, Trip]]:
    seated: dict[tuple[str, int], Trip] = {}
    for task in (task for task in day.tasks if isinstance(task, Handling)):
        if task.action == "recover" and task.trip.host is not None:
            seated[seat_of(task)] = task.trip
        elif task.action == "launch" and seat_of(task) in seated:
            yield task.trip, seated[seat_of(task)]
