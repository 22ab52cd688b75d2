"""The routes of an earlier plan as the engine's steps, to start from. What no longer fits the scenario is left out."""

import numpy as np

from coroute.model.plan import Route, Sortie
from coroute.solving.translation import Translation
from coroute.travel.ground import Ground
from engine.kernel import Record
from engine.problem import NO_DOOR, Problem
from engine.state import DEPOT, LAUNCH, NOBODY, RECOVER, SERVE, STEP, VISIT, Routes

Step = tuple[int, int, float, float, int, int, int]
"""The fields of `engine.state.STEP`."""


def encode(translation: Translation, problem: Problem, ground: Ground, routes: list[Route]) -> Routes:
    """`problem` says which ways of serving are open. The engine repairs routes that are late or too full."""
    indices = {
        (squad.vehicle.id, unit): (vehicle, int(vehicle["first_route"]) + rank)
        for squad, vehicle in zip(translation.squads, problem.vehicles, strict=True)
        for rank, unit in enumerate(squad.units)
    }
    encoder, encoded = _Encoder(translation, problem, ground), {}
    for route in routes:
        if (route.vehicle, route.unit) in indices and route.stops:
            vehicle, index = indices.pop((route.vehicle, route.unit))
            encoded[index] = np.array(encoder.steps(vehicle, route), STEP)
    return encoded


class _Encoder:
    def __init__(self, translation: Translation, problem: Problem, ground: Ground) -> None:
        self._translation, self._problem, self._ground = translation, problem, ground
        self._unplanned = {customer.id: index for index, customer in enumerate(translation.scenario.customers)}
        self._room = 0

    def steps(self, vehicle: Record, route: Route) -> list[Step]:
        self._room = self._problem.longest_route - 2
        numbers = self._translation.layout.number
        kerbs = self._ground.kerbs([stop.spot for stop in route.stops])
        places = [None if kerb.barrier else numbers.get(kerb.spot) for kerb in kerbs]
        # Each task has its stop, its turn there, and its rank in the usual order for when turns are missing.
        tasks: list[tuple[tuple[int, int, int], list[Step]]] = []
        for index, stop in enumerate(route.stops):
            for visit in stop.visits:
                tasks.append(((index, visit.turn or 0, 2), self._serving(visit.id, places[index])))
        busy_until: dict[int, tuple[int, int, int]] = {}
        for sortie in sorted(route.sorties, key=lambda sortie: (sortie.launch_stop, sortie.launch_turn or 0)):
            launch = (sortie.launch_stop, sortie.launch_turn or 0, 1)
            recovery = (sortie.recover_stop, sortie.recover_turn or 0, 3 * (sortie.recover_stop == sortie.launch_stop))
            helper, slot = self._find_helper(vehicle, sortie)
            if helper < 0 or not busy_until.get(slot, launch) <= launch < recovery or recovery[0] >= len(places):
                continue
            origin, target = places[sortie.launch_stop], places[sortie.recover_stop]
            if origin is None or target is None:
                continue
            if customers := self._take([visit.id for visit in sortie.visits], extra_steps=2):
                away = [_step(LAUNCH, origin, NOBODY, helper, slot)]
                tasks.append((launch, away + [_step(VISIT, origin, each, helper, slot) for each in customers]))
                tasks.append((recovery, [_step(RECOVER, target, NOBODY, helper, slot)]))
                busy_until[slot] = recovery
        inner = [step for _, steps in sorted(tasks, key=lambda task: task[0]) for step in steps]
        return [_step(DEPOT, vehicle["start"]), *inner, _step(DEPOT, vehicle["end"])]

    def _serving(self, customer_id: str, place: int | None) -> list[Step]:
        """At the old stop if the customer can still walk there, or else at the door."""
        customer, problem = self._unplanned.get(customer_id), self._problem
        if customer is None:
            return []
        if place is None or not problem.rules["meeting"] or np.isinf(problem.walks[customer, place]):
            place = int(problem.customers["door"][customer])
        return [_step(SERVE, place, customer)] if place != NO_DOOR and self._take([customer_id]) else []

    def _take(self, customer_ids: list[str], extra_steps: int = 0) -> list[int]:
        """Those of the customers who are not planned yet, if the route has room for them."""
        fresh = [each for each in dict.fromkeys(customer_ids) if each in self._unplanned]
        if not fresh or len(fresh) + extra_steps > self._room:
            return []
        self._room -= len(fresh) + extra_steps
        return [self._unplanned.pop(each) for each in fresh]

    def _find_helper(self, vehicle: Record, sortie: Sortie) -> tuple[int, int]:
        """The helper's index and slot, or -1 if the vehicle no longer has it."""
        if self._problem.rules["helping"]:
            for index in range(vehicle["first_helper"], vehicle["first_helper"] + vehicle["helpers"]):
                record = self._problem.helpers[index]
                if self._translation.helpers[index].id == sortie.helper and sortie.unit <= record["count"]:
                    return index, int(record["first_slot"]) + sortie.unit - 1
        return -1, -1


def _step(kind: int, place: int, customer: int = NOBODY, helper: int = 0, slot: int = 0) -> Step:
    return (place, customer, 0.0, 0.0, kind, slot, helper)
