"""Say why a customer is unserved or a helper unused, and what would help."""

import numpy as np

from coroute.model.fields import format_clock
from coroute.model.fleet import Helper
from coroute.model.places import Customer
from coroute.model.plan import Explanation, Route
from coroute.model.scenario import Scenario
from coroute.solving.obstacles import Obstacle, Obstacles
from coroute.solving.translation import Translation
from coroute.travel.ground import Kerb


def without_vehicles(customer: Customer) -> Explanation:
    message = "No vehicle is free for this order. Add one, or unlock a route."
    return Explanation(id=customer.id, reason="no_vehicle", message=message)


def why_unserved(translation: Translation, obstacles: Obstacles, served: set[str]) -> list[Explanation]:
    overall, by_vehicles = obstacles.overall, obstacles.by_vehicle.max(axis=0)
    explanations = []
    for index, customer in enumerate(translation.scenario.customers):
        if customer.id not in served:
            obstacle, kerb = Obstacle(overall[index]), translation.layout.door_kerbs[index]
            if kerb.barrier and by_vehicles[index] == Obstacle.NO_ACCESS and obstacle <= Obstacle.OUT_OF_RANGE:
                reason, message = _no_door(translation.scenario, kerb)
            else:
                reason, message = _blocked(customer, obstacle, obstacles.earliest[index])
            explanations.append(Explanation(id=customer.id, reason=reason, message=message))
    return explanations


def _no_door(scenario: Scenario, kerb: Kerb) -> tuple[str, str]:
    away = f"{kerb.moved_m:,.0f} m" if kerb.moved_m < 2000 else f"{kerb.moved_m / 1000:,.1f} km"
    if kerb.barrier == "off_map":
        return (
            "off_map",
            f"It lies outside the map, {away} from its streets. Check the position, or load a larger area.",
        )
    if kerb.barrier == "cut_off":
        return "cut_off", "Its street is not connected to the others, as on an island. A drone may reach it."
    return "far_from_street", (
        f"The nearest street where a van may stop is {away} away, and the door distance is {scenario.max_door_m:,.0f} m. "
        "Raise that, let the customer walk, or carry a helper that can take this order."
    )


def _blocked(customer: Customer, obstacle: Obstacle, earliest: float) -> tuple[str, str]:
    if obstacle == Obstacle.WINDOW and customer.window:
        return "window_missed", (
            f"Nobody can be there before {format_clock(earliest)}, and the window closes at "
            f"{format_clock(customer.window[1])}. Widen the window, or start a shift earlier."
        )
    if obstacle == Obstacle.TOO_HEAVY:
        return "too_heavy", (
            f"Its load of {customer.demand:,.10g} is more than anyone who may serve it can carry. "
            "Split the order, or raise a capacity."
        )
    if obstacle == Obstacle.NONE and customer.prize is not None:
        return "not_worth_it", (
            f"Its prize of {customer.prize:,.10g} does not pay for the trip, or for the room that it takes. "
            "Raise the prize, or clear it to make the order a must."
        )
    return _PLAIN_REASONS[obstacle]


_PLAIN_REASONS = {
    Obstacle.NOT_ALLOWED: (
        "not_allowed",
        "None of those who may serve it is available. Allow another vehicle or helper, switch one on, or lift its lock.",
    ),
    Obstacle.NO_ACCESS: (
        "no_access",
        "Those who may serve it have no way there, as inside a no-fly zone. Allow another vehicle or helper.",
    ),
    Obstacle.OUT_OF_RANGE: (
        "out_of_range",
        "It is beyond the range of the helpers who could take it. Raise a range, or let a vehicle serve it.",
    ),
    Obstacle.SHIFT: (
        "outside_shift",
        "Even a direct trip would end after the shift. Lengthen a shift, or open the window earlier.",
    ),
    Obstacle.ROUTE_LIMIT: (
        "route_too_long",
        "Even a direct trip is longer than a route may be. Raise a vehicle's longest day or longest route.",
    ),
    Obstacle.NONE: (
        "crowded_out",
        "It could be served alone, but no route has room or time left for it. Add a vehicle, or loosen a limit.",
    ),
}


def why_unused(
    scenario: Scenario, routes: list[Route], helpers: list[Helper], obstacles: Obstacles | None
) -> list[Explanation]:
    """`helpers` names the rows of `obstacles.by_helper`."""
    used = {sortie.helper for route in routes for sortie in route.sorties}
    offered = [helper for vehicle in scenario.vehicles if vehicle.count for helper, _ in scenario.crew(vehicle)]
    explanations = []
    for helper in {helper.id: helper for helper in scenario.helpers + offered}.values():
        if helper.id in used:
            continue
        rows = [index for index, each in enumerate(helpers) if each.id == helper.id]
        if helper in scenario.helpers and not getattr(scenario.modes, helper.kind):
            reason, message = "switched_off", f"{helper.kind.capitalize()}s are switched off. Switch them on to try it."
        elif obstacles is None or not rows:
            reason, message = "not_carried", "No free vehicle carries it. Put it on a vehicle to try it."
        else:
            reason, message = _idle(scenario, helper, obstacles.by_helper[rows].max(axis=0))
        explanations.append(Explanation(id=helper.id, reason=reason, message=message))
    return explanations


def _idle(
    scenario: Scenario, helper: Helper, obstacles: np.ndarray[tuple[int, ...], np.dtype[np.int64]]
) -> tuple[str, str]:
    counts = np.bincount(obstacles, minlength=len(Obstacle))
    if counts[Obstacle.NONE]:
        could = f"It could serve {counts[Obstacle.NONE]:,} of the {len(obstacles):,} customers"
        if scenario.objective == "finish_time":
            return (
                "no_faster",
                f"{could}, but the day ends no earlier with it. A higher speed or a quicker launch may help.",
            )
        price = " or a lower fixed cost" if helper.fixed_cost else ""
        return "dearer_than_van", f"{could}, but the van does it for less. Longer parking times{price} would favour it."
    return _IDLE_REASONS[min(Obstacle(obstacles.max()), Obstacle.WINDOW)]


_IDLE_REASONS = {
    Obstacle.NOT_ALLOWED: ("not_allowed", "It may serve no customer. Check who may serve them, and its own limits."),
    Obstacle.NO_ACCESS: ("no_access", "It has no way to any customer whom it may serve. Check the no-fly zones."),
    Obstacle.TOO_HEAVY: ("too_heavy", "Every parcel that it could take is too heavy for it. Raise its capacity."),
    Obstacle.OUT_OF_RANGE: (
        "out_of_range",
        "The customers whose parcels it can carry are out of range. Raise its range.",
    ),
    Obstacle.WINDOW: ("too_slow", "It cannot reach any customer in time. Raise its speed, or widen the windows."),
}
