"""Scenarios with room to spare. A plan for one of them keeps the rules of the original, with some slack."""

from typing import NamedTuple, TypeVar

import numpy as np

from coroute.model.fleet import Vehicle
from coroute.model.places import End, Matrix
from coroute.model.scenario import Scenario
from coroute.stress.outcome import Outcome
from coroute.travel.movers import PLANE_VEHICLE_KMH, drives

AnyEnd = TypeVar("AnyEnd", bound=End)

_LEAST_MIN = 0.01  # a smaller margin is none


class Margins(NamedTuple):
    """How much to hold in reserve. Times are in standard deviations of what a replay has shown."""

    driving: float = 0.0  # added to all driving, in those of a route's end, as a share of a route's driving
    overtime: float = 0.0  # by which overtime begins earlier
    overtime_price: float = 1.0  # the share of its price that is then charged
    windows: float = 0.0  # by which windows close earlier, at a price for being in the margin


class Scatter(NamedTuple):
    """Standard deviations, as seen in a plan's replay."""

    end_min: float  # of a route's end
    driving_share: float  # the same, as a share of its driving
    visit_min: dict[str, float]  # of each order's arrival

    @staticmethod
    def of(outcome: Outcome, driving_min: float) -> "Scatter":
        ends = [float(route.end.std()) for route in outcome.routes]
        visits = {visit.call.order.id: float(visit.arrive.std()) for visit in outcome.visits}
        typical = float(np.mean([*visits.values()])) if visits else 0.0
        end_min = max(typical, float(np.mean(ends)) if ends else 0.0)
        # An order may move to another place in a route, so its own figure counts only half.
        blended = {order: (own + typical) / 2 for order, own in visits.items()}
        return Scatter(end_min, end_min * len(ends) / driving_min if driving_min else 0.0, blended)


def with_margins(scenario: Scenario, margins: Margins, scatter: Scatter, miss_cost: float) -> Scenario:
    """`miss_cost` prices the margins of limits that have no price of their own."""
    slowness = 1 + margins.driving * scatter.driving_share

    def tightened(place: AnyEnd, order: str) -> AnyEnd:
        return _closing_earlier(place, margins.windows * scatter.visit_min.get(order, 0.0), miss_cost)

    vehicles = [
        _paid_earlier(_slower(each, scenario, slowness), margins, scatter, miss_cost) for each in scenario.vehicles
    ]
    shipments = [
        each.model_copy(update={end: tightened(getattr(each, end), each.id) for end in ("pickup", "delivery")})
        for each in scenario.shipments
    ]
    return scenario.model_copy(
        update={
            "speed_factor": scenario.speed_factor / slowness,
            "map": scenario.map.model_copy(update={"matrix": _longer(scenario.map.matrix, slowness)}),
            "vehicles": vehicles,
            "customers": [tightened(each, each.id) for each in scenario.customers],
            "shipments": shipments,
        }
    )


def _longer(matrix: Matrix | None, slowness: float) -> Matrix | None:
    if matrix is None or slowness == 1:
        return matrix
    return matrix.model_copy(update={"minutes": (np.array(matrix.minutes) * slowness).tolist()})


def _slower(vehicle: Vehicle, scenario: Scenario, slowness: float) -> Vehicle:
    if not drives(vehicle):
        return vehicle
    kmh = vehicle.speed_kmh or (PLANE_VEHICLE_KMH if scenario.map.plane else None)
    return vehicle.model_copy(update={"speed_kmh": kmh and kmh / slowness, "matrix": _longer(vehicle.matrix, slowness)})


def _paid_earlier(vehicle: Vehicle, margins: Margins, scatter: Scatter, miss_cost: float) -> Vehicle:
    """A vehicle without overtime pay is charged for the last minutes of the longest day that it may have."""
    minutes = margins.overtime * scatter.end_min
    limits = [vehicle.max_route_min, vehicle.shift and vehicle.shift[1] - vehicle.shift[0]]
    longest_min = min((limit for limit in limits if limit is not None), default=None)
    if vehicle.overtime_after_min is not None:
        after_min, price = vehicle.overtime_after_min, vehicle.overtime_cost_per_hour * margins.overtime_price
    elif longest_min is not None and minutes >= _LEAST_MIN and miss_cost:
        after_min, price = longest_min, _hourly(miss_cost, minutes)
    else:
        return vehicle
    update = {"overtime_after_min": max(0.0, after_min - minutes), "overtime_cost_per_hour": price}
    return vehicle.model_copy(update=update)


def _hourly(miss_cost: float, margin_min: float) -> float:
    """The price of time in a margin. What uses it all up is missed every other day."""
    return miss_cost / 2 / margin_min * 60


def _closing_earlier(place: AnyEnd, minutes: float, miss_cost: float) -> AnyEnd:
    """The times that are allowed stay the same, so no order is lost to the margin."""
    if place.window is None or place.more_windows:
        return place
    opens, closes = place.window
    if (minutes := min(minutes, closes - opens)) < _LEAST_MIN:
        return place
    update: dict[str, object] = {"window": (opens, closes - minutes)}
    if place.late_cost_per_hour is None:
        update |= {"late_cost_per_hour": _hourly(miss_cost, minutes), "max_late_min": minutes}
    elif place.max_late_min is not None:
        update |= {"max_late_min": place.max_late_min + minutes}
    return place.model_copy(update=update)
