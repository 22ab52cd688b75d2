"""`coroute check`."""

from pathlib import Path
from typing import Annotated

import typer

import coroute
from coroute.cli.maps import fetch
from coroute.cli.output import say


def check(
    scenario_file: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario, or a benchmark instance.")],
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan in JSON.")],
) -> None:
    """Time and price a plan, and list the rules that it breaks."""
    from coroute.cli.summary import summary

    scenario, plan = coroute.load(scenario_file), coroute.load_plan(plan_file)
    fetch(scenario.map)
    report = coroute.check(scenario, plan)
    # The baseline comes from the file, and the checker vouches for none of it.
    say(summary(scenario, report.plan.model_copy(update={"baseline": None, "unused_helpers": []})))
    if report.ok:
        say("The plan keeps every rule.")
        return
    count = len(report.violations)
    say(f"The plan breaks {count} rule{'s' if count > 1 else ''}:")
    for violation in report.violations:
        say(f"  {violation.message} [{violation.rule}]")
    raise typer.Exit(1)
