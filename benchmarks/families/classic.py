"""Vans alone, on the sets that `coroute.load` reads: four beside PyVRP, and two more without a target."""

from functools import partial
from statistics import fmean

from benchmarks.cases import Case, Family, Result, Settings, Verdict, mean_gap_percent, published
from coroute.formats import load


def _cases(
    settings: Settings, family: str, pattern: str, seconds: float, against_peer: bool, proved: bool = False
) -> list[Case]:
    files = {path.stem: path for path in (settings.data / family).glob(pattern)}
    return [
        Case(name, partial(load, files[name]), seconds, float(row["value"]), proved, against_peer=against_peer)
        for row in published(settings.data / family)
        if (name := row["instance"]) in files
    ]


def _judge_beside_peer(results: list[Result], measure: str, factor: float) -> list[Verdict]:
    target = "mean gap no worse than PyVRP's" if factor == 1 else f"mean gap at most {factor:g} times PyVRP's"
    # Where PyVRP is missing or found no feasible plan, there is nothing to compare.
    pairs = [(result, gap) for result in results if (gap := result.peer_gap_percent) is not None]
    if not pairs:
        return [Verdict(measure, f"{mean_gap_percent(results):+.2f}% on {len(results)}; no PyVRP result", target)]
    ours, theirs = mean_gap_percent(result for result, _ in pairs), fmean(gap for _, gap in pairs)
    result = f"{ours:+.3f}% on {len(pairs)}; PyVRP {theirs:+.3f}%"
    return [Verdict(measure, result, target, ours <= factor * theirs + 1e-6)]


def _judge_alone(results: list[Result], measure: str) -> list[Verdict]:
    return [Verdict(measure, f"{mean_gap_percent(results):+.2f}% on {len(results)}")]


def without_target(family: str) -> Family:
    cases = partial(_cases, family=family, pattern="*.vrp", seconds=10, against_peer=False)
    return Family(cases, partial(_judge_alone, measure=f"`{family}`, 10 s"))


CVRP = Family(
    partial(_cases, family="cvrp", pattern="X-*.vrp", seconds=10, against_peer=True),
    partial(_judge_beside_peer, measure="`cvrp` X instances, 10 s, one thread", factor=0.6),
)
SOLOMON = Family(
    partial(_cases, family="vrptw", pattern="*.txt", seconds=5, against_peer=True),
    partial(_judge_beside_peer, measure="Solomon, 5 s, one thread", factor=1),
)
PRIZES = Family(
    partial(_cases, family="prize_vrptw", pattern="*.vrp", seconds=10, against_peer=True),
    partial(_judge_beside_peer, measure="`prize_vrptw`, 10 s, one thread", factor=1),
)
MULTI_TRIP = Family(
    partial(_cases, family="multitrip_vrptw", pattern="*.vrp", seconds=10, against_peer=True, proved=True),
    partial(_judge_beside_peer, measure="`multitrip_vrptw`, 10 s, one thread", factor=1),
)
