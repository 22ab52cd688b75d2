"""Lists who hands what to whom, where and when."""

from collections.abc import Iterator

from coroute.checker.day import Day
from coroute.checker.handovers.journeys import Stay, Transfer
from coroute.checker.report import HandOver, Side


def hand_overs_of(days: list[Day], transfers: list[Transfer]) -> list[HandOver]:
    return sorted([*map(_of_load, transfers), *_of_helpers(days)], key=lambda each: each.receiver.time)


def _side(stay: Stay) -> Side:
    return Side(stay.day.index, stay.halt.index, stay.day.label, stay.call.start)


def _of_load(transfer: Transfer) -> HandOver:
    _, halt, call = transfer.collect
    sides, hub = (_side(transfer.drop), _side(transfer.collect)), call.hub
    place = (hub.name or hub.id) if hub else halt.name
    meeting = hub is not None and not hub.holds
    return HandOver(*sides, halt.kerb, place, call.name, call.order.id, hub.id if hub else None, meeting=meeting)


def _of_helpers(days: list[Day]) -> Iterator[HandOver]:
    for day in days:
        for trip in day.trips:
            if trip.host is not None:
                giver = Side(day.index, trip.launch.index, day.label, trip.start)
                receiver = Side(trip.host.index, trip.recovery.index, trip.host.label, trip.joins)
                place = trip.recovery
                yield HandOver(giver, receiver, place.kerb, place.name, trip.person.label, sortie=trip.index)
