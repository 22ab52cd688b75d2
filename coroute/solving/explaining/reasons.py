"""Say why an order is unserved, and what would help."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from coroute.drawing.units import Units
from coroute.model.fields import format_clock
from coroute.model.orders import Order
from coroute.model.places import Customer
from coroute.model.plan import SHARE_TOLERANCE, Explanation
from coroute.model.scenario import Scenario
from coroute.solving.arrays.translation import Translation
from coroute.solving.explaining.obstacles import Obstacle, Obstacles, may_hand_over
from coroute.travel.ground import Kerb
from engine.kernel import Float64Array
from engine.running.search import quotes
from engine.state import Routes, is_served

_RULES_LIFTED = {
    "breaks": (0, "break_conflict", "It would fit but for a driver's break. Widen the break's window, or shorten it."),
    "max_stops": (
        np.inf,
        "stop_limit",
        "It would fit but for a vehicle's limit on stops. Raise that, or add a vehicle.",
    ),
    "max_reloads": (np.inf, "reload_limit", "It would fit in one more trip. Allow more reloads, or add a vehicle."),
    "max_km": (
        np.inf,
        "distance_limit",
        "It would fit but for a route's longest distance. Raise that, or add a vehicle.",
    ),
}
"""For a field of the engine's vehicles: its value without the rule, and the reason if the order then fits."""


def without_vehicles(order: Order) -> Explanation:
    message = "No vehicle is free for this order. Add one, or unlock a route."
    return Explanation(id=order.id, reason="no_vehicle", message=message)


class Unserved:
    """The orders that some routes leave out, apart from those that go to the carrier."""

    def __init__(self, translation: Translation, obstacles: Obstacles, routes: Routes) -> None:
        self._translation, self._obstacles, self._routes = translation, obstacles, routes
        self._served, self._overall = is_served(translation.widest, routes), obstacles.overall
        self._money = Units.of(translation.scenario).money
        self._lifted: dict[str, Float64Array] = {}

    def explanations(self) -> Iterator[Explanation]:
        calls, missing = self._translation.calls, dict[str, list[int]]()
        for index in np.flatnonzero(~self._served).tolist():
            if not calls[index].order.falls_to_carrier:
                missing.setdefault(calls[index].order.id, []).append(index)
        for order_id, indices in missing.items():
            reason, message = self._reason(indices)
            price = self._price(indices) if reason == "not_worth_it" else None
            if price is not None:
                message += f" It would be taken at about {self._money(price)}."
            served = 1 - sum(calls[index].share for index in indices)
            if served > SHARE_TOLERANCE:
                reason, message = "partly_served", f"Only {served:.0%} of it is served. As for the rest: {message}"
            yield Explanation(id=order_id, reason=reason, message=message, price=price)

    def _reason(self, indices: list[int]) -> tuple[str, str]:
        translation, first = self._translation, indices[0]
        obstacle, order = Obstacle(self._overall[first]), translation.calls[first].order
        if self._obstacles.by_vehicle[:, first].max() == Obstacle.NO_ACCESS and obstacle <= Obstacle.OUT_OF_RANGE:
            for index in indices:
                if (kerb := translation.layout.door_kerbs[index]).barrier:
                    reason, message = _no_door(translation.scenario, kerb)
                    return reason, _AT_END[translation.calls[index].action] + message
        if obstacle == Obstacle.WINDOW:
            return self._window_missed(indices)
        is_shared = translation.handing is not None and may_hand_over(translation.handing, self._obstacles)[first]
        if is_shared and obstacle == Obstacle.NO_ACCESS and order.prize is None:
            return "needs_hand_over", _NO_CONNECTION
        if obstacle != Obstacle.NONE and not (is_shared and order.prize is not None):
            return _blocked(translation.scenario, order, obstacle)
        if order.prize is not None:
            cause = "for the room that it takes" if self._price(indices) is None else "for the trip"
            advice = "Raise the prize, or clear it to make the order a must."
            return "not_worth_it", f"Its prize of {self._money(order.prize)} does not pay {cause}. {advice}"
        return self._crowded_out(first)

    def _window_missed(self, indices: list[int]) -> tuple[str, str]:
        closes = self._translation.problem.windows["closes"][:, -1]
        index = next((each for each in indices if self._obstacles.earliest[each] > closes[each]), indices[-1])
        call, earliest = self._translation.calls[index], self._obstacles.earliest[index]
        advice = "Widen the window, or start a shift earlier."
        if np.isinf(earliest) or np.isinf(closes[index]):
            return "window_missed", f"No vehicle can keep the windows of both its ends. {advice}"
        when = f"{_AT_END[call.action]}Nobody can be there before {format_clock(earliest)}"
        if call.end.late_cost_per_hour is not None:
            return "too_late", f"{when}, and it may be late only until {format_clock(closes[index])}. {advice}"
        which = "its last window" if call.end.more_windows else "the window"
        return "window_missed", f"{when}, and {which} closes at {format_clock(closes[index])}. {advice}"

    def _crowded_out(self, index: int) -> tuple[str, str]:
        problem = self._translation.widest
        if self._served[problem.calls["tier"] < problem.calls["tier"][index]].any():
            return "outranked", "Orders of a higher priority take the room. Raise its priority, or add a vehicle."
        for field, (free, reason, message) in _RULES_LIFTED.items():
            in_force = (problem.vehicles[field] != free) & ((problem.vehicles[field] > 0) | (field != "max_reloads"))
            if in_force.any() and np.isinf(self._quotes[index]):
                if field not in self._lifted:
                    vehicles = problem.vehicles.copy()
                    vehicles[field][in_force] = free
                    self._lifted[field] = quotes(problem._replace(vehicles=vehicles), "cost", self._routes)
                if np.isfinite(self._lifted[field][index]):
                    return reason, message
        return _PLAIN_REASONS[Obstacle.NONE]

    def _price(self, indices: list[int]) -> float | None:
        """Of a split order, the part that is dearest to add."""
        known = self._quotes[indices][np.isfinite(self._quotes[indices])]
        return max(float(known.max()), self._translation.calls[indices[0]].order.prize or 0) if len(known) else None

    @cached_property
    def _quotes(self) -> Float64Array:
        return quotes(self._translation.widest, self._translation.scenario.objective, self._routes)


