"""Results as rows of text, and verdicts as a Markdown table."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from statistics import geometric_mean

from benchmarks.cases import Family, Result, Verdict

Speeds = dict[str, float]
"""Iterations a second on each thread, by case."""

_OUTCOMES = {True: "met", False: "**missed**", None: ""}


def row(result: Result) -> str:
    cells = [f"{result.case.name:<40} {result.value:>12.7g}"]
    if result.gap_percent is not None:
        cells.append(f"published {result.case.reference:>10.7g} {result.gap_percent:+7.2f}%")
    if result.case.fleet is not None:
        cells.append(f"with {result.case.fleet:>3}")
    cells.append(f"{result.vehicles:>3} vehicles {result.wall_s:5.1f} s {result.iterations_per_s:>9,.0f} it/s")
    if result.peak_mib is not None:
        cells.append(f"{result.peak_mib:.0f} MiB")
    if result.proof is not None:
        cells.append(f"bound {result.proof.lower_bound:.7g}" if result.proof.gap else "proved")
        cells += [f"only among: {', '.join(result.proof.only_among)}"] * bool(result.proof.only_among)
    if result.revisits:
        cells.append("revisits a place")
    if result.fault:
        cells.append(f"INVALID: {result.fault}")
    if result.beats_optimum:
        cells.append("BELOW A PROVED OPTIMUM")
    return "  ".join(cells)


def judge(family: Family, results: list[Result]) -> list[Verdict]:
    return doubted(family.judge(results), results)


def doubted(verdicts: list[Verdict], results: list[Result]) -> list[Verdict]:
    """No verdict is met if a plan is invalid, or better than is possible."""
    counts = {
        "invalid": sum(bool(result.fault) for result in results),
        "below a proved optimum": sum(result.beats_optimum for result in results),
    }
    if doubts := "".join(f"; {count} {what}" for what, count in counts.items() if count):
        return [replace(verdict, result=verdict.result + doubts, met=False) for verdict in verdicts]
    return verdicts


def speeds_of(results: Iterable[Result]) -> Speeds:
    return {result.case.name: result.iterations_per_s for result in results if result.iterations}


def speed_verdicts(now: Mapping[str, Speeds], earlier: Mapping[str, Speeds]) -> list[Verdict]:
    """Each family's speed, against an earlier run's on the cases that both have."""
    verdicts = []
    for family, speeds in now.items():
        if not speeds:
            continue
        verdict = Verdict(f"`{family}`, iterations a second on each thread", f"{geometric_mean(speeds.values()):,.0f}")
        if ratios := [speeds[name] / before for name, before in earlier.get(family, {}).items() if name in speeds]:
            change = geometric_mean(ratios) - 1
            verdict = Verdict(
                verdict.measure, f"{verdict.result} ({change:+.0%})", "at most 10% slower", change >= -0.1
            )
        verdicts.append(verdict)
    return verdicts


def markdown(verdicts: Iterable[Verdict]) -> str:
    rows = [f"| {each.measure} | {each.result} | {each.target} | {_OUTCOMES[each.met]} |" for each in verdicts]
    return "\n".join(["| measure | result | target | |", "|---|---|---|---|", *rows])
