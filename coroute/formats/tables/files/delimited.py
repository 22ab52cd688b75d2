"""Rows from CSV and TSV text."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from coroute.errors import InputError
from coroute.formats.tables.columns.names import HEADER_SEARCH_ROWS, known_names
from coroute.formats.tables.files.cells import Cell, Row, tidy

_SEPARATORS = ",;\t|"
_HINT = re.compile(r'\A"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)
_DECORATION = re.compile(r"```\w*|[-=+|: ]{3,}")


def delimited_rows(text: str, name: str) -> list[Row]:
    """The rows that hold anything."""
    text = re.sub(r"\r\n?", "\n", text.lstrip("\ufeff"))
    if re.match(r"\s*(\{\s*\"|\[\s*\{|<[?!a-z])", text):
        raise InputError(f"{name} holds JSON, HTML or XML, and not a table. Save the list as CSV or XLSX.")
    hint = _HINT.match(text)
    if hint:
        text = text[hint.end() :]
    separator = hint[1] if hint and hint[1] != '"' else _separator(text)
    rows = list(_rows(text, separator))
    width = max((len(row.cells) for row in rows[:HEADER_SEARCH_ROWS]), default=0)
    for number, record in enumerate(_records(text, separator), start=1):
        swallowed = (line for field in record for line in field.split("\n")[1:])
        if width > 1 and any(line.count(separator) >= max(2, width - 1) for line in swallowed):
            raise InputError(
                f"{name}, row {number}: a quotation mark opens and does not close, "
                "which hides the rows after it. Close it or remove it."
            )
    return rows


def _separator(text: str) -> str:
    """The one that reveals column names. `csv.Sniffer` is misled by titles and decimal commas, so it comes second."""
    known = {
        separator: max((known_names(row) for row in islice(_rows(text, separator), HEADER_SEARCH_ROWS)), default=0)
        for separator in _SEPARATORS
    }
    best = max(known, key=known.__getitem__)
    if known[best] > min(known.values()):
        return best
    sniffer = csv.Sniffer()
    sniffer.preferred = ["\t", ";", "|", ","]
    try:
        return sniffer.sniff("\n".join(text.strip().split("\n")[-20:])[:4000], _SEPARATORS).delimiter
    except csv.Error:
        return ","


def _records(text: str, separator: str) -> Iterator[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _rows(text: str, separator: str) -> Iterator[Row]:
    for number, record in enumerate(_records(text, separator), start=1):
        row = Row(number, [Cell(tidy(field)) for field in record])
        if not all(_DECORATION.fullmatch(text) for text in row.filled):
            yield row
