"""What reading a table finds: orders, problems by row and column, and notes on what was assumed."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from coroute.model.places import Customer
from coroute.model.shipments import Shipment


@dataclass(frozen=True)
class Problem:
    """Why a row cannot be taken."""

    row: int
    column: str
    message: str

    def __str__(self) -> str:
        return f"row {self.row}{f', column {self.column}' if self.column else ''}: {self.message}"


class CellError(ValueError):
    """A problem with the cells of one meaning, in the row being read."""

    def __init__(self, message: str, *meanings: str) -> None:
        super().__init__(message)
        self.meanings = meanings


@dataclass(frozen=True)
class Reading:
    orders: dict[int, Customer | Shipment]  # the good rows, by row number
    problems: list[Problem]
    notes: list[str]
    unused: list[str]  # columns that hold something and were not read
    unplaced: list[str]  # addresses that a look-up might find

    @property
    def bad_rows(self) -> int:
        return len({problem.row for problem in self.problems})


def count_orders(orders: Iterable[Customer | Shipment]) -> str:
    """Like "3 customers", or "1 customer and 2 shipments"."""
    kinds = Counter("shipment" if isinstance(order, Shipment) else "customer" for order in orders)
    return (
        " and ".join(f"{count:,} {kind}{'s' * (count > 1)}" for kind, count in sorted(kinds.items())) or "0 customers"
    )


@dataclass
class Notes:
    """Assumptions, each said once with the rows that it touches."""

    rows: dict[str, list[int]] = field(default_factory=dict)

    def add(self, row: int, note: str) -> None:
        self.rows.setdefault(note, []).append(row)

    def sentences(self) -> list[str]:
        return [f"{_name_rows(sorted(set(rows)))}: {note}" for note, rows in self.rows.items()]


def _name_rows(rows: list[int]) -> str:
    if len(rows) == 1:
        return f"Row {rows[0]}"
    if len(rows) > 2 and rows[-1] - rows[0] == len(rows) - 1:
        return f"Rows {rows[0]} to {rows[-1]}"
    return f"Rows {', '.join(map(str, rows[:8]))}{f' and {len(rows) - 8} more' if len(rows) > 8 else ''}"
