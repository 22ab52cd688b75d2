"""What the charts share."""

import math

import altair as alt

_STEPS_MIN = (1, 2, 5, 10, 15, 30, 60, 120, 240, 480, 1440)


def clock_axis(field: str, first: float, last: float, orient: str = "bottom") -> alt.X:
    """Minutes after midnight, labelled as round times of day."""
    step = next((step for step in _STEPS_MIN if (last - first) / step <= 12), round((last - first) / 12))
    ticks = list(range(math.ceil(first / step) * step, int(last) + 1, step))
    label = "format(floor(datum.value / 60), '02') + ':' + format(datum.value % 60, '02')"
    axis = alt.Axis(
        values=ticks,
        labelExpr=label,
        grid=True,
        labelOverlap="greedy",
        labelFlush=False,
        orient="top" if orient == "top" else "bottom",
    )
    return alt.X(f"{field}:Q", title=None, axis=axis, scale=alt.Scale(domain=[first, last], nice=False, clamp=True))