_NO_CONNECTION = (
    "No one vehicle can reach both its ends, and none with room and time connect at a hub. "
    "Add a vehicle or a hub, or allow more time."
)
_AT_END: dict[str | None, str] = {None: "", "pickup": "At the pickup: ", "deliver": "At the delivery: "}


def _no_door(scenario: Scenario, kerb: Kerb) -> tuple[str, str]:
    away = f"{kerb.moved_m:,.0f} m" if kerb.moved_m < 2000 else f"{kerb.moved_m / 1000:,.1f} km"
    if kerb.barrier == "off_map":
        return (
            "off_map",
            f"It lies outside the map, {away} from its streets. Check the position, or load a larger area.",
        )
    if kerb.barrier == "cut_off":
        return (
            "cut_off",
            "Its street is not connected to the others, as on an island or behind a closure. A drone may reach it.",
        )
    return "far_from_street", (
        f"The nearest street where a van may stop is {away} away, and the door distance is "
        f"{scenario.max_door_m:,.0f} m. Raise that, let the customer walk, or carry a helper that can take this order."
    )


def _blocked(scenario: Scenario, order: Order, obstacle: Obstacle) -> tuple[str, str]:
    if obstacle == Obstacle.TOO_HEAVY:
        advice = "Let it be split, or raise a capacity." if isinstance(order, Customer) else "Raise a capacity."
        return "too_heavy", f"Its load of {order.demand:,.10g} is more than anyone who may serve it can carry. {advice}"
    if obstacle == Obstacle.OTHER_LOAD:
        carriers = [vehicle for vehicle in scenario.vehicles if vehicle.count]
        loads = {f"{name} of {amount:,.10g}": name for name, amount in order.loads.items()}
        passing = [
            words
            for words, name in loads.items()
            if all(each.capacities.get(name, np.inf) < order.loads[name] for each in carriers)
        ]
        what = " and ".join(passing or loads)
        return "too_large", f"Nobody who may serve it has room for its {what}. Raise that capacity."
    if obstacle == Obstacle.SKILL:
        needs = " and ".join(f'"{skill}"' for skill in order.skills)
        return "missing_skill", f"It needs {needs}, which nobody who may serve it offers. Give a vehicle the skills."
    return _PLAIN_REASONS[obstacle]


_PLAIN_REASONS = {
    Obstacle.NOT_ALLOWED: (
        "not_allowed",
        "Nobody who may serve it is available. Allow another vehicle or helper, switch one on, or lift its lock.",
    ),
    Obstacle.NO_ACCESS: (
        "no_access",
        "Those who may serve it have no way there, as in a zone closed to them. Allow another vehicle or helper.",
    ),
    Obstacle.OUT_OF_RANGE: (
        "out_of_range",
        "It is beyond the range of the helpers who could take it. Raise a range, or let a vehicle serve it.",
    ),
    Obstacle.RETURNS: (
        "returns_too_large",
        "Its returns are more than anyone who may serve it can carry. Let it be split, or raise a capacity.",
    ),
    Obstacle.RIDE: ("ride_too_long", "Even a direct ride takes longer than it may. Raise its longest ride."),
    Obstacle.NOT_READY: (
        "not_ready",
        "It is ready too late to arrive within its window and a shift. Make it ready earlier, or widen those.",
    ),
    Obstacle.SHIFT: (
        "outside_shift",
        "Even a direct trip would end after the shift. Lengthen a shift, or open the window earlier.",
    ),
    Obstacle.RETURNS_DUE: (
        "returns_due",
        "Even on a direct trip its returns would be back after they are due. Allow more time, or come earlier.",
    ),
    Obstacle.NO_STOCK: (
        "needs_hand_over",
        "Only vehicles based at hubs can serve it, and it does not get to one that has room and time. "
        "Check that hand-overs are on, and that a vehicle from a depot can reach the hub early enough.",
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
