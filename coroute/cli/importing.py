"""`coroute import`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coroute import limits
from coroute.cli.output import say
from coroute.errors import InputError

if TYPE_CHECKING:
    from coroute.formats.tables import Table, Target


def import_table(
    table_file: Annotated[Path, typer.Argument(metavar="TABLE", help="Customers or shipments in CSV, TSV or XLSX.")],
    city: Annotated[str, typer.Option(help="A name from `coroute maps list`.")],
    out: Annotated[Path, typer.Option(metavar="SCENARIO.json", help="The scenario to write.")],
    skip_bad_rows: Annotated[
        bool, typer.Option("--skip-bad-rows", help="Take the good rows, and list the others.")
    ] = False,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=MEANING", help="Correct a guess, like Weight=demand or Ref=none. May be repeated."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="A workbook's sheet. Default: the likeliest.")] = None,
    header_row: Annotated[
        int | None, typer.Option(min=0, help="The row of column names; 0 for none. Default: guessed.")
    ] = None,
    encoding: Annotated[str | None, typer.Option(help="Like cp1250 or gb18030. Default: guessed.")] = None,
    look_up: Annotated[
        bool, typer.Option("--look-up", help="Ask Nominatim for up to 25 addresses that are not found offline.")
    ] = False,
) -> None:
    """Make a scenario from a list of customers or shipments, with a default depot and fleet."""
    from coroute.cities.catalogue import missing_map
    from coroute.drawing.units import counted
    from coroute.formats import read_file, require_writable, save, tables
    from coroute.model.places import Map
    from coroute.model.scenario import Scenario

    require_writable(out)
    if out.resolve() == table_file.resolve():
        raise InputError(f"{out}: this is the table itself. Choose another name for the scenario.")
    data = read_file(table_file, limits.TABLE_MIB)
    if not city.strip():
        raise InputError("--city is empty. Give a name from `coroute maps list`.")
    empty = Scenario(name=table_file.stem, map=Map(city=city))
    target = tables.target_of(empty)
    if target.bounds is None:
        raise InputError(str(missing_map(empty.map)).replace("map.city", "--city"))
    table = tables.read_table(
        data, str(table_file), sheet=sheet, encoding=encoding, header_row=header_row, near=target.centre
    )
    meanings = _corrected(table, target, column or [])
    reading = tables.read_orders(table, meanings, target)
    if look_up and reading.unplaced:
        target = target.knowing(dict(tables.look_up_online(empty.map, reading.unplaced)))
        reading = tables.read_orders(table, meanings, target)

    say("Columns: " + ", ".join(f"{table.title(n)} as {meaning}" for n, meaning in enumerate(meanings) if meaning))
    if reading.unused:
        say(f"Not used: {', '.join(reading.unused)}. Use --column NAME=MEANING to read one.")
    for note in reading.notes:
        say(note, err=True)
    for problem in reading.problems:
        say(f"{table.name}, {problem}", err=True)
    if not reading.orders:
        raise InputError(f"{table.name}: no row can be taken, so nothing was written.")
    if reading.problems and not skip_bad_rows:
        raise InputError(
            f"Nothing was written. Correct {counted(reading.bad_rows, 'row')}, "
            f"or add --skip-bad-rows to take {counted(len(reading.orders), 'good row')}."
        )
    scenario = tables.with_orders(empty, list(reading.orders.values()), replace=True)
    save(scenario, out)
    skipped = f" and skipped {counted(reading.bad_rows, 'row')}" if reading.problems else ""
    say(f"Wrote {tables.count_orders(scenario.orders)} to {out}{skipped}.")
    say(
        f"The depot, in their midst, and the fleet of {counted(scenario.vehicles[0].count, 'van')} are defaults: "
        "set your own."
    )


def _corrected(table: "Table", target: "Target", corrections: list[str]) -> list[str | None]:
    from coroute.formats import tables
    from coroute.formats.tables.columns.meanings import NAMED_LOADS
    from coroute.formats.tables.files.cells import column_letter

    chosen: dict[int, str | None] = {}
    titles = [table.title(column) for column in range(len(table.headers))]
    columns = {column_letter(n).casefold(): n for n in range(len(titles))} | {
        t.casefold(): n for n, t in enumerate(titles)
    }
    for correction in corrections:
        name, _, meaning = (part.strip() for part in correction.rpartition("="))
        if name.casefold() not in columns:
            raise InputError(
                f'--column "{correction}" names no column. Write NAME=MEANING, with one of: {", ".join(titles)}.'
            )
        if meaning not in (allowed := [*tables.meanings_for(target), "none"]):
            raise InputError(
                f'--column "{correction}": "{meaning}" is not a meaning. Use one of: {", ".join(allowed)}.'
            )
        chosen[columns[name.casefold()]] = None if meaning == "none" else meaning
    taken = set(chosen.values()).difference(NAMED_LOADS)
    guessed = (None if meaning in taken else meaning for meaning in tables.guess_columns(table, target))
    return [chosen.get(column, guess) for column, guess in enumerate(guessed)]
