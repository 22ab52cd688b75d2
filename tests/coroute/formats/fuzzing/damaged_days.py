"""Random days and their plans with damage: each is refused, or else it is solved, checked and exported.

Run many seeds with `python -m tests.coroute.formats.fuzzing.damaged_days FIRST LAST`.
"""

import json
import random
import sys

from coroute import InputError, check, solve
from coroute.exports import EXPORTS
from coroute.formats import plan_data, read_plan, read_scenario, scenario_data, to_json
from coroute.replanning import Prices
from coroute.replanning.running import replan
from tests.coroute.formats.fuzzing.mutations import mutated_data, with_extremes
from tests.coroute.replanning.random_events import random_events
from tests.coroute.seeds import try_seeds
from tests.coroute.solving.random_days import TRAFFIC, Dice, next_day, random_day

SEARCH = {"iterations": 30, "threads": 1}
TRIES = 6


def sound_day(seed, folder):
    """A scenario and its plan. One in four has locks, and one in four has begun."""
    scenario = random_day(seed + TRAFFIC * (seed % 5 < 3), folder)
    plan = solve(scenario, **SEARCH)
    if seed % 4 == 0:
        return next_day(seed, scenario, plan), plan
    if seed % 4 == 1:
        events = random_events(Dice(seed), scenario, plan, 0, "a")
        result = replan(scenario, plan, events, Prices(1, 1, 5), **SEARCH)
        return result.scenario, result.plan
    return scenario, plan


def solves_or_is_refused(scenario, plan, dice):
    """Whether it was solved."""
    data = dice.choice([mutated_data, with_extremes])(scenario_data(scenario), dice)
    try:
        damaged = read_scenario(json.dumps(data).encode(), "day.json")
        check(damaged, plan)
        found = solve(damaged, start=dice.choice([None, plan]), **SEARCH)
    except InputError:
        return False
    report = check(damaged, read_plan(to_json(found).encode(), "plan.json"))
    assert report.violations == []
    _export(damaged, report, dice)
    return True


def checks_or_is_refused(scenario, plan, dice):
    """Whether it was checked. It is also handed to the search as a start."""
    data = plan_data(plan)
    try:
        damaged = read_plan(json.dumps(mutated_data({"routes": data["routes"]}, dice)).encode(), "plan.json")
        report = check(scenario, damaged)
    except InputError:
        return False
    _export(scenario, report, dice)
    assert check(scenario, solve(scenario, start=damaged, **SEARCH)).violations == []
    return True


def _export(scenario, report, dice):
    export = dice.choice([each for each in EXPORTS if not each.obstacle(scenario) and each.part != "report"])
    assert export.build(scenario, report, ())


def try_seed(seed, folder):
    day, dice = sound_day(seed, folder), random.Random(seed)
    for _ in range(TRIES):
        solves_or_is_refused(*day, dice)
        checks_or_is_refused(*day, dice)


if __name__ == "__main__":
    sys.exit(try_seeds(try_seed, *map(int, sys.argv[1:])))
