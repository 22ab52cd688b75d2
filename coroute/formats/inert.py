"""Tables in which a user's text stays text: no name is ever taken for a formula, or breaks the file."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Any

NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?(e[+-]?\d+)?%?")


def csv_text(rows: Iterable[Iterable[object]], line_end: str = "\r\n") -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator=line_end).writerows(map(_defused, row) for row in rows)
    return text.getvalue()


def _defused(value: object) -> object:
    is_formula = isinstance(value, str) and _FORMULA.match(value) and not _NUMBER.fullmatch(value)
    return f"'{value}" if is_formula else value


def write_text(cell: Any, text: str) -> None:
    """Into a cell of openpyxl, which would take a leading = for a formula."""
    cell.value = NOT_IN_XML.sub("", text)
    cell.data_type = "s"
