"""Park and loop (Coindreau, Gallay and Zufferey): the fewest kilometres driven, when drivers may walk."""

from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.cases import Case, Family, Result, Settings, Verdict, gap_verdict, published
from coroute.formats import parse_scenario
from coroute.model.scenario import Scenario

_CAR = {"speed_kmh": 30, "max_route_min": 420, "driver_walk": {"speed_kmh": 4, "max_km_per_day": 4 * 75 / 60}}


def read(path: Path, routes: int) -> Scenario:
    """The fleet is as large as the published plan's."""
    *rows, (_, depot_x, depot_y, _) = np.loadtxt(path, delimiter=",", skiprows=1).tolist()
    return parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": "depot", "x": depot_x, "y": depot_y}],
            "vehicles": [{"id": "car", "start": "depot", "count": routes, **_CAR}],
            "customers": [
                {"id": f"{node:.0f}", "x": x, "y": y, "service_min": minutes} for node, x, y, minutes in rows
            ],
        }
    )


def _cases(settings: Settings) -> list[Case]:
    folder = settings.data / "park_and_loop"
    return [
        Case(name, partial(read, folder / f"{name}.txt", int(row["routes"])), 5, float(row["value"]))
        for row in published(folder)
        for name in [row["instance"]]
    ]


def _judge(results: list[Result]) -> list[Verdict]:
    return gap_verdict("`park_and_loop`, 5 s, no more routes than published", results, 0)


FAMILY = Family(_cases, _judge)
