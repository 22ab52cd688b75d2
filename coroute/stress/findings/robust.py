"""The robust plan beside the ordinary one."""

from collections.abc import Callable

import numpy as np

from coroute.drawing import Units, counted, duration
from coroute.model.scenario import Scenario
from coroute.stress.findings.notes import traffic_note
from coroute.stress.links import Floats
from coroute.stress.robust import RobustPlan, Trial
from coroute.studies.findings import Cell, Chart, Finding, Mark, Table, columns_of
from coroute.studies.findings.charts import ACCENT, MUTED

ROBUST_KEY = "robust"

_CHARTED = ("All misses", "Overtime (min)", "Cost in traffic")  # the first in which the plans differ


def robust_finding(scenario: Scenario, result: RobustPlan) -> Finding:
    units, trials = Units.of(scenario), (result.ordinary, result.robust)
    rows: list[list[Cell]] = []
    for name, measure in _measures(result.miss_cost).items():
        before, after = (each if isinstance(each, int) else float(np.mean(each)) for each in map(measure, trials))
        rows += [[name, before, after, after - before]] * bool(before or after)
    columns = columns_of(text=["Average day"], number=["Ordinary plan", "Robust plan", "Difference"])
    method = (
        f"The robust plan was chosen on {result.planning_days:,} days, in {counted(result.rounds, 'round')} of search. "
        f"All figures are from {result.days.count:,} other days, the same for both plans. A miss is a late visit, a "
        f"missed rendezvous or a broken limit that has no price in the scenario. "
        f"Each counts {units.money(result.miss_cost)}."
    )
    planned = [trial.report.kpis.cost_with_lost_prizes for trial in trials]
    longer_search = "The robust plan is also cheaper as planned, so some of its gain is only that of a longer search."
    return Finding(
        key=ROBUST_KEY,
        title="Robust plan",
        sentence=_gain(units, result),
        chart=_gain_chart(result) if result.is_new else None,
        tables=[Table(title="Ordinary and robust", columns=columns, rows=rows if result.is_new else [])],
        notes=[*[longer_search] * (planned[1] < planned[0] - 0.005), method, traffic_note(result.days)],
    )


def _measures(miss_cost: float) -> dict[str, Callable[[Trial], Floats | float]]:
    return {
        "Late visits": lambda trial: trial.outcome.late_visits,
        "Missed rendezvous": lambda trial: trial.outcome.missed_rendezvous,
        "Drones out of battery": lambda trial: trial.outcome.flat_batteries,
        "All misses": lambda trial: trial.outcome.misses,
        "Overtime (min)": lambda trial: trial.outcome.overtime_min,
        "Vehicles": lambda trial: trial.report.kpis.vehicles_used,
        "Orders served": lambda trial: trial.report.kpis.served,
        "Cost as planned": lambda trial: trial.report.kpis.total_cost,
        "Cost in traffic": lambda trial: trial.outcome.cost,
        "Cost with misses and lost prizes": lambda trial: trial.burden(miss_cost),
    }


def _gain(units: Units, result: RobustPlan) -> str:
    if not result.is_new:
        return "No plan was found that does better in simulated traffic than the one that you have."
    before, after = result.ordinary.outcome, result.robust.outcome
    misses = [f"{each.misses.mean():.2f}" for each in (after, before)]
    minutes = [duration(each.overtime_min.mean()) for each in (after, before)]
    changes = [f"has {misses[0]} misses a day instead of {misses[1]}"] * (misses[0] != misses[1])
    changes += [f"needs {minutes[0]} of overtime instead of {minutes[1]}"] * (minutes[0] != minutes[1])
    changes.append(f"costs {units.money(after.cost.mean())} a day instead of {units.money(before.cost.mean())}")
    gains = result.ordinary.burden(result.miss_cost) - result.robust.burden(result.miss_cost)
    gain, doubt = float(gains.mean()), 2 * float(gains.std(ddof=1)) / len(gains) ** 0.5
    verdict = "All in all, the difference is within chance."
    if abs(gain) > doubt:
        verdict = f"Counting the misses, it {'saves' if gain > 0 else 'loses'} {units.money(abs(gain))} a day"
        verdict += f", give or take {units.money(doubt)}."
    listed = " and ".join(filter(None, [", ".join(changes[:-1]), changes[-1]]))
    return (
        f"On {result.days.count:,} simulated days that it was not planned against, the robust plan {listed}. {verdict}"
    )


def _gain_chart(result: RobustPlan) -> Chart:
    measures = _measures(result.miss_cost)
    means = {name: [np.mean(measures[name](each)) for each in (result.ordinary, result.robust)] for name in _CHARTED}
    title = next((name for name, (before, after) in means.items() if abs(before - after) >= 0.01), _CHARTED[-1])
    marks = []
    for label, trial, colour in (("Ordinary plan", result.ordinary, MUTED), ("Robust plan", result.robust, ACCENT)):
        value = float(np.mean(measures[title](trial)))
        marks.append(Mark(label=label, value=value, text=f"{value:,.2f}", colour=colour))
    return Chart(kind="bars", marks=marks, value_title=f"{title}, on an average day")
