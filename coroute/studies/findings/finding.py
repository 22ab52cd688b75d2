"""A study's answer: a plain sentence, a chart and tables."""

from collections.abc import Sequence
from typing import Literal

from coroute.drawing import clock
from coroute.model.fields import Model
from coroute.studies.findings.charts import Chart

Cell = str | int | float | None


class Column(Model):
    title: str  # with its unit, like "Driven (km)"
    kind: Literal["text", "count", "number", "clock", "chance"] = "number"
    """A clock's cells are minutes after midnight, and a chance's are percentages."""

    def spell(self, cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        if self.kind == "clock":
            return clock(cell)
        if self.kind == "chance":  # never rounded to a certainty that is none
            return "<1" if 0 < cell < 1 else ">99" if 99 < cell < 100 else f"{cell:.0f}"
        return f"{round(cell, 2) + 0:,.{0 if isinstance(cell, int) or self.kind == 'count' else 2}f}".replace("-", "−")


def columns_of(**titles: Sequence[str]) -> list[Column]:
    """The titles of each kind, in order: `columns_of(text=["Vehicle"], clock=["Leaves", "Back"])`."""
    return [Column.model_validate({"title": title, "kind": kind}) for kind, some in titles.items() for title in some]


class Table(Model):
    title: str  # also names its sheet in Excel
    columns: list[Column]  # each with a title of its own
    rows: list[list[Cell]]

    def spelled(self) -> list[list[str]]:
        return [[column.spell(cell) for column, cell in zip(self.columns, row, strict=True)] for row in self.rows]


class Finding(Model):
    key: str  # a scenario keeps its latest finding of each key
    title: str
    sentence: str
    tables: list[Table]
    chart: Chart | None = None
    notes: list[str] = []  # how far to trust it  # noqa: RUF012 - pydantic copies a default
