"""Each method's best cost against its time."""

import altair as alt
import pandas as pd

from coroute.methods import METHODS
from coroute.methods.background import Attempt, Trial

COLOURS = dict(zip(METHODS, ("#0B6E63", "#1D4E9E", "#6A35B5", "#D55E00", "#8A1C4A"), strict=True))
_SHAPES = dict(zip(METHODS, ("circle", "square", "cross", "diamond", "triangle-up"), strict=True))
SYMBOLS = dict(zip(METHODS, "●■✚◆▲", strict=True))
_BEST, _BOUND = "Best plan so far", "Lower bound"
_HEADROOM = 1.15  # above the dearest result. The first plans can cost many times as much, and would flatten the rest


def cost_against_time(trial: Trial) -> alt.LayerChart | None:
    """None until there is a cost to draw."""
    rows = pd.DataFrame(
        [row for attempt in trial.attempts for row in _steps(attempt)],
        columns=["method", "line", "seconds", "cost", "unserved"],
    )
    results = rows[rows["line"] == _BEST].groupby("method").tail(1)
    if results.empty:
        return None
    results = results.assign(note=[f"{count:,} not served" if count else "" for count in results["unserved"]])
    low, high = rows["cost"].min(), min(rows["cost"].max(), _HEADROOM * results["cost"].max())
    margin = 0.08 * (high - low) or 0.02 * high or 1
    methods = [attempt.method for attempt in trial.attempts]
    titles = [METHODS[method].title for method in methods]
    has_prizes = any(order.prize is not None for order in trial.scenario.orders)
    unit = f" ({trial.scenario.currency})" if trial.scenario.currency else ""
    shared = {
        "x": alt.X("seconds:Q", title="Time (s)", scale=alt.Scale(domainMin=0), axis=alt.Axis(tickCount=8)),
        "y": alt.Y(
            "cost:Q",
            title=("Cost and lost prizes" if has_prizes else "Cost") + unit,
            scale=alt.Scale(domain=[max(0, low - margin), high + margin], nice=False),
        ),
        "color": alt.Color("method:N", title=None, scale=alt.Scale(domain=titles, range=[COLOURS[m] for m in methods])),
        "tooltip": ["method:N", alt.Tooltip("seconds:Q", format=".1f"), alt.Tooltip("cost:Q", format=",.2f")],
    }
    dashes = alt.Scale(domain=[_BEST, _BOUND], range=[[1, 0], [5, 4]])
    legend = alt.Legend(title=None, symbolStrokeColor="#51646b") if (rows["line"] == _BOUND).any() else None
    lines = alt.Chart(rows).mark_line(interpolate="step-after", clip=True)
    shapes = alt.Shape("method:N", title=None, scale=alt.Scale(domain=titles, range=[_SHAPES[m] for m in methods]))
    return (
        alt.LayerChart(
            layer=[
                lines.encode(strokeDash=alt.StrokeDash("line:N", scale=dashes, legend=legend), **shared),
                alt.Chart(results).mark_point(filled=True, size=110, opacity=1).encode(shape=shapes, **shared),
                alt.Chart(results).mark_text(align="right", dx=-6, dy=14).encode(text="note:N", **shared),
            ]
        )
        .properties(height=330)
        .configure_legend(orient="top", labelLimit=260)
    )


def _steps(attempt: Attempt) -> list[tuple[str, str, float, float, int]]:
    """A plan that leaves more out than the last one is cheap for that reason, and is not drawn."""
    title, history = METHODS[attempt.method].title, attempt.history[:]
    return [
        (title, line, status.seconds, cost, status.unserved)
        for status in history
        for line, cost in ((_BEST, status.cost), (_BOUND, status.bound))
        if cost is not None and status.unserved <= history[-1].unserved
    ]
