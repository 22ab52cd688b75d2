"""The exact models against published optima, the search against their proofs, and the papers' heuristics."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import fmean
from typing import Any

from benchmarks.cases import SAME_VALUE_PERCENT, Case, Family, Result, Settings, Verdict, published
from benchmarks.families import manhattan, ring_star, sacramento
from coroute.formats import parse_scenario
from coroute.model.scenario import Scenario

_PROOF_S = 60
_DRAWS = 4
_ZHA_REVENUE, _ZHA_PROFIT = 24, 14
_MEASURES = {
    "sacramento": "exact, `vrpd_sacramento` with 6 customers, 60 s",
    "zha": "exact, Zha's Example 1 in both forms (profit 14)",
    "ring_star": "exact, `ring_star` eil51, 60 s",
}


def zha_example() -> Scenario:
    """Example 1 of Zha et al. The paper gives 11 as the best profit, but the first truck alone makes 14."""
    trucks = {
        "t1": (6, [[0, 2, 2, 2], [2, 0, 4, 7], [2, 4, 0, 2], [2, 7, 2, 0]]),
        "t2": (3, [[0, 1, 1, 1], [1, 0, 3, 5], [1, 3, 0, 1], [1, 5, 1, 0]]),
    }
    matrices = {name: {"ids": ["depot", *"abc"], "km": km, "minutes": km} for name, (_, km) in trucks.items()}
    requests = {"r1": (13, 4, "a", "c"), "r2": (7, 2, "a", "b"), "r3": (4, 1, "b", "c")}
    return parse_scenario(
        {
            "map": {"matrix": matrices["t1"]},
            "depots": [{"id": "depot", "at": "depot"}],
            "vehicles": [
                {"id": name, "start": "depot", "capacity": capacity, "matrix": matrices[name]}
                for name, (capacity, _) in trucks.items()
            ],
            "shipments": [
                {"id": name, "prize": prize, "demand": volume, "pickup": {"at": origin}, "delivery": {"at": goal}}
                for name, (prize, volume, origin, goal) in requests.items()
            ],
        }
    )


def _point(dice: random.Random) -> dict[str, float]:
    return {"x": dice.uniform(0, 20), "y": dice.uniform(0, 20)}


def _meeting(dice: random.Random) -> dict[str, Any]:
    """Two vans that are both needed, and 12 customers who walk up to 5 km."""
    walking = {"max_walk_m": 5000, "walk_cost_per_km": 0.5}
    return {
        "vehicles": [{"id": "van", "start": "depot", "count": 2, "capacity": 8}],
        "customers": [{"id": str(number), **_point(dice), **walking} for number in range(12)],
    }


def _helpers(dice: random.Random) -> dict[str, Any]:
    """A van with Deng's robot, and 6 customers with windows."""
    robot = {"kind": "robot", "speed_kmh": 60, "capacity": 4, "range_km": 30, "cost_per_km": 0.1, "service_min": 5}
    opens = [dice.randint(0, 60) for _ in range(6)]
    return {
        "vehicles": [{"id": "van", "start": "depot", "carries": {"robot": 1}}],
        "helpers": [{"id": "robot", "from_depot": False, **robot}],
        "customers": [
            {"id": str(number), **_point(dice), "service_min": 10, "window": [start, start + 90]}
            for number, start in enumerate(opens)
        ],
    }


def _shipments(dice: random.Random) -> dict[str, Any]:
    """Two of Zha's trucks, and 6 requests among 7 places, paid by volume."""
    places = [_point(dice) for _ in range(7)]
    requests = [(dice.randint(1, 9), dice.sample(places, 2)) for _ in range(6)]
    return {
        "vehicles": [
            {"id": f"truck {capacity}", "start": "depot", "capacity": capacity, "cost_per_km": price}
            for capacity, price in ((20, 1.0), (15, 0.8))
        ],
        "shipments": [
            {"id": str(number), "demand": volume, "prize": 4 * volume, "pickup": origin, "delivery": goal}
            for number, (volume, (origin, goal)) in enumerate(requests)
        ],
    }


_RECIPES: dict[str, Callable[[random.Random], dict[str, Any]]] = {
    "cmfrp": _meeting,
    "vrpms": _helpers,
    "ppdsp": _shipments,
}


