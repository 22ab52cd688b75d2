"""A guess at what each column means: by its name, by the other columns, and by what it holds."""

from collections.abc import Callable
from functools import partial

from coroute.formats.tables.columns.meanings import MEANINGS, PICKUP, POSITION, SECOND_WINDOW, WINDOW
from coroute.formats.tables.columns.names import guess_by_name, words
from coroute.formats.tables.layout import meanings_for
from coroute.formats.tables.table import Table
from coroute.formats.tables.target import Target
from coroute.formats.tables.values.quantities import read_degrees, read_pair, read_yes

_SAMPLE_ROWS = 50
_ENDS_ALONE = {
    "pickup",
    "pick up",
    "origin",
    "collection",
    "pu",
    "delivery",
    "dropoff",
    "drop off",
    "destination",
    "dest",
}


def guess_columns(table: Table, target: Target) -> list[str | None]:
    """A meaning, or None, for each column."""
    guess = _Guess(table, target)
    guess.settle_ends()
    guess.settle_ready()
    for prefix in ("", PICKUP):
        guess.settle_windows(prefix)
        guess.settle_position(prefix)
    guess.find_coordinates()
    guess.settle_shipments()
    allowed = meanings_for(target)
    return [meaning if meaning in allowed else None for meaning in guess.meanings]


class _Guess:
    def __init__(self, table: Table, target: Target) -> None:
        self.table, self.target = table, target
        self.names = [" ".join(words(header)) for header in table.headers]
        self.meanings = guess_by_name(table.headers, target.capacities)

    def has(self, *meanings: str) -> bool:
        return set(meanings) <= set(self.meanings)

    def placed(self, prefix: str) -> bool:
        return any(self.has(prefix + meaning) for meaning in POSITION)

    def rename(self, old: str, new: str | None) -> None:
        if old in self.meanings:
            self.meanings[self.meanings.index(old)] = None if new in self.meanings else new

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        texts = [text for row in self.table.rows[:_SAMPLE_ROWS] if (text := row.cell(column).text)]
        return 2 * sum(_passes(test, text) for text in texts) > len(texts)

    def settle_ends(self) -> None:
        """From and To are places if nothing else is. Pickup or Delivery alone is one only if it holds places."""
        if not self.placed("") and {"from", "to"} <= set(self.names):
            for name, meaning in (("from", f"{PICKUP}lat_lon"), ("to", "lat_lon")):
                self.meanings[self.names.index(name)] = meaning
        for column, name in enumerate(self.names):
            if name in _ENDS_ALONE and not self.mostly(column, self._could_be_a_place):
                self.meanings[column] = None

    def _could_be_a_place(self, text: str) -> bool:
        return text in self.target.matrix_ids or (len(words(text)) > 1 and len(text) > 8)

    def settle_ready(self) -> None:
        """Beside a due time, a ready time opens the window. Otherwise it is when the goods are ready."""
        for column, name in enumerate(self.names):
            opens = self.meanings[column] == "window_start" and self.has("window_end")
            if name in {"ready", "ready time"} and not opens and not self.has("ready"):
                self.meanings[column] = "ready"

    def settle_windows(self, prefix: str) -> None:
        for meanings in (WINDOW, SECOND_WINDOW):
            whole, start, end = (prefix + meaning for meaning in meanings)
            if self.has(start, end):
                self.rename(whole, None)
            elif self.has(whole):
                self.rename(start, None)
                self.rename(end, None)

    def settle_position(self, prefix: str) -> None:
        address, lat, lon, lat_lon, lon_lat, x, y, at = (prefix + meaning for meaning in POSITION)
        if self.has(lat_lon) and not self.mostly(self.meanings.index(lat_lon), partial(read_pair, lon_first=False)):
            self.rename(lat_lon, address)  # a column called Location may hold either
        if self.target.kind == "matrix" and not self.has(at):
            self.rename(address, at)
        if self.target.kind == "streets":
            self.rename(x, lon)
            self.rename(y, lat)
            if self.has(lat, lon):
                self.rename(lat_lon, None)
                self.rename(lon_lat, None)

    def find_coordinates(self) -> None:
        """Under a name that says nothing, by values that lie on the map."""
        for meaning, test in _coordinate_tests(self.target).items() if self.target.kind == "streets" else ():
            if not (self.has("lat", "lon") or self.has("lat_lon") or self.has("lon_lat") or self.has(meaning)):
                free = (n for n, taken in enumerate(self.meanings) if taken is None and self.mostly(n, test))
                if (column := next(free, None)) is not None:
                    self.meanings[column] = meaning

    def settle_shipments(self) -> None:
        """Without a place to pick up at, the table lists customers."""
        if self.has("passenger"):
            column = self.meanings.index("passenger")
            if any(row.cell(column).text for row in self.table.rows) and not self.mostly(
                column, lambda text: [read_yes(text)]
            ):
                self.rename("passenger", "name")
        if not self.placed(PICKUP):
            self.rename("delivery_name", "name")
            for meaning in MEANINGS:
                if meaning.startswith(PICKUP) or meaning in {"passenger", "max_ride_min"}:
                    self.rename(meaning, None)


def _passes(test: Callable[[str], object], text: str) -> bool:
    try:
        return bool(test(text))
    except ValueError:
        return False


def _coordinate_tests(target: Target) -> dict[str, Callable[[str], object]]:
    if target.bounds is None:
        return {}
    west, south, east, north = target.bounds
    return {
        "lat_lon": lambda text: target.km_outside(*read_pair(text, lon_first=False)) == 0,
        "lon_lat": lambda text: target.km_outside(*read_pair(text, lon_first=True)) == 0,
        "lat": lambda text: len(text) > 5 and south <= read_degrees(text, "ns") <= north,
        "lon": lambda text: len(text) > 5 and west <= read_degrees(text, "ew") <= east,
    }
