"""The routes of an earlier plan as the engine's steps, to start from. What no longer fits the scenario is left out."""

from dataclasses import dataclass, field

import numpy as np

from coroute.model.plan import SHARE_TOLERANCE, Route, Sortie, Visit
from coroute.solving.arrays.calls import Call
from coroute.solving.arrays.translation import Translation
from coroute.solving.journeys import legs_of
from coroute.travel.ground import Ground
from engine.kernel import Record
from engine.problem import END, NO_DOOR, Problem
from engine.state import DEPOT, JOIN, LAUNCH, NOBODY, PART, RECOVER, RELOAD, SERVE, STEP, VISIT, Routes, Step, new_step

_Turn = tuple[int, int, float]
"""A task's stop, its turn there, and its rank in the usual order for when turns are missing."""


@dataclass
class _Draft:
    """One route's steps, task by task."""

    route: Route
    kind: int
    index: int
    vehicle: Record
    places: list[int | None]  # of its stops
    room: int  # for further steps
    tasks: list[tuple[_Turn, list[Step]]] = field(default_factory=list)

    def steps(self) -> list[Step]:
        inner = [step for _, steps in sorted(self.tasks, key=lambda task: task[0]) for step in steps]
        return [new_step(DEPOT, self.vehicle["start"]), *inner, new_step(DEPOT, self.vehicle["end"])]


def encode(translation: Translation, problem: Problem, ground: Ground, routes: list[Route]) -> Routes:
    """`problem` says which ways of serving are open. The engine repairs routes that are late or too full."""
    indices = {
        (squad.vehicle.id, unit): (kind, int(problem.vehicles["first_route"][kind]) + rank)
        for kind, squad in enumerate(translation.squads)
        for rank, unit in enumerate(squad.units)
    }
    drafts = {}
    for route in routes:
        if (route.vehicle, route.unit) in indices and route.stops:
            kind, index = indices.pop((route.vehicle, route.unit))
            kerbs = ground.kerbs([stop.spot for stop in route.stops])
            places = [None if kerb.barrier else translation.layout.number.get(kerb.spot) for kerb in kerbs]
            draft = _Draft(route, kind, index, problem.vehicles[kind], places, problem.longest_route - 2)
            drafts[route.vehicle, route.unit] = draft
    legs = legs_of(translation, problem, [(draft.route, draft.places) for draft in drafts.values()])
    encoder = _Encoder(translation, problem, drafts, legs)
    for draft in drafts.values():
        encoder.add_stops(draft)
        encoder.add_sorties(draft)
    encoded = {draft.index: np.array(draft.steps(), STEP) for draft in drafts.values()}
    return {index: steps for index, steps in encoded.items() if (steps["customer"] != NOBODY).any()}


def _window(call: Call, visit: Visit) -> int:
    slot = call.slot
    if slot is not None and visit.start is not None and slot.opens <= visit.start <= slot.closes:
        return call.slot_index
    return min(visit.window or 0, len(call.end.more_windows))


