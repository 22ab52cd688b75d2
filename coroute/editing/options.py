"""The ways in which a customer can join a route, and the choice among them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from coroute.editing.routes import add_sortie, add_visit, insert_stop, replace_sortie, replace_stop, stop_at
from coroute.editing.trials import Score, Trials
from coroute.model.fleet import DRIVER, Helper
from coroute.model.places import Customer, Spot
from coroute.model.plan import Mode, Route, Sortie, Visit
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
from coroute.travel.ground import Mover

_MOST_STOPS_PASSED = 3  # by the vehicle, during a new sortie
# The nearest options are always timed; farther ones only while all break a rule, and up to a budget of work.
_ALWAYS_TRIED = 12
_MOST_SORTIES_TRIED = 30


@dataclass(frozen=True)
class Way:
    """How a customer is served."""

    mode: Mode
    helper: str | None = None  # a helper's id or "driver", for a sortie


DOOR = Way("door")
MEET = Way("meet")


class _Option(NamedTuple):
    nearness_km: float  # decides only the order of trying
    stop: int
    build: Callable[[], Route]


def ways_to_serve(scenario: Scenario, vehicle_id: str, order_id: str | None = None) -> list[Way]:
    """The ways that are switched on for this type of vehicle. A shipment is moved from door to door."""
    if any(shipment.id == order_id for shipment in scenario.shipments):
        return [DOOR]
    crew = [helper for each in scenario.vehicles if each.id == vehicle_id for helper, _ in scenario.crew(each)]
    sorties = [Way("driver" if helper.id == DRIVER else helper.kind, helper.id) for helper in crew]
    return [DOOR, *[MEET] * scenario.modes.meet, *sorties]


@dataclass
class Insertion:
    """A customer who is to join a route that does not visit them."""

    scenario: Scenario
    trials: Trials
    customer: Customer

    def __post_init__(self) -> None:
        self.vehicle, self.route = self.trials.vehicle, self.trials.route
        self._ground = ground_for(self.scenario)
        spots = [self.customer.spot, *(stop.spot for stop in self.route.stops)]
        self._door, *self._kerbs = (kerb.spot for kerb in self._ground.kerbs(spots))
        self._visit = Visit(id=self.customer.id)

    def best(self, way: Way, stop: int | None) -> Route | None:
        """The route that breaks the fewest rules, and then does best on the objective. `None` if there is no option."""
        options = [option for option in self._options(way) if stop in (None, option.stop)]
        options.sort(key=lambda option: option.nearness_km)
        best: tuple[Score, Route] | None = None
        most = min(self.trials.budget, _MOST_SORTIES_TRIED if way.helper else len(options))
        for tried, option in enumerate(options[: max(_ALWAYS_TRIED, most)]):
            if best is not None and tried >= _ALWAYS_TRIED and best[0].violations == 0:
                break
            route = option.build()
            score = self.trials.score(route)
            if best is None or score < best[0]:
                best = score, route
        return best[1] if best else None

    def _options(self, way: Way) -> Iterator[_Option]:
        if way == DOOR:
            yield from self._at_door()
        elif way == MEET:
            yield from self._at_stops()
        for helper, count in self.scenario.crew(self.vehicle):
            if helper.id == way.helper:
                yield from self._on_existing_sorties(helper)
                yield from self._on_new_sorties(helper, count)

    def _km_to(self, mover: Mover, spots: Sequence[Spot]) -> list[float]:
        origin = self._door if mover is self.vehicle else self.customer.spot
        return self._ground.table(mover, [origin], spots).km[0].tolist() if spots else []

    def _at_door(self) -> Iterator[_Option]:
        km = self._km_to(self.vehicle, self._kerbs)
        new_stop = stop_at(self.scenario, self.customer.spot, [self._visit])
        for after in range(len(km) - (self.vehicle.end is not None)):
            if self._kerbs[after] == self._door:
                yield _Option(0.0, after, partial(self._joined, after))
            else:
                yield _Option(min(km[after : after + 2]), after, partial(insert_stop, self.route, after + 1, new_stop))

    def _at_stops(self) -> Iterator[_Option]:
        for index, km in enumerate(self._km_to("customer", self._kerbs)):
            if self._kerbs[index] != self._door:
                yield _Option(km, index, partial(self._joined, index))

    def _joined(self, index: int) -> Route:
        stop = self.route.stops[index]
        return replace_stop(self.route, index, add_visit(stop, len(stop.visits), self._visit))

    def _on_existing_sorties(self, helper: Helper) -> Iterator[_Option]:
        homes = {customer.id: customer.spot for customer in self.scenario.customers}
        for index, sortie in enumerate(self.route.sorties):
            has_room = helper.max_stops is None or len(sortie.visits) < helper.max_stops
            if sortie.helper == helper.id and sortie.visits and has_room:
                km = self._km_to(helper, [homes.get(visit.id, self.customer.spot) for visit in sortie.visits])
                for place in range(len(km) + 1):
                    build = partial(replace_sortie, self.route, index, add_visit(sortie, place, self._visit))
                    yield _Option(min(km[max(0, place - 1) : place + 1]), sortie.launch_stop, build)

    def _on_new_sorties(self, helper: Helper, count: int) -> Iterator[_Option]:
        km = self._km_to(helper, self._kerbs)
        others = [sortie for sortie in self.route.sorties if sortie.helper == helper.id]
        for launch in range(len(km)):
            for recovery in range(
                launch, min(len(km), launch + (1 if helper.id == DRIVER else _MOST_STOPS_PASSED + 2))
            ):
                away = {
                    each.unit
                    for each in others
                    if each.launch_stop < recovery and (each.rejoins or (each.visits and launch < each.recover_stop))
                }
                unit = min(set(range(1, count + 1)) - away, default=1)
                sortie = Sortie(
                    helper=helper.id, unit=unit, launch_stop=launch, recover_stop=recovery, visits=[self._visit]
                )
                yield _Option(km[launch] + km[recovery], launch, partial(add_sortie, self.route, sortie))
