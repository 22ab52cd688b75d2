"""The engine's steps as the routes of a plan. The checker adds the times and figures."""

from collections.abc import Iterator
from typing import Any

from coroute.model.plan import Route
from coroute.solving.fleet import Squad
from coroute.solving.translation import Translation
from engine.kernel import Records
from engine.problem import NOWHERE
from engine.state import DEPOT, LAUNCH, RECOVER, SERVE, VISIT, Routes


def decode(translation: Translation, routes: Routes) -> Iterator[Route]:
    """Units are handed out from the lowest, so that the numbers have no holes."""
    for squad, vehicle in zip(translation.squads, translation.problem.vehicles, strict=True):
        indices = [index for index in sorted(routes) if 0 <= index - vehicle["first_route"] < vehicle["count"]]
        for unit, index in zip(squad.units, indices, strict=False):
            yield _route(translation, squad, unit, routes[index])


def _route(translation: Translation, squad: Squad, unit: int, steps: Records) -> Route:
    scenario, layout = translation.scenario, translation.layout
    stops: list[dict[str, Any]] = []
    sorties: list[dict[str, Any]] = []
    away: dict[int, dict[str, Any]] = {}
    units: dict[int, list[int]] = {}
    here, turn = NOWHERE, 0
    for place, customer, kind, slot, helper in steps[["place", "customer", "kind", "slot", "helper"]].tolist():
        if place == NOWHERE:
            break
        if place != here or (kind == DEPOT and len(stops) == 1):
            written = layout.written[place]
            stops.append({**scenario.map.position(written), "node": written.node, "visits": []})
            here, turn = place, 0
        if kind == SERVE:
            stops[-1]["visits"].append({"id": scenario.customers[customer].id, "turn": turn})
        elif kind == LAUNCH:
            slots = units.setdefault(helper, [])
            slots += [] if slot in slots else [slot]
            away[slot] = {"helper": translation.helpers[helper].id, "unit": slots.index(slot) + 1, "visits": []}
            away[slot] |= {"launch_stop": len(stops) - 1, "launch_turn": turn}
            sorties.append(away[slot])
        elif kind == VISIT:
            away[slot]["visits"].append({"id": scenario.customers[customer].id})
        elif kind == RECOVER:
            away[slot] |= {"recover_stop": len(stops) - 1, "recover_turn": turn}
        turn += kind in (SERVE, LAUNCH, RECOVER)
    return Route.model_validate({"vehicle": squad.vehicle.id, "unit": unit, "stops": stops, "sorties": sorties})
