"""`coroute export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import coroute
from coroute.cli.output import say
from coroute.errors import InputError


class Part(StrEnum):
    plan = "plan"
    sheets = "sheets"
    meetings = "meetings"
    carrier = "carrier"


def export(
    scenario_file: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario, or a benchmark instance.")],
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan in JSON.")],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="Its ending chooses the format: .csv .xlsx .geojson .gpx .html")
    ],
    part: Annotated[
        Part,
        typer.Option(help="The whole plan, the crew's sheets, where customers meet the van, or the carrier's list."),
    ] = Part.plan,
) -> None:
    """Write a plan as a table, a map file, a report or printable sheets."""
    from coroute.cli.maps import fetch
    from coroute.exports import choose_export
    from coroute.formats import require_writable, write_atomically

    chosen = choose_export(str(out), part.value)
    require_writable(out)
    if out.resolve() in {scenario_file.resolve(), plan_file.resolve()}:
        raise InputError(f"{out}: this is one of the files being read. Choose another name.")
    scenario = coroute.load(scenario_file)
    plan = coroute.load_plan(plan_file)
    fetch(scenario.map)
    report = coroute.check(scenario, plan)
    write_atomically(out, chosen.build(scenario, report))
    say(f"Wrote {out}.")
    if not report.ok:
        say("The plan breaks these rules:", err=True)
        for violation in report.violations:
            say(f"  {violation.message} [{violation.rule}]", err=True)
        raise typer.Exit(1)
