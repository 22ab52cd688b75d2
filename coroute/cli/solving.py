"""`coroute solve`."""

import math
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import coroute
from coroute.cli.maps import fetch
from coroute.errors import InputError

_PHASES = {"compiling": "Compiling", "preparing": "Preparing", "baseline": "Door to door", "search": "Searching"}


class Method(StrEnum):
    SEARCH = "search"


def solve(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A scenario, or a VRPLIB, TSPLIB, Solomon, Li & Lim or Sartori instance."),
    ],
    seconds: Annotated[float | None, typer.Option(help="All the search time, with the baseline. Default: 5.")] = None,
    iterations: Annotated[
        int | None, typer.Option(min=0, max=10**15, help="Search for this many steps on each thread instead.")
    ] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**63 - 1, help="With iterations and threads, repeats a plan.")] = 1,
    threads: Annotated[int | None, typer.Option(min=1, max=256, help="Default: all cores.")] = None,
    no_baseline: Annotated[bool, typer.Option("--no-baseline", help="Skip the door-to-door comparison.")] = False,
    method: Annotated[Method, typer.Option(help="How to solve.")] = Method.SEARCH,
    out: Annotated[Path | None, typer.Option(metavar="PLAN.json", help="Write the plan here.")] = None,
) -> None:
    """Plan a scenario, and print a summary. Ctrl-C stops early and keeps the best plan so far."""
    from coroute.cli.summary import summary
    from coroute.formats import require_writable

    if seconds is not None and iterations is not None:
        raise InputError("Give --seconds or --iterations, not both.")
    if seconds is not None and not 0 < seconds < math.inf:
        raise InputError(f"--seconds must be a number above 0, not {seconds:g}.")
    scenario = coroute.load(file)
    if out is not None:
        require_writable(out)
        if out.is_file() and out.samefile(file):
            raise InputError(f"--out {out} would overwrite the scenario. Choose another name.")
    fetch(scenario.map)
    with _cancel_on_interrupt() as cancel, _progress_display() as show:
        plan = coroute.solve(
            scenario,
            seconds=seconds,
            iterations=iterations,
            seed=seed,
            threads=threads,
            baseline=not no_baseline,
            on_progress=show,
            cancel=cancel,
        )
    if cancel.is_set():
        typer.echo("Stopped early. This is the best plan so far.", err=True)
    if out is not None:
        coroute.save(plan, out)
    typer.echo(summary(scenario, plan))
    typer.echo(f"The plan is in {out}." if out else "Add --out PLAN.json to keep the plan.")


@contextmanager
def _cancel_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C asks the search to stop; a second one ends the process at once."""
    cancel = threading.Event()

    def ask_to_stop(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    before = signal.signal(signal.SIGINT, ask_to_stop)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def _progress_display() -> Iterator[Callable[["coroute.Progress"], None]]:
    """A bar on a terminal's standard error. Elsewhere, a line for each phase."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    console = Console(stderr=True, highlight=False, soft_wrap=True)
    columns = (
        TextColumn("{task.description:<12}"),
        BarColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.fields[best]}"),
    )
    bar = Progress(*columns, console=console, transient=True)
    task = bar.add_task(_PHASES["preparing"], total=1, best="")
    announced = set()

    def show(progress: "coroute.Progress") -> None:
        if progress.phase not in announced:
            announced.add(progress.phase)
            if progress.phase == "compiling":
                console.print("Compiling the search for this machine. This takes about a minute, and happens once.")
            elif not console.is_terminal:
                console.print(f"{_PHASES[progress.phase]}…")
        best = "" if progress.cost is None else f"cost {progress.cost:,.2f}"
        best += f", {progress.unserved} unserved" if best and progress.unserved else ""
        bar.update(task, description=_PHASES[progress.phase], completed=progress.fraction, best=best)

    if console.is_terminal:
        with bar:
            yield show
    else:
        yield show
