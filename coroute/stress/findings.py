"""The stress test and the robust option in a planner's words, for the dashboard, the exports and the report."""

from collections.abc import Callable

import numpy as np

from coroute.checker import Report
from coroute.drawing import Units, clock, counted, duration, period
from coroute.model.scenario import Scenario
from coroute.stress.days import RandomDays
from coroute.stress.links import Floats
from coroute.stress.outcome import Flags, Outcome, VisitOutcome
from coroute.stress.robust import RobustPlan, Trial
from coroute.studies.findings import Cell, Chart, Column, Finding, Mark, Table
from coroute.studies.findings.charts import ACCENT, MUTED

STRESS_KEY, ROBUST_KEY = "stress", "robust"

_RANGE = (5, 95)  # percentiles
_MOST_BARS = 10
_CHARTED = ("All misses", "Overtime (min)", "Cost in traffic")  # the first in which the plans differ


def stress_finding(scenario: Scenario, report: Report, days: RandomDays, outcome: Outcome) -> Finding:
    units, (low, high) = Units.of(scenario), np.percentile(outcome.cost, _RANGE)
    sentences = [
        f"Over {days.count:,} days of simulated traffic, {_punctuality(outcome)}.",
        *_rendezvous(outcome),
        f"Expected overtime is {duration(outcome.overtime_min.mean())} a day."
        if outcome.overtime_min.any()
        else "Nobody works overtime.",
        f"A day costs {units.money(outcome.cost.mean())} on average, against {units.money(report.kpis.total_cost)} "
        "as planned.",
    ]
    ranges = f"A range holds nine days in ten. That of the day's cost is {units.money(low)} to {units.money(high)}."
    return Finding(
        key=STRESS_KEY,
        title="Stress test",
        sentence=" ".join(filter(None, sentences)),
        chart=_late_chart(outcome) or _return_chart(outcome),
        tables=[_visit_table(outcome), _route_table(outcome), _rendezvous_table(outcome), _lapse_table(outcome)],
        notes=[_simulated(days), ranges, plan_note(scenario, report)],
    )


def plan_note(scenario: Scenario, report: Report) -> str:
    """The note of a stress test that says which plan was tested."""
    units, kpis = Units.of(scenario), report.kpis
    return (
        f"The plan that was tested costs {units.money(kpis.total_cost)}, drives {units.distance(kpis.vehicle_km)} "
        f"and ends at {clock(kpis.finish)}. Drivers keep its order of work, also when they run late."
    )


def robust_finding(scenario: Scenario, result: RobustPlan) -> Finding:
    units, trials = Units.of(scenario), (result.ordinary, result.robust)
    rows: list[list[Cell]] = []
    for name, measure in _measures(result.miss_cost).items():
        before, after = (each if isinstance(each, int) else float(np.mean(each)) for each in map(measure, trials))
        rows += [[name, before, after, after - before]] * bool(before or after)
    columns = [Column(title="Average day", kind="text")]
    columns += [Column(title=title) for title in ("Ordinary plan", "Robust plan", "Difference")]
    method = (
        f"The robust plan was chosen on {result.planning_days:,} days, in {counted(result.rounds, 'round')} of search. "
        f"All figures are from {result.days.count:,} other days, the same for both plans. A miss is a late visit, a "
        f"missed rendezvous or a broken limit that has no price in the scenario. "
        f"Each counts {units.money(result.miss_cost)}."
    )
    planned = [trial.report.kpis.total_cost + trial.report.kpis.lost_prizes for trial in trials]
    longer_search = "The robust plan is also cheaper as planned, so some of its gain is only that of a longer search."
    return Finding(
        key=ROBUST_KEY,
        title="Robust plan",
        sentence=_gain(units, result),
        chart=_gain_chart(result) if result.is_new else None,
        tables=[Table(title="Ordinary and robust", columns=columns, rows=rows if result.is_new else [])],
        notes=[*[longer_search] * (planned[1] < planned[0] - 0.005), method, _simulated(result.days)],
    )


def _simulated(days: RandomDays) -> str:
    asked, sampled = days.conditions, days.sampled_correlations()
    note = f"The traffic is simulated, not observed. A block's travel time has a spread of {asked.spread:.0%}."
    if sampled is not None:
        note += (
            f" Speeds correlate by {sampled.neighbours:.2f} between neighbouring streets and by {sampled.periods:.2f} "
            f"between periods of {duration(asked.period_min)} (asked for: {asked.neighbour_correlation:g} and "
            f"{asked.period_correlation:g})."
        )
    return note + f" Vehicles set out up to {duration(asked.head_start_min)} early." * bool(asked.head_start_min)


def _percent(share: float) -> str:
    """Never rounded to a certainty that is none."""
    return "under 1%" if 0 < share < 0.01 else "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def _chance(happens: Flags) -> float:
    return 100 * float(happens.mean())


def _name(visit: VisitOutcome) -> str:
    order, action = visit.call.order, visit.call.step.row.action
    return (order.name or order.id) + {"pickup": ", pickup", "deliver": ", drop-off"}.get(action, "")


