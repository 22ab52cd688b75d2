"""Runs the benchmarks, and prints a row for each case and then a summary in Markdown."""

import importlib.util
import json
import os
import platform
import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.cases import Result, Settings, Verdict
from benchmarks.families import EXTRA_FAMILIES, FAMILIES
from benchmarks.probes import compiling, echelons, large_days, replanning, streets, stress, studies
from benchmarks.reporting import Speeds, judge, markdown, row, speed_verdicts, speeds_of
from benchmarks.running import run_cases
from coroute.errors import InputError


def _dashboard(settings: Settings) -> list[Verdict]:
    if importlib.util.find_spec("playwright") is None:
        return [Verdict("`dashboard`", "not run: Playwright is not installed")]
    from benchmarks import dashboard_page

    return dashboard_page.verdicts(settings)


PROBES: dict[str, Callable[[Settings], list[Verdict]]] = {
    "streets": streets.verdicts,
    "compile": compiling.verdicts,
    "dashboard": _dashboard,
    "echelons": echelons.verdicts,
    "studies": studies.verdicts,
    "stress": stress.verdicts,
    "replanning": replanning.verdicts,
    "scale": large_days.verdicts,
}
_ALL_FAMILIES = FAMILIES | EXTRA_FAMILIES
_CHOICES = f"Default: {', '.join([*FAMILIES, *PROBES])}. Also: {', '.join(EXTRA_FAMILIES)}."

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


@app.command()
def main(
    data: Annotated[Path, typer.Option(exists=True, file_okay=False, help="A folder for each family, with best.csv.")],
    cities: Annotated[Path, typer.Option(file_okay=False, help="Street networks, laid out as for COROUTE_MAPS.")],
    names: Annotated[list[str] | None, typer.Argument(metavar="[FAMILY]...", help=_CHOICES)] = None,
    match: Annotated[str, typer.Option(help="Only the cases whose name matches this regular expression.")] = "",
    scale: Annotated[float, typer.Option(min=0.001, help="Multiplies every time limit.")] = 1.0,
    threads: Annotated[int | None, typer.Option(min=1, help="Default: all cores; always one beside PyVRP.")] = None,
    seed: Annotated[int, typer.Option(min=0)] = 1,
    jobs: Annotated[int, typer.Option(min=1, help="Run this many cases at once, each on one thread.")] = 1,
    save_speeds: Annotated[Path | None, typer.Option(help="Write each case's iterations a second here.")] = None,
    compare_speeds: Annotated[Path | None, typer.Option(exists=True, help="A file from --save-speeds.")] = None,
) -> None:
    """Measure Coroute against published values. Exits with 1 if a target is missed."""
    names = names or [*FAMILIES, *PROBES]
    if unknown := [name for name in names if name not in _ALL_FAMILIES and name not in PROBES]:
        raise typer.BadParameter(f'there is no family "{unknown[0]}". {_CHOICES}')
    os.environ["COROUTE_MAPS"] = str(cities.resolve())
    os.environ["COROUTE_OFFLINE"] = "1"  # a fresh download would not be the network that the values were found on
    settings = Settings(data, cities, match, scale, threads, seed, jobs)
    earlier = json.loads(compare_speeds.read_text()) if compare_speeds else {}
    verdicts: list[Verdict] = []
    speeds: dict[str, Speeds] = {}
    for name in names:
        typer.echo(f"\n{name}")
        try:
            if name in PROBES:
                found = PROBES[name](settings)
            else:
                results = _run_family(name, settings)
                found = judge(_ALL_FAMILIES[name], results) if results else []
                speeds[name] = speeds_of(results)
        except FileNotFoundError as error:
            found = [Verdict(f"`{name}`", f"not run: {error.filename} is missing")]
        except InputError as error:
            found = [Verdict(f"`{name}`", f"not run: {error}")]
        for verdict in found:
            typer.echo(f"= {verdict.measure}: {verdict.result}")
        verdicts += found
    verdicts += speed_verdicts(speeds, earlier)
    typer.echo(f"\n{_conditions(settings)}\n\n{markdown(verdicts)}")
    if save_speeds:
        save_speeds.write_text(json.dumps(speeds, indent=1))
    raise typer.Exit(any(verdict.met is False for verdict in verdicts))


def _run_family(name: str, settings: Settings) -> list[Result]:
    cases = [case for case in _ALL_FAMILIES[name].cases(settings) if re.search(settings.match, case.name)]
    results = []
    for result in run_cases(cases, settings) if cases else ():
        typer.echo(row(result))
        results.append(result)
    return results


def _conditions(settings: Settings) -> str:
    threads = f"{settings.jobs} cases at once on one thread each" if settings.jobs > 1 else None
    parts = [
        f"{platform.system()} on {platform.machine()} with {os.cpu_count()} cores",
        f"Python {platform.python_version()}",
        threads or f"threads: {settings.threads or 'all'}",
        f"seed {settings.seed}",
    ]
    parts += [f"time limits × {settings.scale:g}"] * (settings.scale != 1)
    parts += [f"only cases that match `{settings.match}`"] * bool(settings.match)
    return ", ".join(parts) + "."


if __name__ == "__main__":
    app(prog_name="python -m benchmarks")
