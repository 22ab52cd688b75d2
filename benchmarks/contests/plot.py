"""Draws gap against time from a record of runs: `python -m benchmarks.contests.plot RECORD PICTURE`."""

import csv
import math
import sys
from pathlib import Path
from typing import Annotated, Any

import matplotlib
import typer
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from benchmarks.contests.curves import Point, points_of
from benchmarks.contests.record import COROUTE, read
from benchmarks.contests.sets import CONTESTS
from coroute.errors import InputError

# Okabe and Ito's colours, which the colour-blind can tell apart, each with a shape of its own.
_STYLES = {
    COROUTE: {"color": "#0072B2", "marker": "o"},
    "PyVRP": {"color": "#D55E00", "marker": "s"},
    "OR-Tools": {"color": "#009E73", "marker": "^"},
    "VROOM": {"color": "#CC79A7", "marker": "D"},
}
_LEAST_PERCENT = 0.01  # a lower gap has no place on the axis, and is drawn here
_SETTINGS = {"font.size": 10, "axes.spines.top": False, "axes.spines.right": False, "svg.hashsalt": "coroute"}

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


@app.command()
def main(
    record: Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="A file from --record.")],
    picture: Annotated[Path, typer.Argument(dir_okay=False, help="An .svg or .png file to write.")],
) -> None:
    """Draw each set that was run at several time limits, and print all mean gaps as CSV."""
    try:
        points = points_of(read(record))
    except InputError as error:
        raise typer.BadParameter(str(error)) from None
    titles = dict.fromkeys(contest.title for contest in CONTESTS.values())
    panels = [[point for point in points if point.instances == title] for title in titles]
    if not (curves := [panel for panel in panels if len({point.limit_s for point in panel}) > 1]):
        raise typer.BadParameter(f"{record} has no set at several time limits. Run the benchmarks with --limits.")
    if picture.suffix not in (".svg", ".png") or not picture.parent.is_dir():
        raise typer.BadParameter(f"cannot write {picture}. Name an .svg or .png file in a folder that exists.")
    with matplotlib.rc_context(_SETTINGS):
        _figure(curves).savefig(picture, dpi=150, metadata={"Date": None})
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(Point._fields)
    for panel in panels:
        writer.writerows(each._replace(gap_percent=each.gap_percent and round(each.gap_percent, 3)) for each in panel)


def _figure(panels: list[list[Point]]) -> Any:
    columns = min(2, len(panels))
    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(9, 0.8 + 3 * rows), layout="constrained")
    for number, points in enumerate(panels):
        axes = figure.add_subplot(rows, columns, number + 1)
        _draw(axes, points)
        axes.set_ylabel("mean gap" if number % columns == 0 else "")
        axes.set_xlabel("time limit, one thread" if number >= len(panels) - columns else "")
    drawn = [point for panel in panels for point in panel if point.solved]
    solvers = {point.solver for point in drawn}
    legend = [Line2D([], [], label=solver, **style) for solver, style in _STYLES.items() if solver in solvers]
    if not all(point.whole for point in drawn):
        label = "a plan for only some cases: the mean of those"
        legend.append(Line2D([], [], label=label, color="0.3", marker="o", markerfacecolor="white", linestyle=":"))
    figure.legend(handles=legend, loc="outside upper center", ncols=len(legend), frameon=False, columnspacing=1.4)
    return figure


def _draw(axes: Any, points: list[Point]) -> None:
    for solver, style in _STYLES.items():
        own = [point for point in points if point.solver == solver and point.gap_percent is not None]
        limits = [point.limit_s for point in own]
        gaps = [max(_LEAST_PERCENT, point.gap_percent or 0) for point in own]
        axes.plot(limits, gaps, linestyle=":", linewidth=1, markerfacecolor="white", **style)
        whole = [gap if point.whole else math.nan for point, gap in zip(own, gaps, strict=True)]
        axes.plot(limits, whole, linewidth=2.4 if solver == COROUTE else 1.5, **style)
        for point, gap in zip(own, gaps, strict=True):
            if not point.whole:
                text = {"xytext": (6, 4), "textcoords": "offset points", "fontsize": 8, "color": style["color"]}
                axes.annotate(f"{point.solved}/{point.cases}", (point.limit_s, gap), **text)
    axes.set(xscale="log", yscale="log")
    axes.set_title(f"{points[0].instances} ({points[0].cases})", loc="left", fontsize=11)
    axes.text(0.02, 0.02, _absences(points), transform=axes.transAxes, fontsize=8, color="0.3", va="bottom")
    axes.margins(0.1)
    ticks = sorted({point.limit_s for point in points})
    axes.set_xticks(ticks, [f"{limit:g} s" for limit in ticks])
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda gap, _: f"{gap:g}%"))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_minor_locator(NullLocator())
    axes.grid(color="0.92")


def _absences(points: list[Point]) -> str:
    lines = []
    for solver in _STYLES:
        if limits := [f"{point.limit_s:g}" for point in points if point.solver == solver and not point.solved]:
            lines.append(f"{solver}: no plan in {' or '.join(limits)} s")
    return "\n".join(lines)


if __name__ == "__main__":
    app(prog_name="python -m benchmarks.contests.plot")
