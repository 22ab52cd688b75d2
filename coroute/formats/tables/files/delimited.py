"""Rows from CSV and TSV text."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from coroute import limits
from coroute.errors import InputError
from coroute.formats.tables.columns.names import HEADER_SEARCH_ROWS, known_names
from coroute.formats.tables.files.cells import Cell, Row, require_modest_table, tidy

_SEPARATORS = ",;\t|"
_TOP_CHARACTERS = 100_000
_HINT = re.compile(r'\A"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)
_DECORATION = re.compile(r"```\w*|[-=+|: ]{3,}")


def delimited_rows(text: str, name: str) -> list[Row]:
    """The rows that hold anything."""
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\n")
    if re.match(r"\s*(\{\s*\"|\[\s*\{|<[?!a-z])", text):
        raise InputError(f"{name} holds JSON, HTML or XML, and not a table. Save the list as CSV or XLSX.")
    hint = _HINT.match(text)
    if hint:
        text = text[hint.end() :]
    separator = hint[1] if hint and hint[1] != '"' else _separator(text)
    _measure(text, separator, name)
    rows = list(_rows(text, separator))
    width = max((len(row.cells) for row in rows[:HEADER_SEARCH_ROWS]), default=0)
    for number, record in enumerate(_records(text, separator), start=1):
        swallowed = (line for field in record for line in field.split("\n")[1:])
        if width > 1 and any(line.count(separator) >= max(2, width - 1) for line in swallowed):
            raise InputError(
                f"{name}, row {number}: a quotation mark opens and does not close, "
                "which hides the rows after it. Close it or remove it."
            )
        limits.TEXT.require(max(map(len, record), default=0), f"{name}, row {number}")
    return rows


def _measure(text: str, separator: str, name: str) -> None:
    rows = columns = 0
    for record in filter(any, _records(text, separator)):
        rows, columns = rows + 1, max(columns, len(record))
        if rows > limits.ROWS.most:
            raise limits.ROWS.refusal(name)
    require_modest_table(rows, columns, name)


def _separator(text: str) -> str:
    """The one that reveals column names. `csv.Sniffer` is misled by titles and decimal commas, so it comes second."""
    top = text.lstrip()[:_TOP_CHARACTERS]
    known = {
        separator: max((known_names(row) for row in islice(_rows(top, separator), HEADER_SEARCH_ROWS)), default=0)
        for separator in _SEPARATORS
    }
    best = max(known, key=known.__getitem__)
    if known[best] > min(known.values()):
        return best
    sniffer = csv.Sniffer()
    sniffer.preferred = ["\t", ";", "|", ","]
    try:
        return sniffer.sniff("\n".join(text.strip().rsplit("\n", 20)[-20:])[:4000], _SEPARATORS).delimiter
    except csv.Error:
        return ","


def _records(text: str, separator: str) -> Iterator[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _rows(text: str, separator: str) -> Iterator[Row]:
    for number, record in enumerate(_records(text, separator), start=1):
        if not any(record):
            continue
        row = Row(number, [Cell(tidy(field)) for field in record])
        if not all(_DECORATION.fullmatch(text) for text in row.filled):
            yield row
