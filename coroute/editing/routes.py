"""Small changes to one route that keep its sorties attached to the right stops."""

from collections.abc import Callable, Collection
from typing import TypeVar

from coroute.model.fleet import Vehicle
from coroute.model.places import Spot
from coroute.model.plan import Pause, Route, Sortie, Stop, Visit
from coroute.model.scenario import Scenario

_Holder = TypeVar("_Holder", Stop, Sortie)
LAST_TURN = 1_000_000  # the checker numbers the turns afresh


def stop_at(scenario: Scenario, spot: Spot, visits: Collection[Visit] = ()) -> Stop:
    return Stop(**scenario.map.position(spot), node=spot.node, visits=list(visits))


def moved_to(scenario: Scenario, stop: Stop, spot: Spot) -> Stop:
    return stop_at(scenario, spot, stop.visits).model_copy(update={"pauses": stop.pauses})


def empty_route(scenario: Scenario, vehicle: Vehicle, unit: int) -> Route:
    stops = [stop_at(scenario, scenario.bases[name].spot) for name in (vehicle.start, vehicle.end) if name is not None]
    return Route(vehicle=vehicle.id, unit=unit, stops=stops)


def replace_stop(route: Route, index: int, stop: Stop) -> Route:
    return route.model_copy(update={"stops": [*route.stops[:index], stop, *route.stops[index + 1 :]]})


def replace_sortie(route: Route, index: int, sortie: Sortie) -> Route:
    return route.model_copy(update={"sorties": [*route.sorties[:index], sortie, *route.sorties[index + 1 :]]})


def add_sortie(route: Route, sortie: Sortie) -> Route:
    return route.model_copy(update={"sorties": sorted([*route.sorties, sortie], key=lambda each: each.launch_stop)})


def add_visit(holder: _Holder, index: int, visit: Visit) -> _Holder:
    return holder.model_copy(update={"visits": [*holder.visits[:index], visit, *holder.visits[index:]]})


def insert_stop(route: Route, index: int, stop: Stop) -> Route:
    sorties = [_shifted(sortie, index, +1) for sortie in route.sorties]
    return route.model_copy(update={"stops": [*route.stops[:index], stop, *route.stops[index:]], "sorties": sorties})


def add_break(route: Route, stop: int, index: int) -> Route:
    """The driver takes the vehicle's break `index` after all else at this stop."""
    pauses = [*route.stops[stop].pauses, Pause(kind="break", index=index, turn=LAST_TURN + index)]
    return replace_stop(route, stop, route.stops[stop].model_copy(update={"pauses": pauses}))


def without_break(route: Route, index: int) -> Route:
    def kept(stop: Stop) -> Stop:
        pauses = [each for each in stop.pauses if (each.kind, each.index) != ("break", index)]
        return stop.model_copy(update={"pauses": pauses})

    return route.model_copy(update={"stops": [kept(stop) for stop in route.stops]})


def with_visits(route: Route, change: Callable[[Visit], Visit | None]) -> Route:
    """Each visit changed, or removed for `None`. Every stop and sortie keeps its index until `tidy`."""

    def changed(holder: _Holder) -> _Holder:
        return holder.model_copy(update={"visits": list(filter(None, map(change, holder.visits)))})

    stops, sorties = [changed(stop) for stop in route.stops], [changed(sortie) for sortie in route.sorties]
    return route.model_copy(update={"stops": stops, "sorties": sorties})


def without_customers(route: Route, customer_ids: Collection[str]) -> Route:
    return with_visits(route, lambda visit: None if visit.id in customer_ids else visit)


def with_free_windows(route: Route) -> Route:
    """For a route whose times are about to change: each visit may use whichever of its windows then suits."""
    return with_visits(route, lambda visit: visit.model_copy(update={"window": None}))


def tidy(scenario: Scenario, vehicle: Vehicle, route: Route, guests: Collection[Spot] = ()) -> Route:
    """Drop the sorties and stops that serve nobody. A break at such a stop moves to the stop before.

    A stop stays for a reload or a break at a depot, and on streets if helpers leave or rejoin there. `guests` are the
    places where other vehicles' helpers do. A sortie to another vehicle stays, since that one may need the helper.
    """
    sorties = [sortie for sortie in route.sorties if sortie.visits or sortie.rejoins]
    route = route.model_copy(update={"sorties": sorties})
    on_streets = scenario.map.kind == "streets"
    rendezvous = {index for sortie in sorties for index in _own_stops(sortie).values()}
    rendezvous |= {index for index, stop in enumerate(route.stops) if stop.spot in guests}
    depots, hubs = ({base.spot for base in bases} for bases in (scenario.depots, scenario.hubs))
    for index in range(len(route.stops) - (1 if vehicle.end is None else 2), 0, -1):
        stop = route.stops[index]
        at_depot = stop.spot._replace(node=None) in depots
        may_meet = index in rendezvous and (on_streets or stop.spot in hubs)
        if stop.visits or may_meet or any(at_depot or each.kind == "reload" for each in stop.pauses):
            continue
        sorties = [_shifted(_unordered_at(sortie, index), index, -1) for sortie in route.sorties]
        route = route.model_copy(update={"stops": route.stops[:index] + route.stops[index + 1 :], "sorties": sorties})
        for pause in stop.pauses:
            route = add_break(route, index - 1, pause.index)
    return route


def _own_stops(sortie: Sortie) -> dict[str, int]:
    """Those of its fields that index its own route's stops."""
    return {"launch_stop": sortie.launch_stop} | ({} if sortie.rejoins else {"recover_stop": sortie.recover_stop})


def _shifted(sortie: Sortie, first: int, step: int) -> Sortie:
    ends = _own_stops(sortie)
    return sortie.model_copy(update={name: index + step for name, index in ends.items() if index >= first})


def _unordered_at(sortie: Sortie, index: int) -> Sortie:
    """A turn or a time means nothing at another stop, which then falls back to the usual order."""
    fields = ("launch_turn", "leave") * (sortie.launch_stop == index)
    fields += ("recover_turn", "back") * (_own_stops(sortie).get("recover_stop") == index)
    return sortie.model_copy(update=dict.fromkeys(fields))
