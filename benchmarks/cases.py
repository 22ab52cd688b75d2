"""What a benchmark is made of: cases to solve, their results, and verdicts on targets."""

import csv
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from coroute.model.plan import Plan
from coroute.model.proof import Proof
from coroute.model.scenario import Scenario

# Published values are rounded, and exact solvers stop at about this gap.
SAME_VALUE_PERCENT = 0.01


@dataclass(frozen=True)
class Settings:
    """How the benchmarks are run."""

    data: Path
    cities: Path
    match: str = ""  # a regular expression for the cases' names
    scale: float = 1.0  # multiplies every time limit
    threads: int | None = None
    seed: int = 1
    jobs: int = 1
    peers: tuple[str, ...] = ("pyvrp",)
    limits: tuple[float, ...] = ()  # shorter time limits at which the contests are measured too


def objective_value(plan: Plan) -> float:
    return plan.kpis.total_cost + plan.kpis.lost_prizes


@dataclass(frozen=True)
class Case:
    """One instance to solve. Its callables must pickle, as cases may run in other processes."""

    name: str
    read: Callable[[], Scenario]
    seconds: float
    reference: float | None = None  # the published value
    proved: bool = False  # the reference is optimal, so beating it shows a fault
    group: str = ""
    value: Callable[[Plan], float] = objective_value
    baseline: bool = False
    own_process: bool = False  # through the CLI, to measure start-up and memory as well
    fleet: int | None = None  # the best-known number of vehicles, where fewest vehicles come first
    passes_once: bool = False  # the published model lets no vehicle come back to a place, and ours does
    method: str = "search"


@dataclass(frozen=True)
class Result:
    """A case's plan in figures, all from the checker."""

    case: Case
    value: float
    vehicles: int
    wall_s: float
    search_s: float
    iterations: int
    fault: str = ""  # why the plan does not count
    peak_mib: float | None = None
    revisits: bool = False  # against the published model, so the plan gets no credit for being better
    proof: Proof | None = None

    @property
    def gap_percent(self) -> float | None:
        gap = gap_percent(self.value, self.case.reference)
        return max(0.0, gap) if gap and self.revisits else gap

    @property
    def iterations_per_s(self) -> float:
        return self.iterations / self.search_s

    @property
    def beats_optimum(self) -> bool:
        return self.case.proved and not self.fault and (self.gap_percent or 0) < -SAME_VALUE_PERCENT


@dataclass(frozen=True)
class Verdict:
    """A row of the summary."""

    measure: str
    result: str
    target: str = ""
    met: bool | None = None  # None where there is no target, or too little was run to tell


@dataclass(frozen=True)
class Family:
    """A set of cases, and how their results are judged."""

    cases: Callable[[Settings], list[Case]]
    judge: Callable[[list[Result]], list[Verdict]]


def gap_percent(value: float | None, reference: float | None) -> float | None:
    return None if value is None or reference is None else 100 * (value / reference - 1)


def mean_gap_percent(results: Iterable[Result]) -> float:
    return fmean(gap for result in results if (gap := result.gap_percent) is not None)


def gap_verdict(measure: str, results: list[Result], most_percent: float) -> list[Verdict]:
    """Whether the mean gap is within its target. No verdict without results."""
    if not results:
        return []
    gap = mean_gap_percent(results)
    target = f"mean gap at most {most_percent:g}%"
    return [Verdict(measure, f"{gap:+.2f}% on {len(results)}", target, round(gap, 3) <= most_percent)]


def published(folder: Path, name: str = "best.csv") -> list[dict[str, str]]:
    """The rows of a family's table of published values."""
    with (folder / name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))
