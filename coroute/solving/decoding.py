"""The engine's steps as the routes of a plan. The checker adds the times and figures."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from coroute.model.plan import Route
from coroute.solving.arrays.calls import Call
from coroute.solving.arrays.fleet import Squad
from coroute.solving.arrays.translation import Translation
from engine.kernel import Records
from engine.problem import NOWHERE
from engine.state import DEPOT, JOIN, LAUNCH, PART, RECOVER, RELOAD, SERVE, VISIT, Routes

_FIELDS = ["place", "customer", "kind", "slot", "helper", "window", "rests"]
_WHOLE = 1e-12


def decode(translation: Translation, routes: Routes) -> Iterator[Route]:
    """Units are handed out from the lowest, so that the numbers have no holes."""
    halves: defaultdict[int, dict[str, Any]] = defaultdict(dict)
    written = []
    for squad, vehicle in zip(translation.squads, translation.problem.vehicles, strict=True):
        indices = [index for index in sorted(routes) if 0 <= index - vehicle["first_route"] < vehicle["count"]]
        for unit, index in zip(squad.units, indices, strict=False):
            written.append(_route(translation, squad, unit, routes[index], halves))
    return map(Route.model_validate, written)


def _route(
    translation: Translation, squad: Squad, unit: int, steps: Records, halves: defaultdict[int, dict[str, Any]]
) -> dict[str, Any]:
    """`halves` holds each sortie that ends at another vehicle, by its parting. Both routes write into it."""
    scenario, layout, calls = translation.scenario, translation.layout, [*translation.calls, *translation.legs]
    stops: list[dict[str, Any]] = []
    sorties: list[dict[str, Any]] = []
    away: dict[int, dict[str, Any]] = {}
    units: dict[int, list[int]] = {}
    has_crossings = np.isin(steps["kind"], (PART, JOIN)).any()

    def seat(helper: int, slot: int) -> int:
        if has_crossings:
            return slot - int(translation.problem.helpers["first_slot"][helper]) + 1
        slots = units.setdefault(helper, [])
        slots += [] if slot in slots else [slot]
        return slots.index(slot) + 1

    here, turn = NOWHERE, 0
    for place, customer, kind, slot, helper, window, rests in steps[_FIELDS].tolist():
        if place == NOWHERE:
            break
        if place != here or (kind == DEPOT and len(stops) == 1):
            written = layout.written[place]
            stops.append({**scenario.map.position(written), "node": written.node, "visits": [], "pauses": []})
            here, turn = place, 0
        if kind == SERVE:
            visits, visit = stops[-1]["visits"], _visit(calls[customer], window)
            if not (visits and visits[-1]["turn"] == turn - 1 and _join(visits[-1], visit)):
                visits.append(visit | {"turn": turn})
                turn += 1
        elif kind == LAUNCH:
            away[slot] = {"helper": translation.helpers[helper].id, "unit": seat(helper, slot), "visits": []}
            away[slot] |= {"launch_stop": len(stops) - 1, "launch_turn": turn}
            sorties.append(away[slot])
        elif kind == VISIT:
            # A drone with a battery was timed with a landing for each part.
            visits, visit = away[slot]["visits"], _visit(calls[customer], window)
            if not (visits and translation.helpers[helper].battery is None and _join(visits[-1], visit)):
                visits.append(visit)
        elif kind == RECOVER:
            away[slot] |= {"recover_stop": len(stops) - 1, "recover_turn": turn}
        elif kind == PART:
            away[slot] |= halves[customer]
            halves[customer] = away[slot]
        elif kind == JOIN:
            rejoins = {"vehicle": squad.vehicle.id, "unit": unit, "seat": seat(helper, slot)}
            halves[customer - 1] |= {"recover_stop": len(stops) - 1, "recover_turn": turn, "rejoins": rejoins}
        elif kind == RELOAD:
            stops[-1]["pauses"].append({"kind": "reload", "turn": turn})
        turn += kind in (LAUNCH, RECOVER, RELOAD, JOIN)
        for index in range(rests.bit_length()):
            if rests >> index & 1:
                stops[-1]["pauses"].append({"kind": "break", "index": index, "turn": turn})
                turn += 1
    return {"vehicle": squad.vehicle.id, "unit": unit, "stops": stops, "sorties": sorties}


def _visit(call: Call, window: int) -> dict[str, Any]:
    slot = call.slot if window >= call.slot_index else None
    chosen = (slot.window if slot else window) if call.end.more_windows else None
    keep_to = slot and (slot.opens, slot.closes)
    return {"id": call.order.id, "action": call.action, "share": call.share, "window": chosen, "keep_to": keep_to}


def _join(earlier: dict[str, Any], visit: dict[str, Any]) -> bool:
    """Add a part of a split order to the visit before it, if that is another part. Says whether it was."""
    if any(earlier[name] != visit[name] for name in ("id", "action", "window", "keep_to")):
        return False
    share = earlier["share"] + visit["share"]
    earlier["share"] = 1.0 if share > 1 - _WHOLE else share
    return True
