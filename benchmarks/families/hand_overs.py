"""Transfers (Lyu and Yu), and shared cars by the recipe of Coindreau et al."""

import random
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform

from benchmarks.cases import Case, Family, Result, Settings, Verdict, gap_verdict, published
from coroute.formats import parse_scenario
from coroute.model.scenario import Scenario


def read_transfers(path: Path) -> Scenario:
    """Every vehicle goes from its origin to its end, and calls at each transfer point at most once."""
    rows = [line.split() for line in path.read_text(encoding="utf-8").splitlines() if line.strip()]
    requests, vehicles, hubs, capacity = map(int, rows[1])
    nodes = {name: [float(value) for value in values] for name, *values in rows[3:]}

    def at(name: str) -> dict[str, Any]:
        return {"x": nodes[name][0], "y": nodes[name][1]}

    def end(name: str) -> dict[str, Any]:
        return at(name) | {"window": nodes[name][2:4]}

    def vehicle(number: int) -> dict[str, Any]:
        start, end = f"o{number}", f"e{number}"
        limits = {"capacity": capacity, "shift": [nodes[start][2], nodes[end][3]]}
        return {"id": f"v{number}", "start": start, "end": end, "must_run": True, **limits}

    return parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": name, **at(name)} for name in nodes if name[0] in "oe"],
            "hubs": [{"id": f"t{each}", **at(f"t{each}"), "once_per_vehicle": True} for each in range(hubs)],
            "vehicles": [vehicle(each) for each in range(vehicles)],
            "shipments": [
                {
                    "id": str(each),
                    "pickup": end(f"p{each}"),
                    "delivery": end(f"d{each}"),
                    "demand": nodes[f"p{each}"][4],
                }
                for each in range(requests)
            ],
        }
    )


def _transfer_cases(settings: Settings) -> list[Case]:
    folder = settings.data / "pdp_transfers"
    return [
        Case(row["instance"], partial(read_transfers, folder / f"{row['instance']}.txt"), 10, float(row["value"]), True)
        for row in published(folder)
        if row["optimal"] == "yes"
    ]


TRANSFERS = Family(_transfer_cases, partial(gap_verdict, "`pdp_transfers`, proved optimal, 10 s", most_percent=0.5))

# Jobs: the paper's workers, and its extra driving with one car fewer, in per cent.
_PAPER = {25: (2, 2.6), 45: (3, 14.9), 65: (4, 18.9), 85: (5, 42.9)}
_DAY_MIN = 570
_WALK = {"speed_kmh": 4, "max_km_per_day": 5}


def _sites(jobs: int, draw: int) -> list[dict[str, float]]:
    """Drawn again until fewer workers than the paper's cannot do the day, as its number is the least that can."""
    generator = random.Random(f"{jobs}/{draw}")
    while True:
        sites = [(generator.uniform(0, 10), generator.uniform(0, 10), generator.randint(15, 34)) for _ in range(jobs)]
        least_km = minimum_spanning_tree(squareform(pdist([(5, 5), *(site[:2] for site in sites)]))).sum()
        if sum(minutes for _, _, minutes in sites) + 2 * least_km > (_PAPER[jobs][0] - 1) * _DAY_MIN:
            return [{"x": x, "y": y, "service_min": minutes} for x, y, minutes in sites]


def shared_cars(jobs: int, draw: int, form: str) -> Scenario:
    """F1 drives, F2 also walks, and F3 has one car fewer for as many workers. A car seats two."""
    workers = _PAPER[jobs][0]
    car: dict[str, Any] = {
        "id": "car",
        "start": "depot",
        "count": workers,
        "speed_kmh": 30,
        "shift": [480, 480 + _DAY_MIN],
    }
    car |= {} if form == "F1" else {"driver_walk": _WALK}
    cars, helpers = [car], []
    if form == "F3":
        car |= {"count": workers - 2, "seats": {"passenger": 1}}
        cars.append(car | {"id": "car with passenger", "count": 1, "carries": {"passenger": 1}})
        helpers.append({"id": "passenger", "kind": "walker", "any_vehicle": True, **_WALK})
    return parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": "depot", "x": 5, "y": 5}],
            "vehicles": cars,
            "helpers": helpers,
            "customers": [{"id": str(number), **site} for number, site in enumerate(_sites(jobs, draw))],
        }
    )


def _car_cases(_: Settings) -> list[Case]:
    return [
        Case(f"n{jobs}-{draw}/{form}", partial(shared_cars, jobs, draw, form), 20, group=f"{jobs} {form}")
        for jobs in _PAPER
        for draw in range(5)
        for form in ("F1", "F2", "F3")
    ]


def _judge_cars(results: list[Result]) -> list[Verdict]:
    verdicts = []
    for jobs, (_, paper) in _PAPER.items():
        drive, walk, share = ([each for each in results if each.case.group == f"{jobs} F{form}"] for form in "123")
        if not len(drive) == len(walk) == len(share) > 0:
            continue
        walking, sharing = (
            100 * fmean(b.value / a.value - 1 for a, b in zip(drive, other, strict=True)) for other in (walk, share)
        )
        saved = sum(b.vehicles < a.vehicles for a, b in zip(drive, share, strict=True))
        figures = f"F1 {fmean(each.value for each in drive):.1f} km, F2 {walking:+.1f}%, F3 {sharing:+.1f}%"
        result, target = f"{figures}, a car saved on {saved} of {len(share)}", f"F3 saves a car for less than +{paper}%"
        verdicts.append(
            Verdict(f"Shared cars, {jobs} jobs, 20 s", result, target, sharing < paper and saved == len(share))
        )
    return verdicts


SHARED_CARS = Family(_car_cases, _judge_cars)
