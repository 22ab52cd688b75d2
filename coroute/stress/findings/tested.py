"""Who may be late under one plan, and what else may go wrong."""

import numpy as np

from coroute.checker import Report
from coroute.drawing import Units, clock, counted, duration, period
from coroute.model.scenario import Scenario
from coroute.stress.days import RandomDays
from coroute.stress.findings.notes import traffic_note
from coroute.stress.links import Floats
from coroute.stress.outcome import Flags, Outcome, VisitOutcome
from coroute.studies.findings import Cell, Chart, Finding, Mark, Table, columns_of
from coroute.studies.findings.charts import MUTED

STRESS_KEY = "stress"

_RANGE = (5, 95)  # percentiles
_MOST_BARS = 10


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
        notes=[traffic_note(days), ranges, plan_note(scenario, report)],
    )


def plan_note(scenario: Scenario, report: Report) -> str:
    """The note of a stress test that says which plan was tested."""
    units, kpis = Units.of(scenario), report.kpis
    return (
        f"The plan that was tested costs {units.money(kpis.total_cost)}, drives {units.distance(kpis.vehicle_km)} "
        f"and ends at {clock(kpis.finish)}. Drivers keep its order of work, also when they run late."
    )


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


def _visit_table(outcome: Outcome) -> Table:
    rows: list[list[Cell]] = []
    for visit in sorted(outcome.visits, key=lambda each: (-each.late.mean(), not each.can_be_late, each.start.mean())):
        row, server = visit.call.step.row, visit.call.step.row.who + " (meeting point)" * visit.call.walks
        punctuality = (visit.due, _chance(~visit.late)) if visit.can_be_late else (None, None)
        rows.append([_name(visit), server, row.start, *_range(visit.arrive), *punctuality])
    times = ("Planned start", "Arrives from", "Arrives by", "Late after")
    columns = columns_of(text=("Customer", "Served by"), clock=times, chance=("On time (%)",))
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
    columns = columns_of(text=("Vehicle",), clock=("Planned end", "Ends from", "Ends by"))
    if any(route.overtime_min.any() or route.overruns.any() for route in outcome.routes):
        chances = ("Chance of overtime (%)", "Past shift or longest day (%)")
        columns += columns_of(number=("Expected overtime (min)",), chance=chances)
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
    columns = columns_of(text=("Helper or load", "Meets", "At"), clock=("Planned",), number=("Average wait (min)",))
    columns += columns_of(chance=("Missed (%)", "Out of battery (%)"))
    shown = len(columns) - all(row[-1] is None for row in rows)
    return Table(title="Rendezvous", columns=columns[:shown], rows=[row[:shown] for row in rows])


def _lapse_table(outcome: Outcome) -> Table:
    lapses = sorted((each for each in outcome.lapses if each.broken.any()), key=lambda each: -each.broken.mean())
    rows: list[list[Cell]] = [[each.who, each.what, _chance(each.broken)] for each in lapses]
    return Table(title="Other risks", columns=columns_of(text=("Vehicle", "Risk"), chance=("Chance (%)",)), rows=rows)
