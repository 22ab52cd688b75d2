"""Widens a translation by hand-overs: legs for each order that may change vehicle, and seats for helpers who may."""

from dataclasses import replace

import numpy as np

from coroute.model.places import End
from coroute.solving.arrays import fleet
from coroute.solving.arrays.calls import Call
from coroute.solving.arrays.translation import Translation
from engine.kernel import BoolArray, Int32Array, Records
from engine.problem import (
    COLLECT,
    DROP,
    END,
    HUB,
    JOINING,
    MOST_LEGS,
    NO_PARTNER,
    PARTING,
    RELAY,
    Problem,
    changed,
)

_MOST_CROSSINGS = 32
_AT_HUB = End()


def with_hand_overs(translation: Translation) -> Translation:
    """The translation itself if nothing can change vehicle."""
    scenario, calls, problem = translation.scenario, translation.calls, translation.problem
    if not scenario.modes.hand_over or not (scenario.hubs or any(each.any_vehicle for each in scenario.helpers)):
        return translation
    hubs = _hub_records(translation)
    choices, counts = _hub_choices(translation, hubs)
    sources, legs = _legs(calls, counts, min(MOST_LEGS, len(hubs) + 1))
    vehicles, helpers = _with_seats(translation)
    is_crewed = (helpers["breed"] >= 0).any() and vehicles["count"].sum() > 1
    crossings = min(_MOST_CROSSINGS, len(calls)) if is_crewed else 0
    if not legs and not crossings:
        return translation
    rows = np.array([*range(len(calls)), *sources, *[0] * (2 * crossings)])
    roles = [{"drop": DROP, "collect": COLLECT}.get(leg.action or "", END) for leg in legs]
    roles_of = np.array([END] * len(calls) + roles + [PARTING, JOINING] * crossings)
    hub_at = np.zeros(problem.roads.shape[1], np.int32)
    hub_at[hubs["place"]] = np.arange(len(hubs))
    wide = _widened(problem, rows, roles_of)._replace(
        vehicles=vehicles,
        helpers=helpers,
        allowed=np.hstack(
            [problem.allowed, _carriers(translation, sources, legs), np.ones((len(vehicles), 2 * crossings), np.bool_)]
        ),
        relays=_relay_records(problem, rows, roles_of, counts),
        hubs=hubs,
        hub_at=hub_at,
        hub_choices=choices,
        longest_route=2 + len(rows) + len(calls) * (2 * bool(len(helpers)) + bool(vehicles["max_reloads"].any())),
    )
    wide = changed(wide, handing=True, first_parting=len(calls) + len(legs), intricate=True, loads=True, timed=True)
    return replace(translation, handing=wide, legs=legs)


def _hub_records(translation: Translation) -> Records:
    """Of several hubs at one kerb, the first counts."""
    places = translation.layout.hubs
    at_place = {places[hub.id]: hub for hub in reversed(translation.scenario.hubs)}
    return np.array(
        [(place, hub.holds, hub.once_per_vehicle, hub.handling_min) for place, hub in sorted(at_place.items())], HUB
    )


def _hub_choices(translation: Translation, hubs: Records) -> tuple[Int32Array, Int32Array]:
    """For each order's lead: the hubs by their detour, and how many are of use. A parcel needs a base."""
    scenario, calls, problem = translation.scenario, translation.calls, translation.problem
    places, at_hubs = problem.customers["nearest"], hubs["place"]
    detours = np.full((len(calls), len(hubs)), np.inf)
    tables = problem.roads[:, :, at_hubs], problem.roads[:, at_hubs, :].transpose(0, 2, 1)
    to_hub, from_hub = (table[np.unique(problem.vehicles["km_table"])].min(axis=0) for table in tables)
    pickups = np.flatnonzero(problem.customers["partner"] > np.arange(len(calls)))
    detours[pickups] = to_hub[places[pickups]] + from_hub[places[pickups + 1]]
    is_parcel = np.array([call.action is None and call.share == 1 for call in calls])
    has_feeder = any(scenario.has_stock(squad.vehicle) for squad in translation.squads)
    for squad, vehicle in zip(translation.squads, problem.vehicles, strict=True):
        if has_feeder and not scenario.has_stock(squad.vehicle):
            able = (
                is_parcel & fleet.is_let(scenario, calls, squad, squad.vehicle) & fleet.is_skilled(calls, squad.vehicle)
            )
            hub, km = (
                int(np.searchsorted(at_hubs, vehicle["start"])),
                problem.roads[vehicle["km_table"], vehicle["start"]],
            )
            detours[able, hub] = np.minimum(detours[able, hub], km[places[able]])
    return np.argsort(detours, axis=1, kind="stable").astype(np.int32), np.isfinite(detours).sum(axis=1, dtype=np.int32)


def _legs(calls: list[Call], hubs: Int32Array, most_legs: int) -> tuple[list[int], list[Call]]:
    """The legs' customers, and for each the call that it copies or else its order's lead."""
    sources: list[int] = []
    legs: list[Call] = []
    for lead in np.flatnonzero(hubs).tolist():
        call = calls[lead]
        transfer = [Call(call.order, _AT_HUB, "drop"), Call(call.order, _AT_HUB, "collect")]
        if call.action is None:
            legs += [*transfer, call]
            sources += [lead] * 3
        else:
            legs += [call, *transfer * (most_legs - 1), calls[lead + 1]]
            sources += [*[lead] * (2 * most_legs - 1), lead + 1]
    return sources, legs


