"""The `coroute` command. Exit status: 0 done, 1 a checked plan breaks a rule, 2 bad input."""

import gc
import io
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from coroute.cli import maps
from coroute.cli.backups import backup, restore
from coroute.cli.checking import check
from coroute.cli.exporting import export
from coroute.cli.importing import import_table
from coroute.cli.interrupts import unwinding
from coroute.cli.output import say
from coroute.cli.serve import serve
from coroute.cli.solving import solve
from coroute.cli.sweeping import sweep
from coroute.failures import explain

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("solve")(solve)
app.command("check")(check)
app.command("import")(import_table)
app.command("export")(export)
app.command("sweep")(sweep)
app.command("backup")(backup)
app.command("restore")(restore)
app.add_typer(maps.app, name="maps")


@app.callback(invoke_without_command=True)
def dashboard(
    context: typer.Context,
    port: Annotated[int | None, typer.Option(help="The dashboard's port. Default: the first free from 8501.")] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. Beyond loopback it needs a sign-in.")
    ] = "127.0.0.1",
    proxy_signs_in: Annotated[
        bool, typer.Option("--proxy-signs-in", help="Only a proxy that signs people in can reach the port.")
    ] = False,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    show_version: Annotated[bool, typer.Option("--version", help="Print the version and exit.")] = False,
) -> None:
    """Plan city deliveries with vans, drones, robots, walkers and meeting points.

    With no command, opens the dashboard.
    """
    if show_version:
        say(f"coroute {version('coroute')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        with unwinding():
            raise typer.Exit(serve(port=port, host=host, browser=not no_browser, proxy_signs_in=proxy_signs_in))


def main() -> None:
    gc.set_threshold(10_000)  # a large plan is a million objects, which the default would scan again and again
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a name that the terminal cannot show must not end the run
    try:
        app(prog_name="coroute")
    except Exception as error:
        if (words := explain(error)) is None:
            raise
        say(words, err=True)
        sys.exit(2)
