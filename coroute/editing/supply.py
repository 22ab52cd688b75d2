"""Brings a parcel to a vehicle that is based at a hub, and so has none of its own."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from coroute.editing.partners import owner_of, reattached
from coroute.editing.routes import LAST_TURN, empty_route, insert_stop, replace_stop, stop_at
from coroute.model.places import Spot
from coroute.model.plan import Pause, Route, Sortie, Stop, Visit
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

_Task = TypeVar("_Task", Visit, Pause, Sortie)


class Supply:
    def __init__(self, scenario: Scenario, customer_id: str) -> None:
        self._scenario, self._id = scenario, customer_id
        self._stocked = {each.id: each for each in scenario.vehicles if scenario.has_stock(each)}
        self._ground = ground_for(scenario)
        self._hubs = set(self._kerbs([hub.spot for hub in scenario.hubs]))

    def options(self, routes: Sequence[Route], index: int) -> Iterator[list[Route]]:
        """The routes with the parcel dropped at the last hub that route `index` passes before it serves the customer.

        Vehicles that call at that hub anyway come first.
        """
        route = routes[index]
        starts = [at for at, stop in enumerate(route.stops) if any(visit.id == self._id for visit in stop.visits)]
        starts += [each.launch_stop for each in route.sorties if any(visit.id == self._id for visit in each.visits)]
        kerbs = self._kerbs([stop.spot for stop in route.stops[: starts[0] + 1]])
        at = max((at for at, kerb in enumerate(kerbs) if kerb in self._hubs), default=0)
        collecting = [
            *routes[:index],
            self._with(route, at, Visit(id=self._id, action="collect")),
            *routes[index + 1 :],
        ]
        for giver in self._givers(routes, route.stops[at], kerbs[at]):
            changed = [giver if owner_of(each) == owner_of(giver) else each for each in collecting]
            is_new = all(owner_of(each) != owner_of(giver) for each in routes)
            yield reattached(collecting, changed + [giver] * is_new)

    def _givers(self, routes: Sequence[Route], hub: Stop, kerb: Spot) -> Iterator[Route]:
        drop = Visit(id=self._id, action="drop")
        running = [route for route in routes if route.vehicle in self._stocked]
        for route in running:
            for at, each in enumerate(self._kerbs([stop.spot for stop in route.stops])):
                if each == kerb:
                    yield self._with(route, at, drop)
        taken = set(map(owner_of, routes))
        for vehicle in self._stocked.values():
            if unit := next((unit for unit in range(1, vehicle.count + 1) if (vehicle.id, unit) not in taken), None):
                running.append(empty_route(self._scenario, vehicle, unit))
        for route in running:
            yield insert_stop(route, 1, stop_at(self._scenario, hub.spot, [drop]))

    def _kerbs(self, spots: list[Spot]) -> list[Spot]:
        return [kerb.spot for kerb in self._ground.kerbs(spots)]

    @staticmethod
    def _with(route: Route, at: int, visit: Visit) -> Route:
        """Ahead of all else at the stop, where the other tasks keep their order."""
        stop = route.stops[at]
        visits = [visit.model_copy(update={"turn": 0}), *(_later(each, "turn") for each in stop.visits)]
        pauses = [_later(each, "turn") for each in stop.pauses]
        sorties = [_later(each, "launch_turn") if each.launch_stop == at else each for each in route.sorties]
        sorties = [
            _later(each, "recover_turn") if each.recover_stop == at and not each.rejoins else each for each in sorties
        ]
        route = route.model_copy(update={"sorties": sorties})
        return replace_stop(route, at, stop.model_copy(update={"visits": visits, "pauses": pauses}))


def _later(task: _Task, field: str) -> _Task:
    """One turn later. A new task has none yet, and comes last."""
    turn = getattr(task, field)
    return task.model_copy(update={field: LAST_TURN if turn is None else turn + 1})