def _widened(problem: Problem, rows: Int32Array, roles: Int32Array) -> Problem:
    """Each further customer starts as a copy of the call in `rows`, and loses what is no concern of a hand-over."""
    customers, windows, loads = problem.customers[rows], problem.windows[rows], problem.loads[rows]
    is_added, is_between = np.arange(len(rows)) >= len(problem.customers), roles != END
    is_parcel = customers["partner"] == NO_PARTNER
    customers["role"] = roles
    for name, nothing in _NO_CONCERN.items():
        customers[name][is_between] = nothing
    windows[is_between] = (0.0, np.inf, np.inf)
    customers["max_ride"][is_added] = np.inf

    from_depot = (roles == DROP) & is_parcel
    boards = (roles == COLLECT) | (is_added & (roles == END) & (customers["partner"] > rows))
    customers["partner"][is_added] = NO_PARTNER
    pickups = np.flatnonzero(boards)
    customers["partner"][pickups], customers["partner"][pickups + 1] = pickups + 1, pickups
    size = np.where(is_parcel[:, None], loads["down"], np.maximum(loads["down"], loads["up"]))
    loads[is_between] = (0.0, 0.0, 0.0)
    loads["down"][roles == DROP], loads["up"][roles == COLLECT] = size[roles == DROP], size[roles == COLLECT]
    loads["sent"][is_added] = (size * from_depot[:, None])[is_added]
    customers["demand"] = loads["sent"][:, 0]
    customers["ready"][is_added & ~from_depot] = 0

    walks = problem.walks[rows] if len(problem.walks) else problem.walks
    walks[is_between[: len(walks)]] = 0
    surcharges = problem.surcharges[:, rows] * ~is_between[:, None] if problem.rules["loyal"] else problem.surcharges
    return problem._replace(
        customers=customers,
        windows=windows,
        loads=loads,
        walks=walks,
        spots=problem.spots[rows],
        surcharges=np.ascontiguousarray(surcharges),
    )


_NO_CONCERN = {
    "spots": 0,
    "windows": 1,
    "service": 0,
    "opens": 0,
    "due": np.inf,
    "closes": np.inf,
    "per_minute_late": 0,
    "returns": 0,
    "returns_due": np.inf,
}


def _relay_records(problem: Problem, rows: Int32Array, roles: Int32Array, hubs: Int32Array) -> Records:
    calls, relays = len(problem.customers), np.zeros(len(rows), RELAY)
    partners = problem.customers["partner"][rows]
    relays["lead"] = np.where((partners >= 0) & (partners < rows), partners, rows)
    legs = np.flatnonzero(roles < PARTING)[calls:]
    relays["first"] = calls + np.searchsorted(relays["lead"][legs], relays["lead"], "left")
    relays["end"] = calls + np.searchsorted(relays["lead"][legs], relays["lead"], "right")
    copies = legs[roles[legs] == END]
    relays["twin"] = -1
    relays["twin"][copies], relays["twin"][rows[copies]] = rows[copies], copies
    relays["hubs"][:calls] = hubs
    return relays


def _carriers(translation: Translation, sources: list[int], legs: list[Call]) -> BoolArray:
    """Who may make each leg. A lock, and a customer's own wishes, concern only the vehicle that delivers."""
    scenario, table = translation.scenario, np.zeros((len(translation.squads), len(legs)), np.bool_)
    if not legs:
        return table
    is_parcel = np.array([translation.calls[source].action is None for source in sources])
    delivers = np.array([leg.action in (None, "deliver") for leg in legs])
    is_last = delivers | np.roll(delivers, -1)
    for row, squad in zip(table, translation.squads, strict=True):
        vehicle = squad.vehicle
        is_named = np.array([leg.order.served_by is None or vehicle.id in leg.order.served_by for leg in legs])
        row[:] = np.where(is_last, fleet.is_let(scenario, legs, squad, vehicle), is_named) & fleet.is_skilled(
            legs, vehicle
        )
        row[is_parcel] = (~is_last if scenario.has_stock(vehicle) else row & is_last)[is_parcel]
    return table


def _with_seats(translation: Translation) -> tuple[Records, Records]:
    """The vehicles and their helpers, with a slot for each seat."""
    scenario, problem = translation.scenario, translation.problem
    vehicles, helpers = problem.vehicles.copy(), problem.helpers.copy()
    for squad, vehicle in zip(translation.squads, vehicles, strict=True):
        for (helper, count), record in zip(squad.crew, helpers[vehicle["first_helper"] :], strict=False):
            if fleet.changes_vehicle(scenario, helper):
                record["breed"], record["count"] = scenario.helpers.index(helper), squad.vehicle.seats_for(helper.id)
                vehicle["vacant"] |= ((1 << int(record["count"])) - (1 << count)) << int(record["first_slot"])
    return vehicles, helpers
