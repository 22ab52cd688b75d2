"""Finds the legs that stand for an earlier plan's hand-overs, so that a search can go on from them."""

from collections import defaultdict
from math import inf
from typing import NamedTuple

from coroute.model.plan import Route, Visit
from coroute.solving.arrays.translation import Translation
from engine.problem import NO_DOOR, Problem


class _Ride(NamedTuple):
    """What one vehicle does with an order, in order: each visit with the engine's place of its stop, if it has one."""

    visits: list[tuple[Visit, int | None]]


def legs_of(
    translation: Translation, problem: Problem, routes: list[tuple[Route, list[int | None]]]
) -> dict[int, int | None]:
    """The customer for each visit to an order that changes vehicle, by `id(visit)`. None if it no longer can.

    Each route comes with the engine's places of its stops.
    """
    changing = {visit.id for route, _ in routes for visit in route.visits if visit.at_hub}
    found: dict[int, int | None] = {
        id(visit): None for route, _ in routes for visit in route.visits if visit.id in changing
    }
    if not changing or not problem.rules["handing"]:
        return found
    rides: defaultdict[str, list[_Ride]] = defaultdict(list)
    for route, places in routes:
        open_rides: dict[str, _Ride] = {}
        for stop, place in zip(route.stops, places, strict=True):
            for visit in sorted((each for each in stop.visits if each.id in changing), key=lambda each: each.turn or 0):
                if visit.id not in open_rides:
                    open_rides[visit.id] = _Ride([])
                    rides[visit.id].append(open_rides[visit.id])
                open_rides[visit.id].visits.append((visit, place))
                if visit.action not in ("pickup", "collect"):
                    del open_rides[visit.id]
    for lead, call in enumerate(translation.calls):
        if call.order.id in rides and problem.relays["hubs"][lead]:
            found |= _match(translation, problem, lead, rides[call.order.id])
    return found


def _match(translation: Translation, problem: Problem, lead: int, rides: list[_Ride]) -> dict[int, int]:
    """All of an order's visits, or none if they do not make one journey that the legs can stand for."""
    rides.sort(
        key=lambda ride: (
            ride.visits[0][0].action == "collect",
            ride.visits[-1][0].action != "drop",
            ride.visits[0][0].start or 0,
        )
    )
    visits = [entry for ride in rides for entry in ride.visits]
    first, end = (int(problem.relays[name][lead]) for name in ("first", "end"))
    customers = [*range(first, min(end - 2, first + len(visits) - 2)), end - 2, end - 1]
    actions = [translation.legs[customer - len(translation.calls)].action for customer in customers]
    if actions != [visit.action for visit, _ in visits]:
        return {}
    for rank, (visit, place) in enumerate(visits):
        if visit.at_hub:
            is_sound = place in problem.hubs["place"] and (visit.action == "drop" or place == visits[rank - 1][1])
        else:
            may_walk = problem.rules["meeting"] and place is not None and problem.walks[customers[rank], place] < inf
            is_sound = may_walk or problem.customers["door"][customers[rank]] != NO_DOOR
        if not is_sound:
            return {}
    return {id(visit): customer for (visit, _), customer in zip(visits, customers, strict=True)}
