"""A scenario as the engine's arrays, with what it takes to read the answer."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from coroute.model.fleet import Helper
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.solving.fleet import LEEWAY, Squad, helper_records, may_serve, vehicle_records
from coroute.solving.layout import Layout, lay_out, walk_limit_km
from coroute.solving.tables import road_tables, trip_tables
from coroute.travel.ground import Ground
from engine.kernel import Float32Array, Int32Array, Record, Records
from engine.problem import CUSTOMER, NO_DOOR, NOWHERE, RULES, SPOT, Problem

_NEIGHBOURS = 100
_ROWS_AT_ONCE = 256


@dataclass(frozen=True)
class Translation:
    """`scenario` holds only the customers who are not on a locked route, in the order of the arrays."""

    scenario: Scenario
    layout: Layout
    squads: list[Squad]
    helpers: list[Helper]  # in the order of `problem.helpers`
    problem: Problem


def translate(scenario: Scenario, squads: list[Squad], ground: Ground, start: Plan | None) -> Translation:
    """Needs at least one customer and one squad."""
    layout = lay_out(scenario, ground, start)
    helpers = [helper for squad in squads for helper, _ in squad.crew]
    homes = [customer.spot for customer in scenario.customers]
    roads, road_choices = road_tables(ground, [squad.vehicle for squad in squads], layout.kerbs)
    trips, trip_choices = trip_tables(ground, helpers, layout.kerbs, homes, symmetric=scenario.map.kind != "matrix")
    vehicles = vehicle_records(squads, layout, road_choices)
    helper_rows, errands = helper_records(scenario, squads, trip_choices)
    customers = _customer_records(scenario, layout)
    walks, spots = _surroundings(scenario, layout, ground, customers, trips)
    customers["nearest"] = np.where(customers["door"] == NO_DOOR, spots["place"][:, 0], customers["door"])
    km = roads[vehicles["km_table"][0]]
    customers["remoteness"] = km[np.unique(vehicles["start"])][:, customers["nearest"]].min(axis=0)
    problem = Problem(
        rules=_rules(scenario, layout, customers, vehicles, meeting=len(walks) > 0),
        customers=customers,
        vehicles=vehicles,
        helpers=helper_rows,
        allowed=np.array([may_serve(scenario, squad, squad.vehicle.id) for squad in squads]),
        errands=errands,
        roads=roads,
        trips=trips,
        walks=walks,
        spots=spots,
        neighbours=_neighbours(km, customers["nearest"]),
        longest_route=_longest_route(customers, vehicles),
    )
    return Translation(scenario, layout, squads, helpers, problem)


def _customer_records(scenario: Scenario, layout: Layout) -> Records:
    customers = scenario.customers
    records = np.zeros(len(customers), CUSTOMER)
    records["door"] = layout.doors
    records["demand"] = [customer.demand for customer in customers]
    records["service"] = [customer.service_min for customer in customers]
    records["opens"], records["closes"] = np.array([customer.window or (0.0, np.inf) for customer in customers]).T
    records["closes"] += LEEWAY
    records["optional"] = [customer.prize is not None for customer in customers]
    records["prize"] = [customer.prize or 0.0 for customer in customers]
    return records


def _surroundings(
    scenario: Scenario, layout: Layout, ground: Ground, customers: Records, trips: Float32Array
) -> tuple[Float32Array, Records]:
    """The cost of each walk (no rows if nobody walks), and each customer's nearest places. Sets `customers.spots`."""
    count, places = len(customers), len(layout.kerbs)
    limits = np.array([walk_limit_km(scenario, customer) for customer in scenario.customers])
    prices = np.array([customer.walk_cost_per_km for customer in scenario.customers])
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
            on_foot = ground.table("customer", [each.spot for each in scenario.customers[rows]], layout.kerbs).km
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


def _neighbours(km: Float32Array, places: Int32Array) -> Int32Array:
    """One-way streets make the way there and the way back differ; the shorter one says how near two customers are."""
    neighbours = np.empty((len(places), min(len(places), _NEIGHBOURS)), np.int32)
    for first in range(0, len(places), _ROWS_AT_ONCE):
        rows = np.arange(first, min(len(places), first + _ROWS_AT_ONCE))
        apart = np.minimum(km[np.ix_(places[rows], places)], km[np.ix_(places, places[rows])].T)
        apart[np.arange(len(rows)), rows] = -1
        neighbours[rows] = _smallest(apart, neighbours.shape[1])
    return neighbours


def _rules(scenario: Scenario, layout: Layout, customers: Records, vehicles: Records, *, meeting: bool) -> Record:
    rules = np.zeros(1, RULES)[0]
    rules["depots"] = max(layout.depots.values()) + 1
    rules["stops_anywhere"] = scenario.map.kind == "streets"
    rules["meeting"], rules["helping"] = meeting, vehicles["helpers"].any()
    rules["windows"] = np.isfinite(customers["closes"]).any()
    has_limits = any(np.isfinite(vehicles[limit]).any() for limit in ("shift_end", "max_minutes", "max_km"))
    time_counts = vehicles["per_minute"].any() or scenario.objective == "finish_time"
    rules["timed"] = rules["windows"] or rules["helping"] or has_limits or time_counts
    return rules


def _longest_route(customers: Records, vehicles: Records) -> int:
    """Two depots, and for each customer that fits a step, or three with a launch and a recovery."""
    fitting = np.searchsorted(np.cumsum(np.sort(customers["demand"])), vehicles["capacity"].max() * 1.000001, "right")
    return 2 + max(1, int(fitting)) * (3 if vehicles["helpers"].any() else 1)
