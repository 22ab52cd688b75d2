"""A chart as SVG, for the report, which must open with no network and print."""

import math
from collections.abc import Callable, Iterator

from markupsafe import Markup

from coroute.drawing import INK, UNSERVED, clock, number
from coroute.studies.findings.charts import ACCENT, Chart

_WIDTH, _CURVE_HEIGHT, _ROW = 900, 300, 30
_GREY, _RULE = "#5B6770", "#DCE2E1"
_LONGEST_LABEL = 44
_LETTER_PX = 7

Scale = Callable[[float], float]


def chart_svg(chart: Chart) -> Markup:
    if chart.kind == "curve":
        height, parts = _CURVE_HEIGHT, _curve(chart)
    elif chart.kind == "bars":
        height, parts = _ROW * len(chart.marks) + 44, _bars(chart)
    else:
        height, parts = _ROW * len(chart.rows) + 68, _heat_map(chart)
    frame = Markup(
        '<svg viewBox="0 0 {0} {1}" style="max-width: {0}px" font-size="13" role="img" aria-label="{2}">{3}</svg>'
    )
    return frame.format(_WIDTH, height, chart.value_title, Markup().join(parts))


def _bars(chart: Chart) -> Iterator[Markup]:
    left, bottom = _room_for(chart.labels), _ROW * len(chart.marks)
    x = _scale(chart.extent, left, _WIDTH - _room_for([mark.text for mark in chart.marks]))
    for value, label in _ticks(chart):
        yield _line(x(value), 0, x(value), bottom, _RULE) + _text(x(value), bottom + 12, label, colour=_GREY)
    yield _text((left + _WIDTH) / 2, bottom + 34, chart.value_title, colour=_GREY)
    origin = x(max(0.0, chart.extent[0]))
    for index, mark in enumerate(chart.marks):
        middle, end = _ROW * (index + 0.5), origin if mark.value is None else x(mark.value)
        yield _text(left - 8, middle, _shortened(mark.label), "end")
        yield _box(min(origin, end), middle - 10, abs(end - origin), 20, mark.colour)
        if mark.span:
            yield _line(x(mark.span[0]), middle, x(mark.span[1]), middle, INK)
        beyond = max(origin, end, x(mark.span[1]) if mark.span else 0)
        yield _text(beyond + 6, middle, mark.text, "start", UNSERVED if mark.warning else INK)


def _curve(chart: Chart) -> Iterator[Markup]:
    left, bottom = 80, _CURVE_HEIGHT - 46
    positions = [mark.position for mark in chart.marks]
    x, y = _scale((min(positions), max(positions)), left + 40, _WIDTH - 50), _scale(chart.extent, bottom, 30)
    for value, label in _ticks(chart):
        yield _line(left, y(value), _WIDTH, y(value), _RULE) + _text(left - 8, y(value), label, "end", _GREY)
    yield _text(0, 8, chart.value_title, "start", _GREY)
    yield _text((left + _WIDTH) / 2, bottom + 36, chart.label_title, colour=_GREY)
    points = " ".join(f"{x(mark.position):.1f},{y(mark.value or 0):.1f}" for mark in chart.comparable)
    yield Markup('<polyline points="{}" fill="none" stroke="{}" stroke-width="2"/>').format(points, ACCENT)
    free_from = -math.inf
    for mark in chart.marks:
        at, half = x(mark.position), _room_for([mark.label, mark.text]) / 2
        if has_room := at - half > free_from:
            free_from = at + half
            yield _text(at, bottom + 14, mark.label, colour=_GREY)
        if mark.span:
            yield _line(at, y(mark.span[0]), at, y(mark.span[1]), INK)
        if mark.value is not None:
            colour = UNSERVED if mark.warning else mark.colour
            yield Markup('<circle cx="{:.1f}" cy="{:.1f}" r="5" fill="{}"/>').format(at, y(mark.value), colour)
            yield _text(at, y(mark.value) - 15, mark.text if has_room else "", colour=colour)


def _heat_map(chart: Chart) -> Iterator[Markup]:
    labels, rows = chart.labels, chart.rows
    left, bottom = _room_for(rows), 22 + _ROW * len(rows)
    width = (_WIDTH - left) / len(labels)
    yield _text(0, 8, chart.row_title, "start", _GREY) + _text(_WIDTH, 8, chart.value_title, "end", _GREY)
    yield _text((left + _WIDTH) / 2, bottom + 36, chart.label_title, colour=_GREY)
    for index, label in enumerate(labels):
        yield _text(left + width * (index + 0.5), bottom + 12, label, colour=_GREY)
    for index, row in enumerate(rows):
        yield _text(left - 8, 22 + _ROW * (index + 0.5), _shortened(row), "end", _GREY)
    for mark in chart.marks:
        x, y = left + width * labels.index(mark.label), 22 + _ROW * rows.index(mark.row)
        colour, is_dark = chart.shade(mark)
        yield _box(x + 1, y + 1, width - 2, _ROW - 2, colour, UNSERVED if mark.warning else "none")
        if _LETTER_PX * len(mark.text) < width:
            yield _text(x + width / 2, y + _ROW / 2, mark.text, colour="#FFFFFF" if is_dark else INK)


def _ticks(chart: Chart) -> Iterator[tuple[float, str]]:
    low, high = chart.extent
    rough = (high - low) / 6
    steps = (1, 5, 10, 15, 30, 60, 120, 240) if chart.values_are_times else ()
    round_steps = (factor * 10.0 ** math.floor(math.log10(rough)) for factor in (1, 2, 5, 10))
    step = next(step for step in (*steps, *round_steps) if step >= rough)
    for count in range(math.ceil(low / step), math.floor(high / step) + 1):
        yield count * step, (clock if chart.values_are_times else number)(count * step)


def _scale(extent: tuple[float, float], first_px: float, last_px: float) -> Scale:
    low, high = extent
    return lambda value: first_px + (last_px - first_px) * ((value - low) / (high - low) if high > low else 0.5)


def _shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"


def _room_for(labels: list[str]) -> int:
    return 14 + _LETTER_PX * min(_LONGEST_LABEL, max(map(len, labels), default=0))


def _text(x: float, y: float, words: str, anchor: str = "middle", colour: str = INK) -> Markup:
    element = Markup('<text x="{:.1f}" y="{:.1f}" dy="0.35em" text-anchor="{}" fill="{}">{}</text>')
    return element.format(x, y, anchor, colour, words)


def _line(x1: float, y1: float, x2: float, y2: float, colour: str) -> Markup:
    return Markup('<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}"/>').format(x1, y1, x2, y2, colour)


def _box(x: float, y: float, width: float, height: float, colour: str, outline: str = "none") -> Markup:
    element = Markup(
        '<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{}" rx="2" fill="{}" stroke="{}" stroke-width="2"/>'
    )
    return element.format(x, y, width, height, colour, outline)
