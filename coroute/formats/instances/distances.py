"""The distance tables of instances that do not lie on a plain plane, as TSPLIB defines them."""

import numpy as np
from numpy.typing import NDArray

from coroute import limits
from coroute.errors import InputError
from coroute.formats.instances.parsing import Instance, Rows

Table = NDArray[np.float64]

# A triangle listed by columns is the opposite triangle listed by rows.
_TRIANGLES = {
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}


def explicit_table(instance: Instance, size: int) -> Table:
    layout = instance.headers.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX").upper()
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise InputError(f'the EDGE_WEIGHT_FORMAT "{layout}" is not supported yet.')
    weights = [weight for row in instance.sections.get("EDGE_WEIGHT", ()) for weight in row]
    needed = size * size if layout == "FULL_MATRIX" else size * (size + (1 if "DIAG" in layout else -1)) // 2
    if len(weights) != needed:
        raise InputError(f"EDGE_WEIGHT_SECTION has {len(weights)} numbers, but {layout} for {size} nodes has {needed}.")
    if layout == "FULL_MATRIX":
        table = np.array(weights).reshape(size, size)
    else:
        indices, offset = _TRIANGLES[layout]
        table = np.zeros((size, size))
        table[indices(size, offset)] = weights
        table = table + table.T
    np.fill_diagonal(table, 0)
    return table


@np.errstate(over="ignore", invalid="ignore")  # validation names a distance that is out of range
def computed_table(kind: str, coordinates: Rows) -> Table:
    limits.MATRIX_PLACES.require(len(coordinates))
    points = np.array(coordinates)
    straight = np.hypot(points[:, 0, None] - points[:, 0], points[:, 1, None] - points[:, 1])
    if kind == "CEIL_2D":
        return np.ceil(straight)
    if kind == "FLOOR_2D":
        return np.floor(straight)
    if kind == "ATT":
        return np.ceil(np.sqrt(np.round(straight**2, 6) / 10))
    if kind == "GEO":
        return _on_the_globe(points)
    raise InputError(f'the EDGE_WEIGHT_TYPE "{kind}" is not supported yet.')


def _on_the_globe(points: Table) -> Table:
    """Coordinates are degrees, with minutes after the point. TSPLIB fixes its own pi and radius."""
    degrees = np.trunc(points)
    lat, lon = (3.141592 * (degrees + (points - degrees) * 5 / 3) / 180).T
    across = np.cos(lon[:, None] - lon)
    cosine = ((1 + across) * np.cos(lat[:, None] - lat) - (1 - across) * np.cos(lat[:, None] + lat)) / 2
    table = np.floor(6378.388 * np.arccos(np.clip(cosine, -1, 1)) + 1)
    np.fill_diagonal(table, 0)
    return table
