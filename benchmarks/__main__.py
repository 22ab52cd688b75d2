"""Runs the benchmarks, and prints a row for each case and then a summary in Markdown."""

import importlib.util
import json
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.cases import Result, Settings, Verdict
from benchmarks.conditions import conditions
from benchmarks.contests import judging
from benchmarks.contests.record import Record
from benchmarks.contests.running import limits_of, run_contest
from benchmarks.contests.sets import CONTESTS
from benchmarks.families import EXTRA_FAMILIES, FAMILIES
from benchmarks.peers import PEERS
from benchmarks.probes import compiling, echelons, large_days, replanning, streets, stress, studies
from benchmarks.probes import threads as two_threads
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
    "threads": two_threads.verdicts,
    "scale": large_days.verdicts,
}
_ALL_FAMILIES = FAMILIES | EXTRA_FAMILIES
_DEFAULT = [*FAMILIES, *CONTESTS, *PROBES]
_CHOICES = f"Default: {', '.join(_DEFAULT)}. Also: {', '.join(EXTRA_FAMILIES)}."

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


@app.command()
def main(
    data: Annotated[Path, typer.Option(exists=True, file_okay=False, help="A folder for each family, with best.csv.")],
    cities: Annotated[Path, typer.Option(file_okay=False, help="Street networks, laid out as for COROUTE_MAPS.")],
    names: Annotated[list[str] | None, typer.Argument(metavar="[FAMILY]...", help=_CHOICES)] = None,
    match: Annotated[str, typer.Option(help="Only the cases whose name matches this regular expression.")] = "",
    scale: Annotated[float, typer.Option(min=0.001, help="Multiplies every time limit.")] = 1.0,
    threads: Annotated[int | None, typer.Option(min=1, help="Default: all cores; always one beside peers.")] = None,
    seed: Annotated[int, typer.Option(min=0)] = 1,
    jobs: Annotated[int, typer.Option(min=1, help="Run this many cases at once, each on one thread.")] = 1,
    peers: Annotated[str, typer.Option(help=f"Some of {','.join(PEERS)}, or none.")] = "pyvrp",
    limits: Annotated[str, typer.Option(help="Beside peers, also measure at these seconds, as in 1,3,10.")] = "",
    record: Annotated[
        Path | None, typer.Option(dir_okay=False, help="A CSV file of the runs beside peers. Those in it are not run.")
    ] = None,
    save_speeds: Annotated[Path | None, typer.Option(help="Write each case's iterations a second here.")] = None,
    compare_speeds: Annotated[Path | None, typer.Option(exists=True, help="A file from --save-speeds.")] = None,
) -> None:
    """Measure Coroute against published values. Exits with 1 if a target is missed."""
    names = names or _DEFAULT
    if unknown := [name for name in names if name not in (*_DEFAULT, *EXTRA_FAMILIES)]:
        raise typer.BadParameter(f'there is no family "{unknown[0]}". {_CHOICES}')
    os.environ["COROUTE_MAPS"] = str(cities.resolve())
    os.environ["COROUTE_OFFLINE"] = "1"  # a fresh download would not be the network that the values were found on
    settings = Settings(data, cities, match, scale, threads, seed, jobs, _peers(peers), _limits(limits))
    try:
        runs = Record(record)
    except (InputError, OSError) as error:
        raise typer.BadParameter(str(error), param_hint="--record") from None
    earlier = json.loads(compare_speeds.read_text()) if compare_speeds else {}
    verdicts: list[Verdict] = []
    speeds: dict[str, Speeds] = {}
    for name in names:
        typer.echo(f"\n{name}")
        try:
            if name in PROBES:
                found = PROBES[name](settings)
            elif name in CONTESTS:
                found, speeds[name] = _run_contest(name, settings, runs)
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
    reused = f" {record} held {runs.earlier} runs already." if runs.earlier else ""
    typer.echo(f"\n{conditions(settings)}{reused}\n\n{markdown(verdicts)}")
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


def _run_contest(name: str, settings: Settings, record: Record) -> tuple[list[Verdict], Speeds]:
    contest = CONTESTS[name]
    cases = [case for case in contest.cases(settings) if re.search(settings.match, case.name)]
    for run in run_contest(contest, cases, settings, record):
        typer.echo(judging.row(run))
    wanted = {(contest.title, case.name, settings.seed, limits_of(contest, settings)[-1]) for case in cases}
    runs = [run for run in record.runs.values() if (run.instances, run.case, run.seed, run.limit_s) in wanted]
    speeds = {run.case: run.iterations / run.limit_s for run in runs if run.iterations}
    return judging.judge(name, contest, runs) if runs else [], speeds


def _peers(text: str) -> tuple[str, ...]:
    names = () if text == "none" else tuple(dict.fromkeys(text.split(",")))
    if unknown := [name for name in names if name not in PEERS]:
        raise typer.BadParameter(f'there is no peer "{unknown[0]}". Give some of {",".join(PEERS)}, or none.')
    return names


def _limits(text: str) -> tuple[float, ...]:
    words = text.split(",") if text else []
    if not all(re.fullmatch(r"\d*\.?\d+", word) and float(word) for word in words):
        raise typer.BadParameter(f'--limits is "{text}". Give seconds above 0, as in 1,3,10.')
    return tuple(map(float, words))


if __name__ == "__main__":
    app(prog_name="python -m benchmarks")
