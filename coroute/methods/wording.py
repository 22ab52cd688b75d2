"""A proof in a planner's words."""

import math

from coroute.drawing import Units
from coroute.model.proof import Proof, Restriction
from coroute.model.scenario import Scenario

_PLANS_THAT: dict[Restriction, str] = {
    "junctions": "meet customers at junctions and doors",
    "given_paths": "take the usual path from one visit to the next",
    "serving_stops": "stop only at depots and to serve somebody",
    "one_pass": "bring a vehicle to each place at most once, with nobody walking",
    "no_depot_to_depot": "never go straight from one depot to another",
    "one_visit_a_stop": "serve one customer at a stop and none at a depot",
    "no_visit_at_end": "serve nobody at the final depot",
    "no_idle_detour": "make no detour just to pass the time",
    "no_more_served": "serve no more orders than this one",
}
_SEARCH_KEEPS = {"junctions", "given_paths", "no_idle_detour"}


def covers_search(proof: Proof) -> bool:
    """Whether the model held every plan that the search can make."""
    return _SEARCH_KEEPS.issuperset(proof.only_among)


def headline(proof: Proof) -> str:
    if proof.optimal:
        return "Proved optimal"
    if not proof.gap:
        return "Proved best of its kind" if covers_search(proof) else "Unbeaten in a narrower model"
    if not proof.lower_bound:
        return "No proof in the time given"
    share = f"{math.ceil(proof.gap * 1000) / 10:g}%"
    return (
        f"Not proved: at most {share} could be saved"
        if covers_search(proof)
        else f"Not proved: a gap of {share} is left"
    )


def details(proof: Proof, scenario: Scenario) -> str:
    units, has_prizes = Units.of(scenario), any(order.prize is not None for order in scenario.orders)
    if proof.gap and not proof.lower_bound:
        return "Allow more time, or try a smaller day."
    *others, last = [_PLANS_THAT[each] for each in proof.only_among] or [""]
    kind = f"Among plans that {', '.join(others)}{', and ' * bool(others)}{last}, none" if last else "No plan"
    bound = f"{kind} costs less than {units.money(proof.lower_bound)}{', lost prizes included' * has_prizes}."
    return bound if covers_search(proof) else f"{bound} The search tries other plans too, and may do better."
