"""The cost as the search goes on. Plain SVG, because a chart built this often would take time from the search."""

from collections.abc import Sequence
from html import escape

from coroute.drawing import Units

_WIDTH, _HEIGHT, _LINE_WIDTH, _MARGIN = 290, 60, 190, 8
_MOST_POINTS = 200


def falling_cost_svg(history: Sequence[tuple[float, float]], units: Units) -> str:
    """`history` holds seconds, and the best cost by then. Empty until there is a line to draw."""
    if len(history) < 2:
        return ""
    some = [*history[:: 1 + len(history) // _MOST_POINTS], history[-1]]
    points = [(seconds, round(cost, 2)) for seconds, cost in some]  # or rounding noise would fill the whole height
    (began, first), (ended, last) = points[0], points[-1]
    low, high = min(cost for _, cost in points), max(cost for _, cost in points)

    def across(seconds: float) -> float:
        return round(_LINE_WIDTH * (seconds - began) / (ended - began or 1), 1)

    def down(cost: float) -> float:
        return round(_MARGIN + (_HEIGHT - 2 * _MARGIN) * (high - cost) / (high - low or 1), 1)

    line = f"M0 {down(first)}" + "".join(f"H{across(seconds)}V{down(cost)}" for seconds, cost in points)
    labels = "".join(
        f'<text x="{_LINE_WIDTH + 8}" y="{down(cost) + 4}">{escape(units.money(cost))}</text>' for cost in {high, low}
    )
    return (
        f'<svg width="{_WIDTH}" height="{_HEIGHT}" role="img" '
        f'aria-label="The cost as the search goes on"><path class="area" d="{line}V{_HEIGHT}H0z"/><path d="{line}"/>'
        f'<circle cx="{_LINE_WIDTH}" cy="{down(last)}" r="3.5"/>{labels}</svg>'
    )
