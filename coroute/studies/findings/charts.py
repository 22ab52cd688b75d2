"""A chart as data, which the dashboard draws with Altair and the report as SVG."""

from typing import Literal

from coroute.model.fields import Model

ACCENT = "#0B6B63"
MUTED = "#B4BDBB"
PALEST = "#E4F2EF"


class Mark(Model):
    """A bar, a point of a curve, or a cell of a heat map."""

    label: str  # a bar's name, or the place along the bottom
    value: float | None = None  # None while it is unknown
    text: str = ""  # the value in words
    row: str = ""  # in a heat map
    position: float = 0.0  # along the bottom of a curve
    span: tuple[float, float] | None = None  # a range around the value
    colour: str = ACCENT
    warning: bool = False  # drawn in red
    key: str = ""  # what a click on it reports


class Chart(Model):
    kind: Literal["bars", "curve", "heat map"]
    marks: list[Mark]  # in the order in which they are drawn
    value_title: str
    label_title: str = ""
    row_title: str = ""
    values_are_times: bool = False  # minutes after midnight

    @property
    def labels(self) -> list[str]:
        return list(dict.fromkeys(mark.label for mark in self.marks))

    @property
    def rows(self) -> list[str]:
        return list(dict.fromkeys(mark.row for mark in self.marks))

    @property
    def comparable(self) -> list[Mark]:
        """Those that a curve joins and a heat map shades: with a value, and no warning unless all have one."""
        known = [mark for mark in self.marks if mark.value is not None]
        return [mark for mark in known if not mark.warning] or known

    @property
    def extent(self) -> tuple[float, float]:
        """The range of values to draw. Bars start from 0, and a curve has some room above and below."""
        marks = self.comparable if self.kind == "heat map" else self.marks
        values = [mark.value for mark in marks if mark.value is not None]
        if self.kind != "heat map":
            values += [end for mark in self.marks for end in mark.span or ()]
        if self.kind == "bars" and not self.values_are_times:
            values.append(0.0)
        low, high = min(values, default=0.0), max(values, default=0.0)
        # Differences of a fraction of a percent must not fill the whole chart.
        room = max(0.0, 0.02 * abs(high) - (high - low)) / 2 or (0.0 if high > low else 1.0)
        room += 0.08 * (high - low) * (self.kind == "curve")
        return (low if low == 0 else low - room), high + room

    def shade(self, mark: Mark) -> tuple[str, bool]:
        """A heat map cell's colour, and whether it is so dark that it needs white text."""
        if mark.value is None or (mark.warning and not self.comparable[0].warning):
            return "#FDECEA" if mark.warning else "#F3F5F4", False
        low, high = self.extent
        share = (mark.value - low) / (high - low)
        channels = zip(*(bytes.fromhex(colour[1:]) for colour in (PALEST, ACCENT)), strict=True)
        return "#" + bytes(round(pale + share * (dark - pale)) for pale, dark in channels).hex(), share > 0.6
