"""The three technologies of Deng et al., on instances drawn by their recipe, as theirs were not published.

As in the paper, the saving is in route cost: travel and waiting, without capital. The paper charges a van's waiting
but not its serving, where our hourly cost covers both. So the search pays for serving too, and `route_cost` takes
that off again.
"""

import random
from functools import partial
from statistics import fmean

from benchmarks.cases import Case, Family, Result, Settings, Verdict
from coroute.formats import parse_scenario
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario

_SIDE = 500
_SERVICE_MIN = 10
_WAIT_COST_PER_MIN = 0.05
# At one unit a minute, the hourly cost supplies half of the 0.1 that a unit driven costs.
_VAN = {"capacity": 100, "cost_per_km": 0.1 - _WAIT_COST_PER_MIN, "cost_per_hour": 60 * _WAIT_COST_PER_MIN}
_TECHNOLOGIES = {
    "drone": (3, {"capacity": 1, "range_km": 200, "cost_per_km": 0.02, "speed_kmh": 300}),
    "robot": (2, {"capacity": 4, "range_km": 500, "cost_per_km": 0.01, "speed_kmh": 60}),
    "walker": (2, {"capacity": 10, "range_km": 1000, "cost_per_km": 0.06, "speed_kmh": 120, "wait_cost_per_hour": 1.2}),
}
_PAPER = {"drone": "little", "robot": "10%", "walker": "16%"}


def generate(customers: int, draw: int, technology: str) -> Scenario:
    """`technology` is a kind of helper, or "van" for none. Even draws have the depot in a corner."""
    generator = random.Random(f"{customers}/{draw}")
    van = {"id": "van", "start": "depot", "count": 2, **_VAN}
    helpers = []
    if technology in _TECHNOLOGIES:
        count, figures = _TECHNOLOGIES[technology]
        helpers.append({"id": technology, "kind": technology, "service_min": 5, "from_depot": False, **figures})
        van["carries"] = {technology: count}
    depot = _SIDE / 2 * (draw % 2)
    homes = [{"x": generator.uniform(0, _SIDE), "y": generator.uniform(0, _SIDE)} for _ in range(customers)]
    return parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": "depot", "x": depot, "y": depot}],
            "vehicles": [van],
            "helpers": helpers,
            "customers": [
                {"id": str(number), "service_min": _SERVICE_MIN, **home} for number, home in enumerate(homes)
            ],
        }
    )


def route_cost(plan: Plan) -> float:
    return plan.kpis.total_cost - plan.kpis.modes["door"].customers * _SERVICE_MIN * _WAIT_COST_PER_MIN


def _cases(_: Settings) -> list[Case]:
    return [
        Case(f"n{size}-{draw}/{technology}", partial(generate, size, draw, technology), 5, value=route_cost)
        for size in (50, 100)
        for draw in range(4)
        for technology in ("van", *_TECHNOLOGIES)
    ]


def _judge(results: list[Result]) -> list[Verdict]:
    values = {tuple(result.case.name.split("/")): result.value for result in results}
    verdicts = []
    for technology, paper in _PAPER.items():
        savings = []
        for size in (50, 100):
            shares = [
                1 - value / values[instance, "van"]
                for (instance, used), value in values.items()
                if used == technology and instance.startswith(f"n{size}-") and (instance, "van") in values
            ]
            savings += [f"{fmean(shares):.1%} with {size} customers"] if shares else []
        if savings:
            measure = f"Deng's experiment, saving with {technology}s, 5 s"
            verdicts.append(Verdict(measure, ", ".join(savings), f"the paper: {paper}"))
    return verdicts


FAMILY = Family(_cases, _judge)
