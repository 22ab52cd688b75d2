"""A sheet's cells, whatever kind of file they came from."""

import re
import unicodedata
from dataclasses import dataclass

from coroute import limits

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u202a-\u202e\ufeff]")


@dataclass(frozen=True)
class Cell:
    text: str = ""
    number: float | None = None  # when a workbook says that it is one, so that no decimal mark is in doubt


@dataclass(frozen=True)
class Row:
    number: int  # as a spreadsheet shows it, from 1
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else Cell()

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells]

    @property
    def filled(self) -> list[str]:
        return [text for text in self.texts if text]


def require_modest_table(rows: int, columns: int, name: str) -> None:
    limits.ROWS.require(rows, name)
    limits.COLUMNS.require(columns, name)
    limits.CELLS.require(rows * columns, name)


def tidy(text: str) -> str:
    """The text as it looks: accents composed, invisible characters gone, and every gap one space."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def column_letter(column: int) -> str:
    """The name that a spreadsheet gives a column: A for 0."""
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
