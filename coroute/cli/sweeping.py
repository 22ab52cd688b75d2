"""`coroute sweep`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import coroute
from coroute import limits
from coroute.cli.interrupts import Interrupt
from coroute.cli.maps import fetch
from coroute.cli.output import say
from coroute.errors import InputError

if TYPE_CHECKING:
    from coroute.store.studies import Journal
    from coroute.studies.outcomes import Slot
    from coroute.studies.study import Axis, Study

_SET_HELP = "A field and its values, like vehicles.van.count=2,3,4 or customers.*.demand=100%,120%. May be repeated."


def sweep(
    file: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario, or a benchmark instance.")],
    settings: Annotated[list[str], typer.Option("--set", metavar="PATH=V1,V2,…", help=_SET_HELP)],
    out: Annotated[Path, typer.Option(metavar="RESULTS.csv", help="A row for each combination.")],
    seconds: Annotated[float | None, typer.Option(help="Search time for each case and seed. Default: 5.")] = None,
    iterations: Annotated[
        int | None, typer.Option(min=0, max=limits.ITERATIONS.most, help="Search for this many steps instead.")
    ] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**62, help="The first seed.")] = 1,
    seeds: Annotated[int, typer.Option(min=1, max=100, help="Solve each case so often, and give the spread.")] = 1,
    threads: Annotated[
        int | None, typer.Option(min=1, max=limits.THREADS.most, help="Cases at once. Default: all cores.")
    ] = None,
    cluster: Annotated[str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to solve on.")] = None,
) -> None:
    """Solve a scenario for every combination of some fields' values. Run it again to go on after an interruption."""
    from coroute.formats import require_writable, write_atomically
    from coroute.studies.answers import Standing
    from coroute.studies.answers.rows import sweep_csv
    from coroute.studies.cases.designs import design_of
    from coroute.studies.study import USUAL_EFFORT, Effort, Study

    if seconds is not None and iterations is not None:
        raise InputError("Give --seconds or --iterations, not both.")
    limits.require_seconds(seconds, "--seconds")
    if out.suffix.lower() in (".xlsx", ".xls", ".html"):
        raise InputError(f"--out {out}: a sweep is written as CSV. Name a .csv file.")
    scenario = coroute.load(file)
    seconds = seconds or (USUAL_EFFORT.seconds if iterations is None else None)
    effort = Effort(seconds=seconds, iterations=iterations, first_seed=seed, seeds=seeds)
    study = Study(scenario=scenario, effort=effort, axes=tuple(_axis(scenario, each) for each in settings))
    design_of(study)
    require_writable(out)
    if out.is_file() and out.samefile(file):
        raise InputError(f"--out {out} would overwrite the scenario. Choose another name.")
    fetch(scenario.map)

    journal = _journal(study, out)
    is_done = _run(journal, cluster, threads)
    standing = Standing(journal)
    write_atomically(out, sweep_csv(study, standing.outcomes))
    if not is_done:
        say(f"Stopped early. {out} has the rows so far, and the same command goes on from here.", err=True)
        return
    journal.remove()
    failures = [(case, each) for case, each in zip(standing.cases, standing.outcomes, strict=True) if each.error]
    if len(failures) == len(standing.cases):
        raise InputError(f"Every case failed. The first: {failures[0][1].error}")
    for case, outcome in failures:
        say(f"{case.label}: {outcome.error}", err=True)
    finding = standing.finding()
    say(f"{finding.title}\n{finding.sentence}\nThe rows are in {out}.")


def _axis(scenario: "coroute.Scenario", setting: str) -> "Axis":
    from coroute.studies.cases.sweeps import read_axis

    path, equals, values = setting.rpartition("=")
    if not equals or not path.strip():
        raise InputError(f"--set {setting}: give a path and its values, like --set vehicles.van.count=2,3,4.")
    try:
        return read_axis(scenario, path.strip(), values)
    except InputError as error:
        raise InputError(f"--set {error}") from None


def _journal(study: "Study", out: Path) -> "Journal":
    """That of an unfinished sweep to the same file, if it asked the same."""
    from coroute.store import Workspace
    from coroute.store.studies import COMMAND_LINE, journals_of, new_journal

    workspace, key = Workspace(), str(out.resolve())
    earlier = journals_of(workspace, COMMAND_LINE).get(key)
    return earlier if earlier and earlier.study == study else new_journal(workspace, COMMAND_LINE, study, key)


def _run(journal: "Journal", cluster: str | None, threads: int | None) -> bool:
    from coroute.studies.answers import Standing
    from coroute.studies.outcomes import Round
    from coroute.studies.running import run_study
    from engine.running.search import is_compiled

    standing = Standing(journal)
    seen = {number for number, each in enumerate(standing.outcomes) if each.best}
    if seen:
        say(f"Going on: {len(seen)} of {len(standing.cases)} cases are already solved.", err=True)
    must_compile = not cluster and not is_compiled()
    if must_compile:
        say("Compiling the search for this machine. This takes about a minute, and happens once.", err=True)
    sharing = False

    def show(slot: "Slot") -> None:
        nonlocal sharing
        interrupt.arm()
        if slot.round == Round.ALONE and slot.case not in seen:
            seen.add(slot.case)
            say(f"Case {len(seen)} of {len(standing.cases)}: {standing.cases[slot.case].label}", err=True)
        elif slot.round != Round.ALONE and not sharing:
            sharing = True
            say("Offering each case the other cases' plans…", err=True)

    with Interrupt() as interrupt:
        if not must_compile:
            interrupt.arm()
        return run_study(journal, cluster=cluster, threads=threads, cancel=interrupt.cancel, on_result=show)
