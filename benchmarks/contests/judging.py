"""A contest's runs as rows of text, and as verdicts."""

from collections.abc import Iterable
from dataclasses import replace
from statistics import fmean

from benchmarks.cases import Verdict
from benchmarks.contests.record import COROUTE, Run
from benchmarks.contests.sets import Contest
from benchmarks.peers import PEERS

_RIVAL = PEERS["pyvrp"].name
_OFF_THE_LIMIT = 0.1  # the share of its limit by which a run may end early or late without remark


def row(run: Run) -> str:
    cells = [f"{run.case:<16} {run.solver:<8} {run.limit_s:>4g} s  took {run.took_s:5.1f} s"]
    cells.append(f"NO PLAN: {run.note}" if run.value is None else f"{run.value:>12.7g} {run.gap_percent:+8.3f}%")
    cells += [f"{run.iterations / run.limit_s:>9,.0f} it/s"] if run.iterations else []
    cells += [f"{run.peak_mib:.0f} MiB"] if run.peak_mib else []
    return "  ".join(cells)


def judge(name: str, contest: Contest, runs: list[Run]) -> list[Verdict]:
    """From the runs at the contest's own limit. PyVRP sets the target, and other peers get a row without one."""
    measure = f"`{name}`, {contest.seconds:g} s, one thread"
    ours = [run for run in runs if run.solver == COROUTE]
    verdicts = [_against_rival(measure, contest, ours, [run for run in runs if run.solver == _RIVAL])]
    for peer in PEERS.values():
        if peer.name != _RIVAL and (theirs := [run for run in runs if run.solver == peer.name]):
            verdicts.append(Verdict(f"{measure}, beside {peer.name}", _comparison(ours, theirs)))
    if contest.most_mib is not None:
        peaks = ", ".join(f"{run.case} {run.peak_mib:.0f} MiB and {run.took_s:.0f} s in all" for run in ours)
        met = all((run.peak_mib or 0) < contest.most_mib for run in ours)
        verdicts.append(Verdict(f"`{name}`, peak memory", peaks, f"under {contest.most_mib / 1024:g} GiB", met))
    if invalid := sum(run.value is None for run in ours):
        return [replace(each, result=f"{each.result}; {invalid} of ours invalid", met=False) for each in verdicts]
    return verdicts


def _against_rival(measure: str, contest: Contest, ours: list[Run], theirs: list[Run]) -> Verdict:
    wordings: dict[float | None, str] = {None: "below", 1: "no worse than"}
    target = f"mean gap {wordings.get(contest.factor, f'at most {contest.factor} times')} {_RIVAL}'s"
    if not theirs:
        return Verdict(measure, f"{_mean(list(_gaps(ours).values()))}; no {_RIVAL} result", target)
    met = None
    if pairs := _pairs(ours, theirs):
        own, rival = (fmean(gaps) for gaps in zip(*pairs, strict=True))
        met = own < rival if contest.factor is None else own <= contest.factor * rival + 1e-6
    return Verdict(measure, _comparison(ours, theirs), target, met)


def _comparison(ours: list[Run], theirs: list[Run]) -> str:
    """Both means are over the same cases: those for which both have a plan."""
    peer, pairs = theirs[0].solver, _pairs(ours, theirs)
    parts = [_mean([own for own, _ in pairs] or list(_gaps(ours).values()))]
    if pairs:
        parts.append(f"{peer} {fmean(other for _, other in pairs):+.3f}%")
        ahead, behind = sum(own < other for own, other in pairs), sum(own > other for own, other in pairs)
        parts.append(f"ahead on {ahead}, behind on {behind}")
    if failed := sum(run.value is None and not run.crashed for run in theirs):
        parts.append(f"{peer} has no feasible plan on {failed} of {len(theirs)}")
    if crashed := sum(run.crashed for run in theirs):
        parts.append(f"{peer} crashed on {crashed}")
    if late := [run.took_s for run in theirs if run.took_s > (1 + _OFF_THE_LIMIT) * run.limit_s]:
        parts.append(f"it overran on {len(late)}, taking up to {max(late):.1f} s")
    if early := sum(run.value is not None and run.took_s < (1 - _OFF_THE_LIMIT) * run.limit_s for run in theirs):
        parts.append(f"it ended early on {early}")
    return "; ".join(parts)


def _pairs(ours: list[Run], theirs: list[Run]) -> list[tuple[float, float]]:
    others = _gaps(theirs)
    return [(gap, others[case]) for case, gap in _gaps(ours).items() if case in others]


def _gaps(runs: Iterable[Run]) -> dict[str, float]:
    return {run.case: run.gap_percent for run in runs if run.gap_percent is not None}


def _mean(gaps: list[float]) -> str:
    return f"{fmean(gaps):+.3f}% on {len(gaps)}" if gaps else "no plan"