class _Encoder:
    def __init__(
        self,
        translation: Translation,
        problem: Problem,
        drafts: dict[tuple[str, int], _Draft],
        legs: dict[int, int | None],
    ) -> None:
        self._translation, self._problem, self._drafts, self._legs = translation, problem, drafts, legs
        self._unplanned: dict[tuple[str, str | None], list[int]] = {}
        for index, call in enumerate(translation.calls):
            self._unplanned.setdefault((call.order.id, call.action), []).append(index)
        first_parting = problem.rules["first_parting"] if problem.rules["handing"] else len(problem.customers)
        self._partings = list(range(first_parting, len(problem.customers), 2))

    def add_stops(self, draft: _Draft) -> None:
        for index, (stop, place) in enumerate(zip(draft.route.stops, draft.places, strict=True)):
            for visit in stop.visits:
                steps = self._leg(visit, place) if id(visit) in self._legs else self._serving(draft, visit, place)
                draft.tasks.append(((index, visit.turn or 0, 2), steps))
            for pause in stop.pauses:
                if pause.kind == "reload":
                    draft.tasks.append(((index, pause.turn or 0, 0.5), self._reloading(draft, place)))

    def add_sorties(self, draft: _Draft) -> None:
        busy_until: dict[int, _Turn] = {}
        for sortie in sorted(draft.route.sorties, key=lambda sortie: (sortie.launch_stop, sortie.launch_turn or 0)):
            seat = sortie.rejoins
            host = self._drafts.get((seat.vehicle, seat.unit)) if seat else draft
            if host is None or (seat and (host is draft or not self._partings)):
                continue
            launch: _Turn = (sortie.launch_stop, sortie.launch_turn or 0, 1)
            is_loop = not seat and sortie.recover_stop == sortie.launch_stop
            recovery: _Turn = (sortie.recover_stop, sortie.recover_turn or 0, 3 * is_loop)
            helper, slot = self._find_helper(draft, sortie, sortie.unit)
            host_helper, host_slot = self._find_helper(host, sortie, seat.seat if seat else sortie.unit)
            is_in_order = busy_until.get(slot, launch) <= launch and (seat or launch < recovery)
            if min(helper, host_helper) < 0 or not is_in_order:
                continue
            if launch[0] >= len(draft.places) or recovery[0] >= len(host.places):
                continue
            origin, target = draft.places[sortie.launch_stop], host.places[sortie.recover_stop]
            visits = [visit for visit in sortie.visits if visit.action is None and id(visit) not in self._legs]
            if origin is None or target is None or not (customers := self._take(draft, visits, extra_steps=2)):
                continue
            away = [new_step(LAUNCH, origin, NOBODY, helper, slot)]
            away += [new_step(VISIT, origin, each, helper, slot, window) for each, window in customers]
            if seat:
                parting = self._partings.pop()
                away.append(new_step(PART, origin, parting, helper, slot))
                host.tasks.append((recovery, [new_step(JOIN, target, parting + 1, host_helper, host_slot)]))
            else:
                draft.tasks.append((recovery, [new_step(RECOVER, target, NOBODY, helper, slot)]))
                busy_until[slot] = recovery
            draft.tasks.append((launch, away))

    def _place(self, customer: int, place: int | None) -> int:
        """The old stop if the customer can still walk there, or else the door."""
        problem = self._problem
        if place is None or not problem.rules["meeting"] or np.isinf(problem.walks[customer, place]):
            return int(problem.customers["door"][customer])
        return place

    def _leg(self, visit: Visit, place: int | None) -> list[Step]:
        if (customer := self._legs[id(visit)]) is None:
            return []
        details = self._problem.customers[customer]
        place = self._place(customer, place) if details["role"] == END or place is None else place
        return [new_step(SERVE, place, customer, window=min(visit.window or 0, details["windows"] - 1))]

    def _serving(self, draft: _Draft, visit: Visit, place: int | None) -> list[Step]:
        if not (waiting := self._unplanned.get((visit.id, visit.action))):
            return []
        place = self._place(waiting[0], place)
        taken = self._take(draft, [visit]) if place != NO_DOOR else []
        return [new_step(SERVE, place, customer, window=window) for customer, window in taken]

    def _take(self, draft: _Draft, visits: list[Visit], extra_steps: int = 0) -> list[tuple[int, int]]:
        """The customers of the visits who are not planned yet, each with its window, while the route has room."""
        taken: list[tuple[int, int]] = []
        for visit in visits:
            waiting, share = self._unplanned.get((visit.id, visit.action), []), visit.share + SHARE_TOLERANCE
            for customer in list(waiting):
                call = self._translation.calls[customer]
                if call.share <= share and len(taken) + extra_steps < draft.room:
                    waiting.remove(customer)
                    taken.append((customer, _window(call, visit)))
                    share -= call.share
        draft.room -= len(taken) + extra_steps * bool(taken)
        return taken

    def _reloading(self, draft: _Draft, place: int | None) -> list[Step]:
        allowed = self._problem.reloads_at[draft.kind]
        if place is None or place >= len(allowed) or not allowed[place] or draft.room == 0:
            return []
        draft.room -= 1
        return [new_step(RELOAD, place)]

    def _find_helper(self, draft: _Draft, sortie: Sortie, unit: int) -> tuple[int, int]:
        """The helper's index and slot, or -1 if the vehicle no longer has it, or it may no longer change vehicle."""
        if self._problem.rules["helping"]:
            for index in range(draft.vehicle["first_helper"], draft.vehicle["first_helper"] + draft.vehicle["helpers"]):
                record = self._problem.helpers[index]
                may_go = unit <= record["count"] and (sortie.rejoins is None or record["breed"] >= 0)
                if self._translation.helpers[index].id == sortie.helper and may_go:
                    return index, int(record["first_slot"]) + unit - 1
        return -1, -1
