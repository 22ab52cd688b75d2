"""A sweep as CSV for other programs: the paths and KPIs under their names in the formats, in the model's units."""

from collections.abc import Sequence
from itertools import product

from coroute.formats.inert import csv_text
from coroute.studies.figures import KPI_NAMES
from coroute.studies.outcomes import Outcome
from coroute.studies.study import Study

_SPREAD = ("seeds_lowest_cost", "seeds_highest_cost")


def sweep_csv(study: Study, outcomes: Sequence[Outcome]) -> bytes:
    columns = [*(axis.path for axis in study.axes), *KPI_NAMES, *_SPREAD * (study.effort.seeds > 1), "error"]
    rows: list[Sequence[object]] = [columns]
    for values, outcome in zip(product(*(axis.values for axis in study.axes)), outcomes, strict=True):
        row: dict[str, object] = {axis.path: value for axis, value in zip(study.axes, values, strict=True)}
        if outcome.best is None:
            row["error"] = outcome.error or "Not solved yet."
        else:
            costs = [round(kpis.total_cost, 6) for kpis in outcome.by_seed]
            row |= {name: round(getattr(outcome.best.kpis, name), 6) for name in KPI_NAMES}
            row |= zip(_SPREAD, (min(costs), max(costs)), strict=True)
        rows.append([row.get(column) for column in columns])
    return csv_text(rows, "\n").encode()
