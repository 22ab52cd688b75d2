"""Small changes to one route that keep its sorties attached to the right stops."""

from collections.abc import Collection
from typing import TypeVar

from coroute.model.fleet import Vehicle
from coroute.model.places import Spot
from coroute.model.plan import Route, Sortie, Stop, Visit
from coroute.model.scenario import Scenario

_Holder = TypeVar("_Holder", Stop, Sortie)


def stop_at(scenario: Scenario, spot: Spot, visits: Collection[Visit] = ()) -> Stop:
    return Stop(**scenario.map.position(spot), node=spot.node, visits=list(visits))


def empty_route(scenario: Scenario, vehicle: Vehicle, unit: int) -> Route:
    depots = {depot.id: depot.spot for depot in scenario.depots}
    stops = [stop_at(scenario, depots[name]) for name in (vehicle.start, vehicle.end) if name is not None]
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


def without_customers(route: Route, customer_ids: Collection[str]) -> Route:
    """The route without these visits. Every stop and sortie keeps its index until `tidy`."""

    def kept(holder: _Holder) -> _Holder:
        visits = [visit for visit in holder.visits if visit.id not in customer_ids]
        return holder if len(visits) == len(holder.visits) else holder.model_copy(update={"visits": visits})

    stops, sorties = [kept(stop) for stop in route.stops], [kept(sortie) for sortie in route.sorties]
    return route.model_copy(update={"stops": stops, "sorties": sorties})


def tidy(scenario: Scenario, vehicle: Vehicle, route: Route) -> Route:
    """Drop the sorties and stops that serve nobody. On streets, a stop stays if helpers leave or rejoin there."""
    sorties = [sortie for sortie in route.sorties if sortie.visits]
    on_streets = scenario.map.kind == "streets"
    rendezvous = {index for sortie in sorties for index in (sortie.launch_stop, sortie.recover_stop) if on_streets}
    stops = list(route.stops)
    for index in range(len(stops) - (1 if vehicle.end is None else 2), 0, -1):
        if not stops[index].visits and index not in rendezvous:
            del stops[index]
            sorties = [_shifted(_unordered_at(sortie, index), index, -1) for sortie in sorties]
    return route.model_copy(update={"stops": stops, "sorties": sorties})


def _shifted(sortie: Sortie, first: int, step: int) -> Sortie:
    ends = {"launch_stop": sortie.launch_stop, "recover_stop": sortie.recover_stop}
    return sortie.model_copy(update={name: index + step for name, index in ends.items() if index >= first})


def _unordered_at(sortie: Sortie, index: int) -> Sortie:
    """A turn or a time means nothing at another stop, which then falls back to the usual order."""
    fields = ("launch_turn", "leave") * (sortie.launch_stop == index)
    fields += ("recover_turn", "back") * (sortie.recover_stop == index)
    return sortie.model_copy(update=dict.fromkeys(fields))
