"""Random events in the random days, and what must hold of any replan.

Run many seeds with `python -m tests.coroute.replanning.random_events FIRST LAST`.
"""

import sys

import pytest

from coroute import check, solve
from coroute.editing.partners import trading_with
from coroute.formats.documents import to_json
from coroute.formats.files import read_plan, read_scenario
from coroute.replanning import Delay, Events, Prices, Unit, Version
from coroute.replanning.cutting import Cut
from coroute.replanning.running import follow, replan
from tests.coroute.seeds import try_seeds
from tests.coroute.solving.random_days import Dice, no_worse, random_day, rank

SEARCH = {"iterations": 100, "threads": 1}


def random_events(dice, scenario, plan, earliest, tag):
    times = [time for route in plan.routes for stop in route.stops for time in (stop.arrive, stop.depart)] or [0]
    now = max(earliest, dice.choice(times) + dice.choice([0, dice.uniform(-2, 2), dice.uniform(0, 10)]))
    cuts = {(route.vehicle, route.unit): Cut(scenario, route, now) for route in plan.routes}
    begun = {visit.id for cut in cuts.values() for visit in cut.begun_visits}
    running = [owner for owner, cut in cuts.items() if not cut.has_ended]

    def some(choices, chance):
        return [each for each in choices if dice.random() < chance * dice.appetite]

    def copies(orders):
        return [order.model_copy(update={"id": f"{order.id}{tag}"}) for order in some(orders, 0.4)]

    return Events(
        now=now,
        customers=copies(scenario.customers),
        shipments=copies(scenario.shipments),
        cancelled=some([order.id for order in scenario.orders if order.id not in begun], 0.4),
        delays=[Delay(vehicle=name, unit=unit, minutes=dice.amount(1, 30)) for name, unit in some(running, 0.8)],
        taken_out=[
            Unit(vehicle=name, unit=unit)
            for name, unit in some(running, 0.4)
            if len(trading_with(plan.routes, [(name, unit)])) == 1
        ],
        may_return=dice.random() < 0.8,
        told_min=dice.choice([None, 0, 10]),
    )


def past_of(scenario, plan, now):
    """Who began what, where and when, from the table of activities. A delay may lengthen the last of it."""
    rows = check(scenario, plan).activities
    return sorted(
        (row.who, round(row.start, 4), row.action, row.destination, row.customer or "")
        for row in rows
        if row.start < now - 1e-3 and row.action not in ("wait", "park")
    )


def assert_sound(scenario, plan, events, result):
    saved = read_scenario(to_json(result.scenario).encode(), "saved.json")
    report = check(saved, read_plan(to_json(result.plan).encode(), "plan.json"))
    assert report.violations == []
    assert report.kpis.total_cost == pytest.approx(result.plan.kpis.total_cost)
    assert report.kpis.served + len(result.plan.unserved) == len(saved.orders)
    was, now = (past_of(*each, events.now) for each in ((scenario, plan), (saved, result.plan)))
    walkers = {order.name or order.id for order in scenario.orders}
    # A customer who has set out for a stop that is then called off is in no plan any more.
    assert [row for row in now if row[0] not in walkers] == [row for row in was if row[0] not in walkers]


def try_seed(seed, folder):
    """Nothing happens; then things happen twice; then the saved scenario is solved anew; then comes the next day."""
    dice, scenario = Dice(seed), random_day(seed, folder)
    first = plan = solve(scenario, seed=seed, baseline=False, **SEARCH)
    quiet = Events(now=random_events(dice, scenario, plan, 0, "").now)
    same = replan(scenario, plan, quiet, seed=seed, **SEARCH)
    assert_sound(scenario, plan, quiet, same)
    assert check(same.scenario, plan).violations == []
    assert no_worse(*(rank(scenario, each.kpis, each.routes) for each in (same.plan, plan)))
    today, earliest = scenario, 0
    for tag in "ab":
        events = random_events(dice, today, plan, earliest, tag)
        prices = dice.choice([None, Prices(dice.amount(0, 3), dice.amount(0, 3), dice.amount(0, 10))])
        result = replan(today, plan, events, prices, seed=seed, **SEARCH)
        assert_sound(today, plan, events, result)
        today, plan, earliest = result.scenario, result.plan, events.now
    assert check(today, solve(today, seed=seed, **SEARCH)).violations == []
    tomorrow = follow(scenario, Version(scenario, first), Prices(dice.amount(0, 3), 1, 5), seed=seed + 1, **SEARCH)
    assert check(tomorrow.scenario, tomorrow.plan).violations == []


if __name__ == "__main__":
    sys.exit(try_seeds(try_seed, *map(int, sys.argv[1:])))
