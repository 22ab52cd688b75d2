"""Where a place is drawn. A matrix has no positions, so they are sketched from its distances."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from coroute.model.places import Map, Spot

Locate = Callable[[Spot], tuple[float, float]]


def locator(map_: Map) -> Locate:
    if map_.matrix is None:
        return lambda spot: (spot.x, spot.y)
    positions = dict(zip(map_.matrix.ids, _spread(tuple(map(tuple, map_.matrix.km))), strict=False))
    return lambda spot: positions.get(spot.at or "", (0.0, 0.0))


@lru_cache(maxsize=4)
def _spread(km: tuple[tuple[float, ...], ...]) -> list[tuple[float, float]]:
    """Classical multidimensional scaling: the points on a plane whose distances are nearest to the table's."""
    if len(km) < 2:
        return [(0.0, 0.0)] * len(km)
    table = np.array(km)
    squares = np.minimum(table, table.T) ** 2
    centred = squares.mean(axis=0) + squares.mean(axis=1, keepdims=True) - squares.mean() - squares
    values, vectors = np.linalg.eigh(centred / 2)
    return [(x, y) for y, x in (vectors[:, -2:] * np.sqrt(values[-2:].clip(0))).tolist()]