def _punctuality(outcome: Outcome) -> str:
    timed, late = sum(visit.can_be_late for visit in outcome.visits), outcome.late_visits
    if not timed:
        return "nobody can be late, as no visit has a window"
    if not late.any():
        return "every visit is on time"
    average = f". An average day has {late.mean():.1f} late, of {counted(timed, 'visit')} with a set time"
    return f"at least one visit is late on {_percent((late > 0).mean())} of the days" + average * bool(
        late.mean() >= 0.1
    )


def _rendezvous(outcome: Outcome) -> list[str]:
    missed, flat = (outcome.missed_rendezvous > 0).mean(), (outcome.flat_batteries > 0).mean()
    sentences = [f"A rendezvous is missed on {_percent(missed)} of the days." if missed else "No rendezvous is missed."]
    sentences += [f"A drone runs out of battery on {_percent(flat)}."] * bool(flat)
    return sentences if outcome.rendezvous else []


def _late_chart(outcome: Outcome) -> Chart | None:
    at_risk = sorted((each for each in outcome.visits if each.late.any()), key=lambda each: -each.late.mean())
    marks = [
        Mark(
            label=f"{_name(each)} at {clock(each.call.step.row.start)}",
            value=_chance(each.late),
            text=_percent(each.late.mean()),
        )
        for each in at_risk[:_MOST_BARS]
    ]
    return Chart(kind="bars", marks=marks, value_title="Chance of being late (%), worst first") if marks else None


def _return_chart(outcome: Outcome) -> Chart | None:
    marks = []
    for route in sorted(outcome.routes, key=lambda each: -each.end.mean())[:_MOST_BARS]:
        low, high = _range(route.end)
        text = period((low, high))
        marks.append(Mark(label=route.who, value=float(route.end.mean()), span=(low, high), text=text, colour=MUTED))
    return Chart(kind="bars", marks=marks, value_title="End of the route", values_are_times=True) if marks else None


def _range(values: Floats) -> list[float]:
    return np.percentile(values, _RANGE).tolist()


def _columns(**titles: tuple[str, ...]) -> list[Column]:
    return [Column.model_validate({"title": title, "kind": kind}) for kind, some in titles.items() for title in some]


def _visit_table(outcome: Outcome) -> Table:
    rows: list[list[Cell]] = []
    for visit in sorted(outcome.visits, key=lambda each: (-each.late.mean(), not each.can_be_late, each.start.mean())):
        row, server = visit.call.step.row, visit.call.step.row.who + " (meeting point)" * visit.call.walks
        punctuality = (visit.due, _chance(~visit.late)) if visit.can_be_late else (None, None)
        rows.append([_name(visit), server, row.start, *_range(visit.arrive), *punctuality])
    times = ("Planned start", "Arrives from", "Arrives by", "Late after")
    columns = _columns(text=("Customer", "Served by"), clock=times, chance=("On time (%)",))
    return Table(title="Customers", columns=columns, rows=rows)


def _route_table(outcome: Outcome) -> Table:
    rows: list[list[Cell]] = [
        [
            route.who,
            *(route.planned_end, *_range(route.end)),
            *(float(route.overtime_min.mean()), _chance(route.overtime_min > 0), _chance(route.overruns)),
        ]
        for route in outcome.routes
    ]
    columns = _columns(text=("Vehicle",), clock=("Planned end", "Ends from", "Ends by"))
    if any(route.overtime_min.any() or route.overruns.any() for route in outcome.routes):
        chances = ("Chance of overtime (%)", "Past shift or longest day (%)")
        columns += _columns(number=("Expected overtime (min)",), chance=chances)
    return Table(title="Vehicles", columns=columns, rows=[row[: len(columns)] for row in rows])


def _rendezvous_table(outcome: Outcome) -> Table:
    rows: list[list[Cell]] = [
        [
            *(each.who, each.vehicle, each.place),
            *(each.planned, float(each.wait_min.mean()), _chance(each.missed)),
            None if each.out_of_battery is None else _chance(each.out_of_battery),
        ]
        for each in sorted(outcome.rendezvous, key=lambda each: -each.missed.mean())
    ]
    columns = _columns(text=("Helper or load", "Meets", "At"), clock=("Planned",), number=("Average wait (min)",))
    columns += _columns(chance=("Missed (%)", "Out of battery (%)"))
    shown = len(columns) - all(row[-1] is None for row in rows)
    return Table(title="Rendezvous", columns=columns[:shown], rows=[row[:shown] for row in rows])


def _lapse_table(outcome: Outcome) -> Table:
    lapses = sorted((each for each in outcome.lapses if each.broken.any()), key=lambda each: -each.broken.mean())
    rows: list[list[Cell]] = [[each.who, each.what, _chance(each.broken)] for each in lapses]
    return Table(title="Other risks", columns=_columns(text=("Vehicle", "Risk"), chance=("Chance (%)",)), rows=rows)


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
