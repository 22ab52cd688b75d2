"""A file as a table: its header, its rows, and a guess at what each column means."""

import re
from dataclasses import dataclass

from coroute.errors import InputError
from coroute.formats.tables.columns.meanings import UNIT_WORDS
from coroute.formats.tables.columns.names import HEADER_SEARCH_ROWS, known_names, recognise
from coroute.formats.tables.files.cells import Row, column_letter
from coroute.formats.tables.files.decoding import decode
from coroute.formats.tables.files.delimited import delimited_rows
from coroute.formats.tables.files.workbook import workbook_sheets

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Table:
    name: str
    headers: list[str]  # empty for a column without a name
    header_row: int  # 0 if there is none
    rows: list[Row]
    notes: list[str]  # what was guessed or passed over
    sheet: str | None  # of a workbook
    sheets: list[str]

    def title(self, column: int) -> str:
        """A column's name, or its letter where that is missing or repeated."""
        header = self.headers[column]
        if header and self.headers.count(header) == 1:
            return header
        return f"{header} ({column_letter(column)})" if header else column_letter(column)


def read_table(
    data: bytes,
    name: str,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    header_row: int | None = None,
    near: tuple[float, float] | None = None,
) -> Table:
    """Read CSV, TSV or XLSX, told apart by content. `near`, a longitude and latitude, helps to guess the encoding."""
    sheets: list[str] = []
    if data.startswith(_OLD_WORKBOOK):
        raise InputError(f"{name} is an old XLS workbook, or has a password. Save it as XLSX or CSV, without one.")
    if data.startswith(b"PK\x03\x04"):
        pages = workbook_sheets(data, name)
        sheets = list(pages)
        if sheet is None:
            sheet = max(pages, key=lambda title: _most_known(pages[title].rows), default=None)
        elif sheet not in pages:
            raise InputError(f'{name} has no sheet "{sheet}" with anything on it. It has: {", ".join(sheets)}.')
        rows, notes = ([], []) if sheet is None else (pages[sheet].rows, list(pages[sheet].notes))
        if len(sheets) > 1:
            notes.append(f'Read the sheet "{sheet}", and not: {", ".join(each for each in sheets if each != sheet)}.')
    else:
        decoded = decode(data, name, encoding, near)
        rows, notes, sheet = delimited_rows(decoded.text, name), [decoded.note] if decoded.note else [], None
    if not rows:
        raise InputError(f"{name} is empty. It needs a row of column names, and then a row for each customer.")

    header_row = _find_header(rows) if header_row is None else header_row
    headers = next((row.texts for row in rows if row.number == header_row), None)
    if headers is None and header_row:
        raise InputError(f"{name}, row {header_row} is empty, so it cannot hold the column names.")
    if any(row.number < header_row for row in rows):
        notes.append(f"The column names are in row {header_row}. The rows above it are not read.")
    rows = [row for row in rows if row.number > header_row]
    if headers and rows and _holds_units(rows[0]):
        notes.append(f"Row {rows[0].number} is read as the columns' units.")
        units = [rows[0].cell(column).text.strip("()[]") for column in range(len(headers))]
        headers = [f"{header} ({unit})" if unit else header for header, unit in zip(headers, units, strict=True)]
        rows = rows[1:]
    if not rows:
        raise InputError(f"{name} has column names but no customers. Add a row for each customer.")
    headers = headers or [""] * max(len(row.cells) for row in rows)
    return Table(name, headers, header_row, rows, notes, sheet, sheets)


def _most_known(rows: list[Row]) -> int:
    return max(known_names(row) for row in rows[:HEADER_SEARCH_ROWS])


def _find_header(rows: list[Row]) -> int:
    top = rows[:HEADER_SEARCH_ROWS]
    best = max(top, key=known_names)
    if known_names(best) >= 2:
        return best.number
    widest = max(len(row.filled) for row in top)
    first = next(row for row in top if len(row.filled) > widest / 2)
    if not any(re.match(r"[-+(]?\d", text) and not recognise(text) for text in first.filled):
        return first.number
    return best.number if known_names(best) and best.number < first.number else 0


def _holds_units(row: Row) -> bool:
    texts = [text.strip("()[]").casefold() for text in row.filled]
    return not any(re.search(r"\d", text) for text in texts) and 2 * sum(t in UNIT_WORDS for t in texts) > len(texts)
