"""One new order into a 200-customer day in Manhattan, at three times of day."""

import time
from typing import Any

from benchmarks.cases import Settings, Verdict
from coroute import check, solve
from coroute.cities.scatter import random_spots
from coroute.model.places import Customer, Map
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.replanning import Events, Prices, fair_price
from coroute.replanning.running import replan

MANHATTAN = Map(city="manhattan")
CUSTOMERS, SEARCH_S, MOST_SEARCH_S = 200, 2.0, 2.2
TIMES = ("08:45", "10:00", "11:15")

_VAN = {
    "id": "van",
    "count": 6,
    "start": "depot",
    "capacity": 45,
    "shift": ["08:00", "17:00"],
    "parking_min": 2,
    "reload_min": 10,
    "fixed_cost": 90,
    "cost_per_km": 0.6,
    "cost_per_hour": 28,
}
_DRONE = {"id": "quad", "kind": "drone", "max_stops": 1, "range_km": 8, "launch_min": 1, "cost_per_km": 0.05}


def past_of(scenario: Scenario, plan: Plan, now: float) -> list[tuple[Any, ...]]:
    """Every activity that has begun, waiting apart."""
    rows = (row for row in check(scenario, plan).activities if row.start < now and row.action != "wait")
    return sorted((row.who, round(row.start, 6), round(row.end, 6), row.action, row.destination[:2]) for row in rows)


def _day(seed: int, *, cooperative: bool) -> tuple[Scenario, Customer]:
    depot, *spots = random_spots(MANHATTAN, CUSTOMERS + 2, seed=seed)
    *orders, new = (
        Customer(id=f"c{number}", service_min=3, max_walk_m=200 * cooperative, **MANHATTAN.position(spot))
        for number, spot in enumerate(spots)
    )
    fleet = {"vehicles": [_VAN | {"carries": {"quad": int(cooperative)}}], "helpers": [_DRONE]}
    depots = [{"id": "depot", **MANHATTAN.position(depot)}]
    return Scenario.model_validate({"map": MANHATTAN, "depots": depots, "customers": orders, **fleet}), new


def _verdict(settings: Settings, name: str, *, cooperative: bool) -> Verdict:
    scenario, new = _day(settings.seed, cooperative=cooperative)
    search: dict[str, Any] = {"seed": settings.seed, "threads": settings.threads}
    plan = solve(scenario, seconds=5 * settings.scale, baseline=False, **search)
    prices, searches, walls, moved, is_sound = Prices(fair_price(plan), fair_price(plan)), [], [], [], True
    for now in TIMES:
        events, began = Events.model_validate({"now": now, "customers": [new]}), time.perf_counter()
        reports: list[Any] = []
        result = replan(scenario, plan, events, prices, seconds=SEARCH_S, on_progress=reports.append, **search)
        walls.append(time.perf_counter() - began)
        searching = [report.seconds for report in reports if report.phase == "search"]
        searches.append(searching[-1] - searching[0])
        moved.append(len(result.changes.tables[0].rows) - 1)
        is_kept = past_of(scenario, plan, events.now) == past_of(result.scenario, result.plan, events.now)
        is_sound &= (
            is_kept and check(result.scenario, result.plan).ok and result.plan.kpis.served == plan.kpis.served + 1
        )
    return Verdict(
        f"One new order into a {CUSTOMERS}-customer day, {name}, at {len(TIMES)} times",
        f"{max(searches):.1f} s of search and {max(walls):.1f} s in all at most; at most {max(moved)} other orders "
        f"change; {'served, with the past unchanged' if is_sound else 'not served, or the past has changed'}",
        f"a new plan in {SEARCH_S:g} s of search, with the past unchanged",
        is_sound and max(searches) <= MOST_SEARCH_S,
    )


def verdicts(settings: Settings) -> list[Verdict]:
    return [
        _verdict(settings, "vans alone", cooperative=False),
        _verdict(settings, "with drones and meeting points", cooperative=True),
    ]