def draw(model: str, number: int) -> Scenario:
    dice = random.Random(f"{model}/{number}")
    return parse_scenario(
        {"map": {"plane": True}, "depots": [{"id": "depot", **_point(dice)}], **_RECIPES[model](dice)}
    )


def _exact_cases(settings: Settings) -> list[Case]:
    """Each instance is proved, and then given to the search, and to the genetic algorithm if it has helpers."""
    drones = [case for case in sacramento.FAMILY.cases(settings) if case.name.startswith("6.")]
    instances = [replace(case, group="sacramento") for case in drones]
    instances.append(Case("zha", zha_example, 0, _ZHA_REVENUE - _ZHA_PROFIT, proved=True, group="zha"))
    folder = settings.data / "ring_star"
    for row in published(folder):
        name, alpha = row["instance"].split("/alpha")
        if name == "eil51":
            reader = partial(ring_star.read, folder / f"{name}.tsp", int(alpha))
            instances.append(Case(row["instance"], reader, 0, float(row["value"]), proved=True, group="ring_star"))
    instances += [Case(f"{m}-{n}", partial(draw, m, n), 0, group=m) for m in _RECIPES for n in range(_DRAWS)]
    limits = {"exact": _PROOF_S, "exact-location": _PROOF_S, "search": 1, "genetic": 5}
    only_for = {"exact-location": ("zha",), "genetic": ("sacramento", "vrpms")}
    return [
        replace(case, name=f"{case.name} {method}", method=method, seconds=seconds)
        for case in instances
        for method, seconds in limits.items()
        if case.group in only_for.get(method, (case.group,))
    ]


def _judge_exact(results: list[Result]) -> list[Verdict]:
    exact = [result for result in results if result.proof is not None]
    verdicts = []
    for group, measure in _MEASURES.items():
        if found := [result for result in exact if result.case.group == group]:
            reached = sum(abs(result.gap_percent or 0) <= SAME_VALUE_PERCENT for result in found)
            proved = sum(result.proof is not None and not result.proof.gap for result in found)
            figures = f"the optimum on {reached} of {len(found)}, proved on {proved}"
            figures += f", in at most {max(result.wall_s for result in found):.0f} s"
            # A bound is never above its own plan, so it is valid wherever that plan is the published optimum.
            target, needed = ("all reached", 0) if group == "ring_star" else ("all proved", len(found))
            verdicts.append(Verdict(measure, figures, target, reached == len(found) and proved >= needed))
    optima = {each.case.name.split()[0]: each.value for each in exact if each.proof and each.proof.optimal}
    for method, measure in (("search", "our search, 1 s"), ("genetic", "Deng's genetic algorithm, 5 s")):
        gaps = [
            100 * (result.value / optima[name] - 1)
            for result in results
            if result.case.method == method and (name := result.case.name.split()[0]) in optima
        ]
        if gaps:
            below = sum(gap < -SAME_VALUE_PERCENT for gap in gaps)
            figures = f"{fmean(gaps):+.2f}% on {len(gaps)}, at worst {max(gaps):+.2f}%, {below} below a proof"
            target = "mean gap at most 0.1%, none below" if method == "search" else "the paper: 27 to 32% with 10 to 20"
            met = False if below else fmean(gaps) <= 0.1 if method == "search" else None
            verdicts.append(Verdict(f"{measure}, against the proofs", figures, target, met))
    return verdicts


def _update_cases(settings: Settings) -> list[Case]:
    folder = settings.data / "manhattan_meeting"
    return [
        Case(name, reader, 10, float(row["local_update_km"]), method="local-update")
        for row in published(folder)
        for name in [row["instance"]]
        for reader in [partial(manhattan.read, folder / f"{name}.txt", settings.cities)]
    ]


def _judge_update(results: list[Result]) -> list[Verdict]:
    gaps = [result.gap_percent or 0 for result in results]
    measure = "`local-update` on `manhattan_meeting`, 10 s, against `local_update_km`"
    return [Verdict(measure, ", ".join(f"{gap:+.2f}%" for gap in gaps), "each at most 2% above", max(gaps) <= 2)]


EXACT = Family(_exact_cases, _judge_exact)
LOCAL_UPDATE = Family(_update_cases, _judge_update)
