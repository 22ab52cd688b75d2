"""Travel that is given outright, as tables."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from coroute.model.fleet import Vehicle
from coroute.model.places import Matrix, Spot
from coroute.model.scenario import Scenario
from coroute.travel.ground import Mover, Table
from coroute.travel.movers import minutes_per_km
from coroute.travel.off_street import OffStreet


class MatrixGround(OffStreet):
    """A mover uses its own matrix if it has one, and cannot reach a place that its matrix leaves out."""

    def __init__(self, scenario: Scenario, matrix: Matrix) -> None:
        super().__init__(scenario)
        self._matrix = matrix

    def table(self, mover: Mover, origins: Sequence[Spot], destinations: Sequence[Spot]) -> Table:
        own = None if isinstance(mover, str) else mover.matrix
        matrix = own or self._matrix
        position: dict[str | None, int] = {name: index for index, name in enumerate(matrix.ids)}
        rows = np.array([position.get(spot.at, -1) for spot in origins], dtype=np.intp)
        columns = np.array([position.get(spot.at, -1) for spot in destinations], dtype=np.intp)
        km = _select(matrix.km, rows, columns)
        timed_by_matrix = mover.speed_kmh is None if isinstance(mover, Vehicle) else own is not None
        if timed_by_matrix:
            return Table(km, _select(matrix.minutes, rows, columns), 1.0)
        return Table(km, km, minutes_per_km(mover, self._scenario.customer_walk_kmh))

    def path(self, mover: Mover, origin: Spot, destination: Spot) -> list[tuple[float, float]]:
        return []


def _select(values: list[list[float]], rows: NDArray[np.intp], columns: NDArray[np.intp]) -> NDArray[np.float64]:
    """The chosen rows and columns, where -1 is a missing place. Staying put is free, whatever the diagonal says."""
    selected = np.full((len(rows), len(columns)), np.inf)
    wanted = columns.tolist()
    for index, row in enumerate(rows.tolist()):
        if row >= 0:
            selected[index] = [values[row][column] for column in wanted]
            selected[index, columns == row] = 0
    selected[:, columns < 0] = np.inf
    return selected
