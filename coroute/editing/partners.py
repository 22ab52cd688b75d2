"""Routes that trade loads or helpers, and what an edit of one means for the others."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from coroute.model.places import Spot
from coroute.model.plan import Route, Seat, Sortie
from coroute.model.scenario import Assignment

Owner = tuple[str, int]
"""A vehicle type's id and a unit."""


def owner_of(part: Route | Seat | Assignment) -> Owner:
    return part.vehicle, part.unit


def trading_with(routes: Sequence[Route], owners: Iterable[Owner]) -> set[Owner]:
    """These vehicles and all that trade with them, at first hand or through others."""
    ties = {owner_of(route): _ties(route) for route in routes}
    found = set(owners)
    while True:
        held = set[object]().union(*(ties.get(owner, {owner}) for owner in found))
        if not (more := {owner for owner, own in ties.items() if own & held} - found):
            return found
        found |= more


def _ties(route: Route) -> set[object]:
    """Two routes trade if they have one of these in common."""
    hosts = (owner_of(sortie.rejoins) for sortie in route.sorties if sortie.rejoins)
    return {owner_of(route), *hosts, *(visit.id for visit in route.visits if visit.at_hub)}


def guests_of(routes: Iterable[Route], host: Route) -> list[Sortie]:
    """The other vehicles' sorties that end at this one."""
    sorties = (sortie for route in routes for sortie in route.sorties)
    return [sortie for sortie in sorties if sortie.rejoins and owner_of(sortie.rejoins) == owner_of(host)]


def guest_places(routes: Iterable[Route], host: Route) -> set[Spot]:
    stops = {sortie.recover_stop for sortie in guests_of(routes, host)}
    return {stop.spot for index, stop in enumerate(host.stops) if index in stops}


def without_idle_crossings(routes: Sequence[Route]) -> list[Route]:
    """A helper with nobody left to serve stays aboard, unless the other vehicle needs it or its seat is promised."""
    routes = list(routes)

    def is_idle(route: Route, sortie: Sortie) -> bool:
        if sortie.rejoins is None or sortie.visits:
            return False
        seat, hosts = sortie.rejoins, [each for each in routes if owner_of(each) == owner_of(sortie.rejoins)]
        works_on = any(
            (each.helper, each.unit) == (sortie.helper, seat.seat) and each.launch_stop >= sortie.recover_stop
            for host in hosts
            for each in host.sorties
            if each.visits or each.rejoins
        )
        makes_room = any(
            each.rejoins
            and (each.helper, each.rejoins.seat) == (sortie.helper, sortie.unit)
            and each.recover_stop >= sortie.launch_stop
            for each in guests_of(routes, route)
        )
        return not works_on and not makes_room

    while idle := [(at, each) for at, route in enumerate(routes) for each in route.sorties if is_idle(route, each)]:
        at, sortie = idle[0]
        routes[at] = routes[at].model_copy(
            update={"sorties": [each for each in routes[at].sorties if each is not sortie]}
        )
    return routes


def reattached(before: Sequence[Route], after: Sequence[Route]) -> list[Route]:
    """Stops were added or removed. Each helper from another vehicle keeps its stop, or else takes the one before."""
    old, new = ({owner_of(route): route for route in routes} for routes in (before, after))

    def follow(sortie: Sortie) -> Sortie:
        host = sortie.rejoins and owner_of(sortie.rejoins)
        if host is None or host not in old or host not in new or old[host].stops is new[host].stops:
            return sortie
        places = _new_indices(old[host], new[host])
        if sortie.recover_stop in places:
            return sortie.model_copy(update={"recover_stop": places[sortie.recover_stop]})
        earlier = max((index for was, index in places.items() if was < sortie.recover_stop), default=0)
        return sortie.model_copy(update={"recover_stop": earlier, "recover_turn": None, "back": None})

    return [route.model_copy(update={"sorties": [follow(sortie) for sortie in route.sorties]}) for route in after]


def _new_indices(old: Route, new: Route) -> dict[int, int]:
    """Stops are told apart by their place and their time, which only a new one lacks."""
    was, now = ([(stop.spot, stop.arrive) for stop in route.stops] for route in (old, new))
    blocks = SequenceMatcher(None, was, now, autojunk=False).get_matching_blocks()
    return {block.a + step: block.b + step for block in blocks for step in range(block.size)}
