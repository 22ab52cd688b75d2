"""A sweep's curve or heat map, its table, and what they say."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from coroute.drawing import counted
from coroute.studies.answers.measure import Measure, remark, search_note
from coroute.studies.cases.fields import Field, find_field
from coroute.studies.cases.sweeps import Setting, label_of, settings_of
from coroute.studies.figures import figures_for
from coroute.studies.findings import Cell, Chart, Column, Finding, Mark, Table
from coroute.studies.outcomes import Outcome
from coroute.studies.study import Study


class _Point(NamedTuple):
    number: int
    settings: tuple[Setting, ...]
    outcome: Outcome
    value: float  # NaN without a plan
    label: str

    @property
    def missed(self) -> int:
        return sum(self.outcome.best.missed) if self.outcome.best else 0


def sweep_title(study: Study) -> str:
    titles = [find_field(study.scenario, axis.path).title for axis in study.axes]
    return " × ".join(title[0].upper() + title[1:] for title in titles)


def sweep_finding(study: Study, outcomes: Sequence[Outcome]) -> Finding:
    measure, fields = Measure.of(study.scenario), [find_field(study.scenario, axis.path) for axis in study.axes]
    grid = product(*(settings_of(field, axis) for field, axis in zip(fields, study.axes, strict=True)))
    points = [
        _Point(
            number,
            settings,
            outcome,
            measure.read(outcome.best.kpis) if outcome.best else math.nan,
            label_of(fields, settings) if len(fields) > 1 else settings[0].label,
        )
        for number, (settings, outcome) in enumerate(zip(grid, outcomes, strict=True))
    ]
    points.sort(key=lambda point: [each.position for each in point.settings])
    return Finding(
        key=study.key,
        title=sweep_title(study),
        sentence=" ".join(filter(None, (_effect(measure, points), _shortfall(points), _failures(points)))),
        chart=_chart(measure, fields, points) if len(fields) <= 2 else None,
        tables=[_table(study, measure, fields, points)],
        notes=[search_note(study.effort)],
    )


def _effect(measure: Measure, points: list[_Point]) -> str:
    """Among the cases that leave out the fewest orders, since one that serves fewer is cheaper for no good reason."""
    solved = [point for point in points if point.outcome.best]
    if not solved:
        return "No case has a plan."
    fewest = min(point.missed for point in solved)
    points = [point for point in solved if point.missed == fewest]
    noun, spell, noise = measure.noun, measure.spell, measure.noise([point.outcome for point in points])
    best, worst = (pick(points, key=lambda point: measure.sign * point.value) for pick in (min, max))
    first, last, gap = points[0], points[-1], abs(worst.value - best.value)
    if len(points) == 1:
        return f"At {best.label}, the {noun} is {spell(best.value)}."
    if gap <= noise:
        where = f"From {first.label} to {last.label}" if len(first.settings) == 1 else "Across these cases"
        if spell(best.value) == spell(worst.value):
            return f"{where}, the {noun} stays at {spell(best.value)}."
        return f"{where}, the {noun} stays at about {spell(best.value)}: any difference is within the search's noise."
    if len(first.settings) > 1 or {first.value, last.value} != {best.value, worst.value}:
        return (
            f"The {noun} is best at {spell(best.value)} ({best.label}) and worst at {spell(worst.value)} "
            f"({worst.label}): a difference of {measure.spell_gap(gap)}{measure.share(gap, worst.value)}."
        )
    rises, falls = ("gets later", "gets earlier") if measure.is_time else ("rises", "falls")
    level = next(point for point in points if abs(point.value - last.value) <= noise)
    return (
        f"From {first.label} to {last.label}, the {noun} {rises if last.value > first.value else falls} from "
        f"{spell(first.value)} to {spell(last.value)}{measure.share(gap, first.value)}."
        + (f" Beyond {level.label} it hardly changes." if level is not last else "")
    )


def _shortfall(points: list[_Point]) -> str:
    short = [point for point in points if point.missed]
    if not short:
        return ""
    if len(short) == sum(point.outcome.best is not None for point in points):
        return f"Every case leaves at least {counted(min(point.missed for point in short), 'order')} unserved."
    if len(short[0].settings) == 1 and len(short) <= 4:
        return f"At {' or '.join(point.label for point in short)}, shown in red, not every order can be served."
    return f"In {counted(len(short), 'case')}, shown in red, not every order can be served."


def _failures(points: list[_Point]) -> str:
    failed = sum(point.outcome.error is not None for point in points)
    return f"{counted(failed, 'case')} failed: the table says why." if failed else ""


def _chart(measure: Measure, fields: list[Field], points: list[_Point]) -> Chart:
    finite = [position for point in points if math.isfinite(position := point.settings[0].position)] or [0.0]
    beyond = finite[-1] + ((finite[-1] - finite[0]) / 4 or 1)  # where "none" stands
    marks = [
        Mark(
            label=point.settings[0].label,
            row=point.settings[1].label if len(fields) > 1 else "",
            position=min(point.settings[0].position, beyond),
            value=point.value if point.outcome.best else None,
            text=measure.spell(point.value) if point.outcome.best else "failed" if point.outcome.error else "",
            span=measure.spread(point.outcome),
            warning=bool(point.missed or point.outcome.error),
            key=str(point.number),
        )
        for point in points
    ]
    return Chart(
        kind="curve" if len(fields) == 1 else "heat map",
        marks=marks,
        value_title=measure.column.title,
        label_title=fields[0].title,
        row_title=fields[1].title if len(fields) > 1 else "",
        values_are_times=measure.is_time,
    )


def _table(study: Study, measure: Measure, fields: list[Field], points: list[_Point]) -> Table:
    """Figures that are 0 in every case are left out."""
    solved = [point.outcome.best.kpis for point in points if point.outcome.best]
    figures = [
        each for each in figures_for(study.scenario) if any(map(each.read, solved)) and each.column != measure.column
    ]
    columns = [*(Column(title=field.title, kind="text") for field in fields), measure.column]
    columns += [*measure.spread_columns(study.effort), *(figure.column for figure in figures)]
    remarks = ["" if point.outcome.best else remark(point.outcome) for point in points]
    rows: list[list[Cell]] = []
    for point in points:
        best = point.outcome.best
        rows.append([*(each.label for each in point.settings), point.value if best else None])
        rows[-1] += measure.spread_cells(study.effort, point.outcome)
        rows[-1] += [figure.read(best.kpis) if best else None for figure in figures]
    if any(remarks):
        columns.append(Column(title="Remark", kind="text"))
        rows = [[*row, words] for row, words in zip(rows, remarks, strict=True)]
    return Table(title="Cases", columns=columns, rows=rows)
