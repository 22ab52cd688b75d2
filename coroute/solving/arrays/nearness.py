"""What lies near each customer: places to walk to or to launch from, and other customers."""

import numpy as np
from numpy.typing import NDArray

from coroute.model.scenario import Scenario
from coroute.solving.arrays.calls import Call
from coroute.solving.arrays.layout import Layout, walk_limit_km
from coroute.travel.ground import Ground
from engine.kernel import Float32Array, Int32Array, Records
from engine.problem import NO_DOOR, NOWHERE, SPOT

_NEIGHBOURS = 100
_ROWS_AT_ONCE = 256


def surroundings(
    scenario: Scenario, calls: list[Call], layout: Layout, ground: Ground, customers: Records, trips: Float32Array
) -> tuple[Float32Array, Records]:
    """The cost of each walk (no rows if nobody walks), and each customer's nearest places. Sets `customers.spots`."""
    count, places = len(customers), len(layout.kerbs)
    limits = np.array([walk_limit_km(scenario, call) for call in calls])
    prices = np.array([call.order.walk_cost_per_km * call.share for call in calls])
    meeting = bool(limits.any())
    width = min(places - 1, max(96, 30_000 // count) if meeting else 12 if len(trips) else 1)
    walks, spots = np.empty((count if meeting else 0, places), np.float32), np.zeros((count, width), SPOT)
    if not meeting and not len(trips):
        spots["place"] = 1
        return walks, spots
    for first in range(0, count, _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        doors = customers["door"][rows]
        km = trips[:, rows, :places].min(axis=0, initial=np.inf)
        if meeting:
            on_foot = ground.table("customer", [call.end.spot for call in calls[rows]], layout.kerbs).km
            walks[rows] = _walk_costs(on_foot, doors, limits[rows], prices[rows])
            km = np.where(np.isfinite(on_foot).any(axis=1, keepdims=True), on_foot, km)
        km[doors != NO_DOOR, doors[doors != NO_DOOR]] = -1
        spots["place"][rows] = 1 + _smallest(km[:, 1:], width)
    if meeting:
        spots["walk_cost"] = np.take_along_axis(walks, spots["place"].astype(np.intp), axis=1)
        customers["spots"] = np.isfinite(spots["walk_cost"]).sum(axis=1)
    return walks, spots


def _walk_costs(
    km: NDArray[np.floating], doors: Int32Array, limits: NDArray[np.float64], prices: NDArray[np.float64]
) -> NDArray[np.floating]:
    within = np.isfinite(km) & (km <= limits[:, None] + 1e-8) & (limits[:, None] > 0)
    costs = np.where(within, np.where(within, km, 0) * prices[:, None], np.inf)
    costs[doors != NO_DOOR, doors[doors != NO_DOOR]] = 0
    costs[:, NOWHERE] = np.inf
    return costs


def _smallest(values: NDArray[np.floating], count: int) -> NDArray[np.intp]:
    """The columns of each row's smallest values, in order."""
    columns = np.sort(np.argpartition(values, count - 1, axis=1)[:, :count], axis=1)
    order = np.argsort(np.take_along_axis(values, columns, axis=1), axis=1, kind="stable")
    return np.take_along_axis(columns, order, axis=1)


def neighbours(km: Float32Array, km_back: Float32Array, places: Int32Array) -> Int32Array:
    """One-way streets make the way there and the way back differ; the shorter one says how near two customers are."""
    nearest = np.empty((len(places), min(len(places), _NEIGHBOURS)), np.int32)
    for first in range(0, len(places), _ROWS_AT_ONCE):
        rows = np.arange(first, min(len(places), first + _ROWS_AT_ONCE))
        apart = np.minimum(km[places[rows]], km_back[places[rows]]).take(places, axis=1)
        apart[np.arange(len(rows)), rows] = -1
        nearest[rows] = _smallest(apart, nearest.shape[1])
    return nearest
