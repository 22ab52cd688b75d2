"""Whether two threads find better plans than one in the same wall time."""

import re
from dataclasses import replace

from benchmarks.cases import Case, Result, Settings, Verdict, mean_gap_percent
from benchmarks.contests.sets import CONTESTS
from benchmarks.families import agatz, sacramento
from benchmarks.reporting import doubted, row
from benchmarks.running import run_cases


def verdicts(settings: Settings) -> list[Verdict]:
    sets = {
        "X": CONTESTS["cvrp"].cases(settings),
        "`tspd_large`": agatz.LARGE.cases(settings),
        "`vrpd_sacramento` with 100 or more customers": [
            case for case in sacramento.FAMILY.cases(settings) if case.group == "large"
        ],
    }
    found = []
    for name, every_case in sets.items():
        if cases := [case for case in every_case if re.search(settings.match, case.name)]:
            one, two = _run(cases, replace(settings, threads=1)), _run(cases, replace(settings, threads=2, jobs=1))
            found += judge(f"two threads against one on {name}, {cases[0].seconds * settings.scale:g} s", one, two)
            print(f"= {found[-1].result}", flush=True)
    return found


def judge(measure: str, one: list[Result], two: list[Result]) -> list[Verdict]:
    alone, together = mean_gap_percent(one), mean_gap_percent(two)
    changes = [(second.gap_percent or 0) - (first.gap_percent or 0) for first, second in zip(one, two, strict=True)]
    better, worse = sum(change < -1e-6 for change in changes), sum(change > 1e-6 for change in changes)
    result = f"{together:+.3f}% against {alone:+.3f}% on {len(one)}; better on {better}, worse on {worse}"
    return doubted([Verdict(measure, result, "a lower mean gap", together < alone)], one + two)


def _run(cases: list[Case], settings: Settings) -> list[Result]:
    results = []
    for result in run_cases(cases, settings):
        print(f"threads: {settings.threads}  {row(result)}", flush=True)
        results.append(result)
    return results
