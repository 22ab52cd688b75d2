"""The two stages of Deng et al.: evolve routes for the vehicles alone, and then each route with its helpers."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from engine.exact.day import Day, Halt, Sortie, Task, Tour
from engine.kernel import Float64Array, Int64Array, Records
from engine.papers import splitting
from engine.papers.evolution import evolve
from engine.papers.splitting import NOBODY, Crew, Fleet, split_into_routes, split_into_sorties


class Share(NamedTuple):
    """One vehicle's customers, in order."""

    unit: int
    calls: Int64Array


class Genetic:
    """The day's calls are customers who stay at their doors."""

    def __init__(self, day: Day, seed: int) -> None:
        self._day, self._fleet, self._dice = day, _fleet(day), np.random.default_rng(seed)
        # Leaving a customer out costs more than a vehicle for them alone.
        longest = [table[np.isfinite(table)].max(initial=0.0) for table in (self._fleet.km, self._fleet.minutes)]
        hours = longest[1] + max(call.opens + call.service_min for call in day.calls)
        dearest = max(
            each.fixed_cost + each.cost_per_km * longest[0] + each.cost_per_min * hours for each in day.vehicles
        )
        self._penalty = 1 + 4 * dearest

    def warm_up(self) -> None:
        """Compile or load the kernels, so that no clock counts that."""
        self._routes(np.zeros((1, 1), np.int64))
        if len(self._fleet.vehicles):
            self._sorties(0, _crew(self._day, None, 0), np.zeros((0, 1), np.int64))

    def first_stage(self) -> Iterator[list[Share]]:
        """The best routes of each generation."""
        everyone = self._dice.permutation(len(self._day.calls))
        everyone = everyone[
            self._fleet.calls["closes"][everyone].argsort(kind="stable")
        ]  # few random orders keep windows
        for order, _ in evolve(everyone, lambda orders: self._routes(orders)[1], self._dice):
            owners = self._routes(order[None])[0][0]
            yield [Share(unit, order[owners == unit]) for unit in np.unique(owners[owners != NOBODY]).tolist()]

    def second_stage(self, share: Share) -> Iterator[Tour]:
        """The best tour of each generation. As in the paper, it uses one type of helper: the best, or none."""
        helpers = self._day.vehicles[self._fleet.vehicles[share.unit]["kind"]].crew
        kinds = [None, *(kind for kind in helpers if not self._day.helpers[kind].is_driver)]
        crews = [_crew(self._day, kind, 0 if kind is None else helpers[kind]) for kind in kinds]

        def costs_of(orders: Int64Array) -> Float64Array:
            return np.min([self._sorties(share.unit, crew, orders)[1] for crew in crews], axis=0)

        for order, _ in evolve(share.calls, costs_of, self._dice):
            splits = [self._sorties(share.unit, crew, order[None]) for crew in crews]
            best = int(np.argmin([costs[0] for _, costs in splits]))
            yield self.tour(Share(share.unit, order), kinds[best], splits[best][0][0].tolist())

    def tour(self, share: Share, helper: int | None = None, riders: list[int] | None = None) -> Tour:
        kind = int(self._fleet.vehicles[share.unit]["kind"])
        vehicle = self._day.vehicles[kind]
        tour = Tour(kind, [Halt(vehicle.start, [])])
        out: list[Task] = []
        pairs = zip(riders or [NOBODY] * len(share.calls), share.calls.tolist(), strict=True)
        for rider, group in groupby(pairs, key=lambda pair: pair[0]):
            calls = [call for _, call in group]
            if rider != NOBODY and helper is not None:
                tasks = tour.halts[-1].tasks
                tasks.insert(len(tasks) - (len(tour.halts) > 1), Task("launch", len(tour.sorties)))
                out.append(Task("recover", len(tour.sorties)))
                tour.sorties.append(Sortie(helper, rider, calls))
                continue
            for call in calls:
                tour.halts.append(Halt(int(self._fleet.calls[call]["door"]), [*out, Task("serve", call)]))
                out = []
        if vehicle.end is not None:
            tour.halts.append(Halt(vehicle.end, out))
        return tour

    def _routes(self, orders: Int64Array) -> tuple[Int64Array, Float64Array]:
        owners, costs = np.empty_like(orders), np.empty(len(orders))
        split_into_routes(self._fleet, orders, owners, costs)
        return owners, costs + self._penalty * (owners == NOBODY).sum(axis=1)

    def _sorties(self, unit: int, crew: Crew, orders: Int64Array) -> tuple[Int64Array, Float64Array]:
        doors = self._fleet.calls["door"][orders]
        vehicle = self._fleet.vehicles[unit]
        onward = np.concatenate([doors[:, 1:], np.full((len(orders), 1), vehicle["end"])], axis=1)
        gaps = self._fleet.km[vehicle["kind"]][doors, onward][:, : orders.shape[1] if len(crew.flyers) else 0]
        riders, costs = np.empty_like(orders), np.empty(len(orders))
        split_into_sorties(self._fleet, unit, crew, orders, gaps.argsort(axis=1, kind="stable").copy(), riders, costs)
        return riders, costs


def _record(fields: np.dtype[np.void], source: Any, **given: Any) -> tuple[Any, ...]:
    return tuple(given[name] if name in given else getattr(source, name, 0) for name in fields.names or ())


def _fleet(day: Day) -> Fleet:
    nowhere = len(day.at_depot)
    calls = [
        _record(splitting.CALL, call, door=[*day.places_for(n), NOBODY][0], home=day.home(n), demand=day.demand(n))
        for n, call in enumerate(day.calls)
    ]
    vehicles = [
        _record(splitting.VEHICLE, vehicle, kind=kind, end=nowhere if vehicle.end is None else vehicle.end)
        for kind, vehicle in enumerate(day.vehicles)
        for _ in range(min(vehicle.count, len(calls)))
    ]
    km, minutes = (
        np.pad(np.array([getattr(each, name) for each in day.vehicles], np.float64), ((0, 0), (0, 1), (0, 1)))
        for name in ("km", "minutes")
    )
    serves = np.array([vehicle.serves for vehicle in day.vehicles])
    return Fleet(
        np.array(calls, splitting.CALL), np.array(vehicles, splitting.VEHICLE), km, minutes, serves, day.at_depot
    )


def _crew(day: Day, kind: int | None, count: int) -> Crew:
    helper = None if kind is None else day.helpers[kind]
    record: Records = np.array([_record(splitting.HELPER, helper)], splitting.HELPER)
    flyers = np.zeros(count, splitting.FLYER)
    if helper is None:
        return Crew(record, flyers, np.zeros((1, 1)), np.zeros((1, 1)), np.zeros(1, np.bool_), np.zeros(1))
    km, minutes, service_min = (np.array(each, np.float64) for each in (helper.km, helper.minutes, helper.service_min))
    return Crew(record, flyers, km, minutes, helper.serves, service_min)
