"""Each solver's mean gap against its time limit."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple

from benchmarks.contests.record import Run


class Point(NamedTuple):
    instances: str
    solver: str
    limit_s: float
    gap_percent: float | None  # the mean over the cases that it solved
    solved: int
    cases: int  # that any solver was given, at any limit
    longest_s: float

    @property
    def whole(self) -> bool:
        """Only such points are means over the same cases."""
        return self.solved == self.cases


def points_of(runs: Iterable[Run]) -> list[Point]:
    """By rising limit. With several seeds, each seed of a case counts as a case."""
    cases = defaultdict(set)
    groups = defaultdict(list)
    for run in {run.key: run for run in runs}.values():  # a later run replaces one that crashed
        cases[run.instances].add((run.case, run.seed))
        groups[run.instances, run.solver, run.limit_s].append(run)
    points = []
    for key, members in groups.items():
        gaps = [run.gap_percent for run in members if run.gap_percent is not None]
        longest_s = max(run.took_s for run in members)
        points.append(Point(*key, fmean(gaps) if gaps else None, len(gaps), len(cases[key[0]]), longest_s))
    return sorted(points, key=lambda point: point.limit_s)
