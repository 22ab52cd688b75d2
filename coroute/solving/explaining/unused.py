"""Say why a helper is unused, and what would help."""

import numpy as np

from coroute.model.fleet import Helper
from coroute.model.plan import Explanation, Route
from coroute.model.scenario import Scenario
from coroute.solving.arrays.translation import Translation
from coroute.solving.explaining.obstacles import Obstacle, Obstacles
from engine.kernel import Int64Array


def why_unused(
    scenario: Scenario, routes: list[Route], translation: Translation | None, obstacles: Obstacles | None
) -> list[Explanation]:
    helpers = translation.helpers if translation else []
    used = {sortie.helper for route in routes for sortie in route.sorties}
    offered = [helper for vehicle in scenario.vehicles if vehicle.count for helper, _ in scenario.crew(vehicle)]
    explanations = []
    for helper in {helper.id: helper for helper in scenario.helpers + offered}.values():
        if helper.id in used:
            continue
        rows = [index for index, each in enumerate(helpers) if each.id == helper.id]
        if helper in scenario.helpers and not getattr(scenario.modes, helper.kind):
            reason, message = "switched_off", f"{helper.kind.capitalize()}s are switched off. Switch them on to try it."
        elif translation is None or obstacles is None or not rows:
            reason, message = "not_carried", "No free vehicle carries it. Put it on a vehicle to try it."
        else:
            reason, message = _idle(translation, helper, obstacles.by_helper[rows].max(axis=0), others_work=bool(used))
        explanations.append(Explanation(id=helper.id, reason=reason, message=message))
    return explanations


def _idle(translation: Translation, helper: Helper, obstacles: Int64Array, *, others_work: bool) -> tuple[str, str]:
    scenario, calls = translation.scenario, translation.calls
    counts = np.bincount(obstacles, minlength=len(Obstacle))
    if counts[Obstacle.NONE]:
        able = len({call.order.id for call, each in zip(calls, obstacles, strict=True) if each == Obstacle.NONE})
        could = f"It could serve {able:,} {'customer' if able == 1 else 'customers'}"
        if scenario.objective == "finish_time":
            return (
                "no_faster",
                f"{could}, but the day ends no earlier with it. A higher speed or a quicker launch may help.",
            )
        others = "the van or other helpers do it" if others_work else "the van does it"
        price = " or a lower fixed cost" if helper.fixed_cost else ""
        return "dearer_than_van", f"{could}, but {others} for less. Longer parking times{price} would favour it."
    return _IDLE_REASONS[min(Obstacle(obstacles.max()), Obstacle.WINDOW)]


_IDLE_REASONS = {
    Obstacle.NOT_ALLOWED: ("not_allowed", "It may serve no customer. Check who may serve them, and its own limits."),
    Obstacle.SKILL: ("missing_skill", "Every order that it could take needs a skill that it lacks. Give it the skill."),
    Obstacle.NO_ACCESS: ("no_access", "It has no way to any customer whom it may serve. Check the no-fly zones."),
    Obstacle.TOO_HEAVY: ("too_heavy", "Every parcel that it could take is too heavy for it. Raise its capacity."),
    Obstacle.OTHER_LOAD: ("too_large", "Every parcel that it could take passes one of its other capacities. Raise it."),
    Obstacle.RETURNS: ("returns_too_large", "It cannot carry any customer's returns. Raise its capacity."),
    Obstacle.OUT_OF_RANGE: (
        "out_of_range",
        "The customers whose parcels it can carry are out of range. Raise its range.",
    ),
    Obstacle.WINDOW: ("too_slow", "It cannot reach any customer in time. Raise its speed, or widen the windows."),
}
