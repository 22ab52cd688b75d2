"""The travelling salesman with a drone (Agatz, Bouman and Schmidt): one van, one drone, the earliest finish."""

import re
from collections import defaultdict
from functools import partial
from pathlib import Path

from benchmarks.cases import Case, Family, Result, Settings, Verdict, gap_verdict, mean_gap_percent, published
from coroute.formats import parse_scenario
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario

_PUBLISHED_MEANS = ("DPS25", "HGATAC_best", "HGATAC_mean", "ICP", "NICP")
_NO_REVISIT = "no revisit"


def read(path: Path) -> Scenario:
    """Ids are positions in the file, from 0 for the depot."""
    van_pace, drone_pace, _, *words = re.sub(r"/\*.*?\*/", " ", path.read_text(), flags=re.DOTALL).split()
    points = zip(words[0::3], words[1::3], strict=True)
    depot, *customers = ({"id": str(node), "x": float(x), "y": float(y)} for node, (x, y) in enumerate(points))
    return parse_scenario(
        {
            "map": {"plane": True},
            "objective": "finish_time",
            "depots": [depot],
            "vehicles": [{"id": "van", "start": "0", "speed_kmh": 60 / float(van_pace), "carries": {"drone": 1}}],
            "helpers": [{"id": "drone", "kind": "drone", "speed_kmh": 60 / float(drone_pace), "max_stops": 1}],
            "customers": customers,
        }
    )


def _finish(plan: Plan) -> float:
    return plan.kpis.finish


def _small_cases(settings: Settings) -> list[Case]:
    folder = settings.data / "tspd_agatz"
    cases = []
    for row in published(folder):
        reader = partial(read, folder / "small" / f"{row['instance']}.txt")
        group = _NO_REVISIT if row["truck_revisits_node"] == "0" else "revisit"
        cases.append(Case(row["instance"], reader, 2, float(row["value"]), True, group, _finish))
    return cases


def _judge_small(results: list[Result]) -> list[Verdict]:
    counted = [result for result in results if result.case.group == _NO_REVISIT]
    return gap_verdict("`tspd_agatz` small, optimum revisits no node, 2 s", counted, 0.5)


def _large_cases(settings: Settings) -> list[Case]:
    """Only group means are published, so each case's reference is its group's best mean."""
    folder = settings.data / "tspd_agatz"
    cases = []
    for row in published(folder, "group_means.csv"):
        if row["files_included"] == "yes" and row["nodes"] in ("100", "250"):
            best = min(float(row[method]) for method in _PUBLISHED_MEANS)
            paths = sorted((folder / "large").glob(f"{row['distribution']}-*-n{row['nodes']}.txt"))
            group = f"{row['distribution']}, {row['nodes']} nodes/{len(paths)}"
            cases += [Case(path.stem, partial(read, path), 10, best, False, group, _finish) for path in paths]
    return cases


def _judge_large(results: list[Result]) -> list[Verdict]:
    groups = defaultdict(list)
    for result in results:
        groups[result.case.group].append(result)
    verdicts = []
    for group, members in groups.items():
        name, size = group.split("/")
        gap = mean_gap_percent(members)
        met = gap <= -2 if len(members) == int(size) else None  # a part of a group says nothing of its mean
        target = "at least 2% below the best published mean"
        verdicts.append(Verdict(f"`tspd_agatz` {name}, 10 s", f"{gap:+.2f}% on {len(members)} of {size}", target, met))
    return verdicts


SMALL = Family(_small_cases, _judge_small)
LARGE = Family(_large_cases, _judge_large)
