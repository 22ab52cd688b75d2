"""A scenario as the engine's arrays, with what it takes to read the answer."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from coroute.model.fleet import Helper
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.solving.arrays import fleet
from coroute.solving.arrays.calls import Call
from coroute.solving.arrays.closeness import surcharge_table
from coroute.solving.arrays.fleet import Squad
from coroute.solving.arrays.layout import Layout, lay_out
from coroute.solving.arrays.nearness import neighbours, surroundings
from coroute.solving.arrays.orders import customer_records, load_records, window_records
from coroute.solving.arrays.tables import road_tables, trip_tables
from coroute.solving.memory import require_room_for_tables
from coroute.travel.ground import Ground
from engine.kernel import Record, Records
from engine.problem import NO_DOOR, NO_PARTNER, RULES, Problem


@dataclass(frozen=True)
class Translation:
    scenario: Scenario
    calls: list[Call]  # in the order of `problem.customers`
    layout: Layout
    squads: list[Squad]
    helpers: list[Helper]  # in the order of `problem.helpers`
    problem: Problem
    handing: Problem | None = None  # the same with hand-overs, if any are possible
    legs: Sequence[Call] = ()  # the customers that follow the calls there, up to the partings

    @property
    def widest(self) -> Problem:
        """The problem that any of the engine's routes belong to."""
        return self.handing or self.problem


def translate(
    scenario: Scenario, calls: list[Call], squads: list[Squad], ground: Ground, start: Plan | None
) -> Translation:
    """Needs at least one call and one squad."""
    layout, names = lay_out(scenario, calls, ground, start), scenario.load_names
    require_room_for_tables(scenario, squads, calls=len(calls), places=len(layout.kerbs))
    helpers = [helper for squad in squads for helper, _ in squad.crew]
    homes = [call.end.spot for call in calls]
    roads, road_choices = road_tables(ground, [squad.vehicle for squad in squads], layout)
    trips, trip_choices = trip_tables(ground, helpers, layout.kerbs, homes, symmetric=scenario.map.kind != "matrix")
    vehicles = fleet.vehicle_records(scenario, squads, layout, road_choices)
    helper_rows = fleet.helper_records(scenario, squads, trip_choices)
    windows, loads = window_records(calls), load_records(calls, names)
    customers = customer_records(calls, layout.doors, windows, loads)
    walks, spots = surroundings(scenario, calls, layout, ground, customers, trips)
    customers["nearest"] = np.where(customers["door"] == NO_DOOR, spots["place"][:, 0], customers["door"])
    km = roads[vehicles["km_table"][0]]
    customers["remoteness"] = km[np.unique(vehicles["start"])][:, customers["nearest"]].min(axis=0)
    problem = Problem(
        rules=np.zeros(1, RULES)[0],
        customers=customers,
        vehicles=vehicles,
        helpers=helper_rows,
        allowed=np.array([fleet.may_serve(scenario, calls, squad, squad.vehicle) for squad in squads]),
        errands=fleet.errand_records(scenario, calls, squads, helper_rows, loads),
        windows=windows,
        loads=loads,
        capacities=fleet.capacity_table([squad.vehicle for squad in squads], names),
        helper_capacities=fleet.capacity_table(helpers, names),
        breaks=fleet.break_records(squads),
        reloads_at=fleet.reload_table(scenario, squads, layout),
        roads=roads,
        trips=trips,
        walks=walks,
        spots=spots,
        neighbours=neighbours(km, roads[vehicles["km_table_back"][0]], customers["nearest"]),
        longest_route=_longest_route(customers, vehicles),
    )
    if scenario.stay_close is not None:
        problem = problem._replace(surcharges=surcharge_table(scenario.stay_close, calls, squads, windows.shape[1]))
    _set_rules(problem.rules, scenario, problem)
    return Translation(scenario, calls, layout, squads, helpers, problem)


def _set_rules(rules: Record, scenario: Scenario, problem: Problem) -> None:
    """Switch on only what the scenario uses, since each part of the engine that is on takes time."""
    customers, vehicles = problem.customers, problem.vehicles
    rules["depots"] = problem.reloads_at.shape[1]
    rules["stops_anywhere"], rules["even_work"] = scenario.map.kind == "streets", scenario.even_work
    rules["meeting"], rules["helping"] = len(problem.walks) > 0, vehicles["helpers"].any()
    rules["passengers"] = problem.helpers["is_passenger"].any()
    rules["windows"], rules["loyal"] = np.isfinite(problem.windows["due"]).any(), problem.surcharges.any()
    rules["fleet_matters"] = len(vehicles) > 1 or vehicles["fixed_cost"].any()
    rules["soft"] = customers["per_minute_late"].any()
    has_trips = vehicles["max_reloads"].any() or customers["ready"].any()
    weight_costs = vehicles["per_load_km"].any() or problem.helpers["per_load_km"].any()
    collects = problem.loads["up"].any() or (customers["partner"] != NO_PARTNER).any()
    rules["deadlines"] = np.isfinite(customers["returns_due"]).any()
    rules["loads"] = has_trips or rules["deadlines"] or weight_costs or collects or problem.loads.shape[1] > 1
    rules["intricate"] = any((
        has_trips,
        rules["loyal"],
        rules["deadlines"],
        scenario.even_work > 0,
        problem.windows.shape[1] > 1,
        (customers["due"] < customers["closes"]).any(),
        np.isfinite(customers["max_ride"]).any(),
        vehicles["breaks"].any(),
        vehicles["per_minute_overtime"].any(),
        np.isfinite(vehicles["max_stops"]).any(),
    ))  # fmt: skip
    has_limits = any(np.isfinite(vehicles[limit]).any() for limit in ("shift_end", "max_minutes", "max_km"))
    time_counts = vehicles["per_minute"].any() or scenario.objective == "finish_time"
    rules["timed"] = rules["windows"] or rules["helping"] or rules["intricate"] or has_limits or time_counts


def _longest_route(customers: Records, vehicles: Records) -> int:
    """Two depots, and for each customer that fits a step, with a launch, a recovery and a reload where those exist."""
    reloads = bool(vehicles["max_reloads"].any())
    capacity = np.inf if reloads else vehicles["capacity"].max() * 1.000001
    fitting = np.searchsorted(np.cumsum(np.sort(customers["demand"])), capacity, "right")
    return 2 + max(1, int(fitting)) * (1 + 2 * bool(vehicles["helpers"].any()) + reloads)
