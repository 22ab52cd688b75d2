"""Pickup and delivery with windows (Li and Lim; Sartori and Buriol; the Tempe sample), fewest vehicles first."""

import re
from functools import partial

from benchmarks.cases import Case, Family, Result, Settings, Verdict, mean_gap_percent, published
from coroute.formats import load
from coroute.samples import load_sample

_SIZE_100 = re.compile(r"l[a-z]+\d{3}|.*-n100-\d+")


def _cases(settings: Settings, *families: str, small: bool = True) -> list[Case]:
    return [
        Case(name, partial(load, folder / f"{name}.txt"), 10, float(row["value"]), fleet=int(row["vehicles"]))
        for folder in (settings.data / family for family in families)
        for row in published(folder)
        if bool(_SIZE_100.fullmatch(name := row["instance"])) == small
    ]


def _with_best_fleet(results: list[Result]) -> tuple[list[Result], str]:
    """Distances compare only between plans with as many vehicles."""
    matched = [result for result in results if result.vehicles <= (result.case.fleet or 0)]
    gap = f", mean gap {mean_gap_percent(matched):+.2f}% on those" if matched else ""
    return matched, f"the best-known fleet on {len(matched)} of {len(results)}{gap}"


def _judge(results: list[Result], measure: str, total: int, most_percent: float) -> list[Verdict]:
    matched, result = _with_best_fleet(results)
    target = f"at least {total - 1} of {total}, mean gap at most {most_percent:g}%"
    if len(results) - len(matched) > 1:
        return [Verdict(measure, result, target, False)]
    met = round(mean_gap_percent(matched), 3) <= most_percent if len(results) >= total else None
    return [Verdict(measure, result, target, met)]


def _judge_rides(results: list[Result]) -> list[Verdict]:
    (result,) = results  # a plan that leaves anyone out is invalid, and so misses the target
    peak_mib = result.peak_mib or 0
    figures = f"{result.vehicles} vehicles, {peak_mib:.0f} MiB"
    return [Verdict("400 passengers in Tempe, 20 s", figures, "everyone served, under 1 GiB", peak_mib < 1024)]


RIDES = Family(
    lambda _: [Case("tempe-shared-rides", partial(load_sample, "tempe-shared-rides"), 20, own_process=True)],
    _judge_rides,
)
LI_LIM = Family(
    lambda settings: _cases(settings, "pdptw_lilim"),
    partial(_judge, measure="`pdptw_lilim` of size 100, 10 s", total=20, most_percent=0.2),
)
SARTORI = Family(
    lambda settings: _cases(settings, "pdptw_sartori"),
    partial(_judge, measure="`pdptw_sartori` of size 100, 10 s", total=10, most_percent=1),
)
LARGE = Family(
    lambda settings: _cases(settings, "pdptw_lilim", "pdptw_sartori", small=False),
    lambda results: [Verdict("Pickup and delivery of size 200 to 1,000, 10 s", _with_best_fleet(results)[1])],
)
