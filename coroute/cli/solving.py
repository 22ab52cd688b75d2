"""`coroute solve`."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import coroute
from coroute import limits
from coroute.cli.interrupts import Interrupt
from coroute.cli.maps import fetch
from coroute.cli.output import say
from coroute.errors import InputError

if TYPE_CHECKING:
    from coroute.methods import Status

_PHASES = {
    "compiling": "Compiling",
    "preparing": "Preparing",
    "baseline": "Door to door",
    "search": "Searching",
    "proving": "Proving",
    "updating": "Updating",
    "evolving": "Evolving",
}


class Method(StrEnum):
    SEARCH = "search"
    EXACT = "exact"
    EXACT_LOCATION = "exact-location"
    LOCAL_UPDATE = "local-update"
    GENETIC = "genetic"


def solve(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A scenario, or a VRPLIB, TSPLIB, Solomon, Li & Lim or Sartori instance."),
    ],
    seconds: Annotated[
        float | None, typer.Option(help="All the search time, with the baseline. Default: 5, or 60 for an exact model.")
    ] = None,
    iterations: Annotated[
        int | None,
        typer.Option(min=0, max=limits.ITERATIONS.most, help="Search for this many steps on each thread instead."),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**63 - 1, help="With iterations and threads, repeats a plan.")] = 1,
    threads: Annotated[int | None, typer.Option(min=1, max=limits.THREADS.most, help="Default: all cores.")] = None,
    no_baseline: Annotated[bool, typer.Option("--no-baseline", help="Skip the door-to-door comparison.")] = False,
    method: Annotated[
        Method, typer.Option(help="The search, an exact model with a proof, or a paper's heuristic.")
    ] = Method.SEARCH,
    window: Annotated[
        int | None, typer.Option(metavar="N", help="For local-update: customers moved at once, 1 to 4. Default: 1.")
    ] = None,
    mps: Annotated[Path | None, typer.Option(metavar="MODEL.mps", help="Write the exact model here too.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="PLAN.json", help="Write the plan here.")] = None,
) -> None:
    """Plan a scenario, and print a summary. Ctrl-C stops early and keeps the best plan so far."""
    from coroute.cli.summary import summary, verdict

    if seconds is not None and iterations is not None:
        raise InputError("Give --seconds or --iterations, not both.")
    limits.require_seconds(seconds, "--seconds")
    if window is not None and method is not Method.LOCAL_UPDATE:
        raise InputError("--window belongs to the local update. Add --method local-update, or leave it out.")
    if mps is not None and method not in (Method.EXACT, Method.EXACT_LOCATION):
        raise InputError("--mps writes an exact model. Add --method exact, or leave it out.")
    scenario = coroute.load(file)
    _require_outputs(file, out, mps)
    fetch(scenario.map)
    with Interrupt() as interrupt, _progress_display() as display:

        def show(progress: "coroute.Progress | Status") -> None:
            interrupt.arm(progress.phase != "compiling")  # with no plan to keep, nobody should wait a minute for one
            display(progress)

        options: dict[str, Any] = {"seconds": seconds, "iterations": iterations, "seed": seed, "threads": threads}
        options |= {"baseline": not no_baseline, "on_progress": show, "cancel": interrupt.cancel}
        if method is Method.SEARCH:
            plan = coroute.solve(scenario, **options)
        else:
            from coroute.methods import Run, solve_by

            plan = solve_by(method, scenario, Run(**options, window=1 if window is None else window, mps=mps))
        # Still armed, so that a Ctrl-C just as the search ends does not cost the plan.
        if out is not None:
            _keep(plan, out, repeatable=method is Method.SEARCH)
    if interrupt.cancel.is_set():
        say("Stopped early. This is the best plan so far.", err=True)
    say(summary(scenario, plan))
    if plan.proof is not None:
        say(verdict(scenario, plan.proof))
    if mps is not None:
        say(f"The model is in {mps}.")
    say(f"The plan is in {out}." if out else "Add --out PLAN.json to keep the plan.")


def _keep(plan: "coroute.Plan", out: Path, *, repeatable: bool) -> None:
    """A search may have taken hours, so a plan that `out` cannot take goes to the temporary folder."""
    try:
        coroute.save(plan, out)
    except InputError as error:
        try:
            spare = Path(tempfile.mkdtemp(prefix="coroute-"), "plan.json")
            coroute.save(plan, spare)
        except (InputError, OSError):
            flags = f"--seed {plan.seed} --iterations {plan.iterations} --threads {plan.threads}"
            advice = f" The same command with {flags}, and no --seconds, gives this plan again." if repeatable else ""
            raise InputError(f"{error}{advice}") from None
        raise InputError(f"{error} Meanwhile the plan is in {spare}.") from None


def _require_outputs(file: Path, out: Path | None, mps: Path | None) -> None:
    from coroute.formats import require_writable

    for flag, path in (("--out", out), ("--mps", mps)):
        if path is not None:
            require_writable(path)
            if path.is_file() and path.samefile(file):
                raise InputError(f"{flag} {path} would overwrite the scenario. Choose another name.")
    if out is not None and mps is not None and out.resolve() == mps.resolve():
        raise InputError(f"--out and --mps both name {out}. Choose another name for one of them.")


@contextmanager
def _progress_display() -> Iterator[Callable[["coroute.Progress | Status"], None]]:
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

    def show(progress: "coroute.Progress | Status") -> None:
        if progress.phase not in announced:
            announced.add(progress.phase)
            if progress.phase == "compiling":
                console.print("Compiling the search for this machine. This takes about a minute, and happens once.")
            elif not console.is_terminal:
                console.print(f"{_PHASES[progress.phase]}…")
        best = "" if progress.cost is None else f"cost {progress.cost:,.2f}"
        best += f", {progress.unserved} unserved" if best and progress.unserved else ""
        best += f", bound {bound:,.2f}" if best and (bound := getattr(progress, "bound", None)) else ""
        bar.update(task, description=_PHASES[progress.phase], completed=progress.fraction, best=best)

    if console.is_terminal:
        with bar:
            console.show_cursor()  # or it would stay hidden if Ctrl-C ends the process
            yield show
    else:
        yield show
