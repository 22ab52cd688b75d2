"""`coroute maps`: list, download and add street networks."""

from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from coroute.cli.interrupts import unwinding
from coroute.cli.output import harmless, say
from coroute.errors import InputError
from coroute.model.places import Map

app = typer.Typer(help="Manage street networks.", no_args_is_help=True)

_STATUS = {
    "built_in": "built in",
    "provided": "ready (COROUTE_MAPS)",
    "downloaded": "ready",
    "missing": "not downloaded",
}
_Force = Annotated[bool, typer.Option("--force", help="Replace the map if it is already here.")]


@app.command("list")
def list_maps() -> None:
    """Show the cities, and which of them are on this machine."""
    from coroute import cities

    table = Table(box=None, pad_edge=False)
    for heading in ("City", "Name", "Streets"):
        table.add_column(heading, overflow="fold")
    for entry in cities.list_cities():
        table.add_row(Text(entry.id), Text(harmless(entry.title)), _STATUS[entry.status])
    Console().print(table)


@app.command()
def download(
    name: Annotated[
        str | None, typer.Argument(help='A city from the list, or any place, such as "Delft, Netherlands".')
    ] = None,
    bbox: Annotated[str | None, typer.Option(metavar="W,S,E,N", help="A box in degrees, in place of a name.")] = None,
    timeout: Annotated[float, typer.Option(min=1, metavar="SECONDS", help="Give up after this long.")] = 900,
    force: _Force = False,
) -> None:
    """Fetch streets, footways, water and parks from OpenStreetMap."""
    from coroute import cities
    from coroute.cities.catalogue import KNOWN, city_id

    if bool(name) == bool(bbox):
        raise InputError("Say what to download: a city or a place, or else --bbox=WEST,SOUTH,EAST,NORTH.")
    known = city_id(name or "") in KNOWN
    where = _box(bbox) if bbox else Map(city=city_id(name or "")) if known else Map(place=name)
    if cities.is_available(where) and not force:
        say(f"The streets of {cities.title_of(where)} are already here. Add --force to download them again.")
    else:
        fetch(where, again=force, deadline_s=timeout)
    _finish(where)


@app.command()
def add(
    name: Annotated[str, typer.Argument(help="What to call the city.")],
    file: Annotated[Path, typer.Argument(help="An OSMnx GraphML file of its streets, or a folder with drive.graphml.")],
    walk: Annotated[Path | None, typer.Option(help="A GraphML file of its footways.")] = None,
    force: _Force = False,
) -> None:
    """Add a city from your own files."""
    from coroute import cities

    _finish(Map(city=cities.add_city(name, file, walk=walk, again=force)))


def fetch(where: Map, *, again: bool = False, deadline_s: float = 900) -> None:
    """Download a street map that is missing, with progress on standard error."""
    if where.kind != "streets":
        return
    from coroute import cities

    if cities.is_available(where) and not again:
        return
    console = Console(stderr=True)
    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with unwinding(), Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting", total=1)

        def show(progress: cities.DownloadProgress) -> None:
            if not console.is_terminal and progress.step != bar.tasks[0].description:
                say(progress.step, err=True)
            bar.update(task, description=progress.step, completed=progress.fraction)

        cities.download(where, again=again, deadline_s=deadline_s, on_progress=show)


def _box(text: str) -> Map:
    try:
        west, south, east, north = map(float, text.strip("[]() ").replace(",", " ").split())
        return Map(bbox=(west, south, east, north))
    except ValueError as error:
        raise InputError(
            f'--bbox: "{text}" is not a box. Write west, south, east, north in degrees, like 15.95,45.80,16.00,45.82.'
        ) from error


def _finish(where: Map) -> None:
    from coroute import cities

    field = where.model_dump_json(exclude_defaults=True)
    say(f'Ready: {cities.title_of(where)}. In a scenario, write "map": {field}')
