"""A mixed-integer program under construction, and its way into HiGHS."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import highspy
import numpy as np

from engine.exact.day import Floats

SLACK = 1e-4
"""What a plan's minutes and kilometres may pass a limit by. A model must not be stricter than that."""


def loose(limit: float) -> float:
    return limit + SLACK + 1e-6 * abs(limit)


class Sum:
    """A linear expression. It is several times quicker to build than highspy's own."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, float] | None = None, constant: float = 0.0) -> None:
        self.terms, self.constant = terms or {}, constant

    def __add__(self, other: "Sum | float") -> "Sum":
        return total((self, other))

    def __sub__(self, other: "Sum | float") -> "Sum":
        return total((self, other * -1))

    def __rsub__(self, other: float) -> "Sum":
        return total((self * -1, other))

    def __mul__(self, factor: float) -> "Sum":
        return Sum({column: weight * factor for column, weight in self.terms.items()}, self.constant * factor)

    __radd__, __rmul__ = __add__, __mul__

    def value(self, solution: Floats) -> float:
        return float(self.constant + sum(weight * solution[column] for column, weight in self.terms.items()))

    def holds(self, solution: Floats) -> bool:
        return self.value(solution) > 0.5


def total(parts: Iterable[Sum | float]) -> Sum:
    terms: dict[int, float] = {}
    constant = 0.0
    for part in parts:
        if isinstance(part, Sum):
            constant += part.constant
            for column, weight in part.terms.items():
                terms[column] = terms.get(column, 0.0) + weight
        else:
            constant += part
    return Sum(terms, constant)


class Program:
    """It minimises. No variable is below 0 or without an upper bound, and no cost is below 0."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self.whole: list[int] = []
        self._names: list[str] = []
        self._bounds: list[tuple[float, float]] = []
        self._rows: list[tuple[Sum, float, float]] = []
        self._named: Counter[str] = Counter()

    def amount(self, name: str, most: float, least: float = 0.0) -> Sum:
        self._named[name] += 1
        self._names.append(name if self._named[name] == 1 else f"{name}.{self._named[name]}")
        self._bounds.append((least, most))
        self.costs.append(0.0)
        return Sum({len(self.costs) - 1: 1.0})

    def choice(self, name: str, most: int = 1) -> Sum:
        self.whole.append(len(self.costs))
        return self.amount(name, most)

    def pay(self, cost: Sum) -> None:
        for column, weight in cost.terms.items():
            self.costs[column] += weight

    def at_most(self, small: Sum | float, large: Sum | float) -> None:
        if isinstance(large, Sum) or math.isfinite(large):
            self._rows.append((total((small, large * -1)), -math.inf, 0.0))

    def equal(self, left: Sum | float, right: Sum | float) -> None:
        self._rows.append((total((left, right * -1)), 0.0, 0.0))

    def limit(self, amount: Sum, most: float, present: Sum) -> None:
        """Keep a limit that may be infinite, for something that may be absent."""
        if math.isfinite(most):
            self.at_most(amount, present * most)

    def highs(self, cost_scale: float = 1.0) -> Any:
        """A silent solver that holds the program."""
        solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        solver.silent()
        solver.setOptionValue("parallel", "off")  # a number of threads would clash with other users of HiGHS
        least, most = np.array(self._bounds, dtype=np.float64).reshape(-1, 2).T.copy()
        solver.addVars(len(least), least, most)
        solver.changeColsCost(len(least), np.arange(len(least), dtype=np.int32), np.array(self.costs) * cost_scale)
        for column, name in enumerate(self._names):
            solver.passColName(column, name)
        add_rows(solver, self._rows)
        self.set_whole(solver, True)
        return solver

    def set_whole(self, solver: Any, whole: bool) -> None:
        columns = np.array(self.whole, dtype=np.int32)
        solver.changeColsIntegrality(len(columns), columns, np.full(len(columns), whole, dtype=np.uint8))


def add_rows(solver: Any, rows: Sequence[tuple[Sum, float, float]]) -> None:
    """Each row is an expression, its least value and its greatest."""
    starts = np.cumsum([0, *(len(row.terms) for row, _, _ in rows)], dtype=np.int32)
    columns = np.fromiter((column for row, _, _ in rows for column in row.terms), np.int32)
    weights = np.fromiter((weight for row, _, _ in rows for weight in row.terms.values()), np.float64)
    least = np.array([low - row.constant for row, low, _ in rows])
    most = np.array([high - row.constant for row, _, high in rows])
    if (
        solver.addRows(len(rows), least, most, len(columns), starts[:-1], columns, weights)
        == highspy.HighsStatus.kError
    ):
        raise OverflowError("HiGHS refuses a number of the program")


def dual_bound(solver: Any) -> float:
    """A lower bound from the duals of a linear program that is not solved yet. Any multipliers of the rows give one."""
    program, duals = solver.getLp(), np.array(solver.getSolution().row_dual)
    matrix, costs = program.a_matrix_, np.array(program.col_cost_)
    if len(duals) != program.num_row_ or matrix.format_ != highspy.MatrixFormat.kColwise:
        return 0.0
    sides = np.where(duals > 0, program.row_lower_, program.row_upper_)
    duals, sides = (np.where(np.isfinite(sides), each, 0.0) for each in (duals, sides))
    columns = np.repeat(np.arange(len(costs)), np.diff(matrix.start_))
    reduced = costs - np.bincount(columns, duals[matrix.index_] * matrix.value_, len(costs))
    return float(duals @ sides + reduced @ np.where(reduced > 0, program.col_lower_, program.col_upper_))
