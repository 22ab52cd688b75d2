"""The routes of an earlier plan as the engine's steps, to start from. What no longer fits the scenario is left out."""

import numpy as np

from coroute.model.plan import SHARE_TOLERANCE, Route, Sortie, Visit
from coroute.solving.arrays.translation import Translation
from coroute.travel.ground import Ground
from engine.kernel import Record
from engine.problem import NO_DOOR, Problem
from engine.state import DEPOT, LAUNCH, NOBODY, RECOVER, RELOAD, SERVE, STEP, VISIT, Routes, Step, new_step


def encode(translation: Translation, problem: Problem, ground: Ground, routes: list[Route]) -> Routes:
    """`problem` says which ways of serving are open. The engine repairs routes that are late or too full."""
    indices = {
        (squad.vehicle.id, unit): (kind, int(problem.vehicles["first_route"][kind]) + rank)
        for kind, squad in enumerate(translation.squads)
        for rank, unit in enumerate(squad.units)
    }
    encoder, encoded = _Encoder(translation, problem, ground), {}
    for route in routes:
        if (route.vehicle, route.unit) in indices and route.stops:
            kind, index = indices.pop((route.vehicle, route.unit))
            steps = np.array(encoder.steps(kind, route), STEP)
            if (steps["customer"] != NOBODY).any():
                encoded[index] = steps
    return encoded


class _Encoder:
    def __init__(self, translation: Translation, problem: Problem, ground: Ground) -> None:
        self._translation, self._problem, self._ground = translation, problem, ground
        self._unplanned: dict[tuple[str, str | None], list[int]] = {}
        for index, call in enumerate(translation.calls):
            self._unplanned.setdefault((call.order.id, call.action), []).append(index)
        self._room = 0

    def steps(self, kind: int, route: Route) -> list[Step]:
        vehicle, self._room = self._problem.vehicles[kind], self._problem.longest_route - 2
        numbers = self._translation.layout.number
        kerbs = self._ground.kerbs([stop.spot for stop in route.stops])
        places = [None if kerb.barrier else numbers.get(kerb.spot) for kerb in kerbs]
        # Each task has its stop, its turn there, and its rank in the usual order for when turns are missing.
        tasks: list[tuple[tuple[int, int, float], list[Step]]] = []
        for index, stop in enumerate(route.stops):
            for visit in stop.visits:
                tasks.append(((index, visit.turn or 0, 2), self._serving(visit, places[index])))
            for pause in stop.pauses:
                if pause.kind == "reload":
                    tasks.append(((index, pause.turn or 0, 0.5), self._reloading(kind, places[index])))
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
            if customers := self._take([visit for visit in sortie.visits if visit.action is None], extra_steps=2):
                away = [new_step(LAUNCH, origin, NOBODY, helper, slot)]
                tasks.append(
                    (launch, away + [new_step(VISIT, origin, each, helper, slot, window) for each, window in customers])
                )
                tasks.append((recovery, [new_step(RECOVER, target, NOBODY, helper, slot)]))
                busy_until[slot] = recovery
        inner = [step for _, steps in sorted(tasks, key=lambda task: task[0]) for step in steps]
        return [new_step(DEPOT, vehicle["start"]), *inner, new_step(DEPOT, vehicle["end"])]

    def _serving(self, visit: Visit, place: int | None) -> list[Step]:
        """At the old stop if the customer can still walk there, or else at the door."""
        waiting, problem = self._unplanned.get((visit.id, visit.action)), self._problem
        if not waiting:
            return []
        if place is None or not problem.rules["meeting"] or np.isinf(problem.walks[waiting[0], place]):
            place = int(problem.customers["door"][waiting[0]])
        taken = self._take([visit]) if place != NO_DOOR else []
        return [new_step(SERVE, place, customer, window=window) for customer, window in taken]

    def _take(self, visits: list[Visit], extra_steps: int = 0) -> list[tuple[int, int]]:
        """The customers of the visits who are not planned yet, each with its window, while the route has room."""
        taken: list[tuple[int, int]] = []
        for visit in visits:
            waiting, share = self._unplanned.get((visit.id, visit.action), []), visit.share + SHARE_TOLERANCE
            for customer in list(waiting):
                call = self._translation.calls[customer]
                if call.share <= share and len(taken) + extra_steps < self._room:
                    waiting.remove(customer)
                    taken.append((customer, min(visit.window or 0, len(call.end.more_windows))))
                    share -= call.share
        self._room -= len(taken) + extra_steps * bool(taken)
        return taken

    def _reloading(self, kind: int, place: int | None) -> list[Step]:
        allowed = self._problem.reloads_at[kind]
        if place is None or place >= len(allowed) or not allowed[place] or self._room == 0:
            return []
        self._room -= 1
        return [new_step(RELOAD, place)]

    def _find_helper(self, vehicle: Record, sortie: Sortie) -> tuple[int, int]:
        """The helper's index and slot, or -1 if the vehicle no longer has it."""
        if self._problem.rules["helping"]:
            for index in range(vehicle["first_helper"], vehicle["first_helper"] + vehicle["helpers"]):
                record = self._problem.helpers[index]
                if self._translation.helpers[index].id == sortie.helper and sortie.unit <= record["count"]:
                    return index, int(record["first_slot"]) + sortie.unit - 1
        return -1, -1
