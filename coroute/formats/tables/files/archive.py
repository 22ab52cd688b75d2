"""Measures a workbook before openpyxl unpacks it: a few kilobytes of XLSX can stand for billions of cells."""

import io
from contextlib import suppress
from pathlib import PurePosixPath
from xml.parsers import expat
from zipfile import ZipFile

from coroute import limits

_ELEMENTS_PER_CELL = 6  # itself, a value, a formula, and a shared text with its format


def require_modest_workbook(data: bytes, name: str) -> None:
    with ZipFile(io.BytesIO(data)) as archive:
        # `zipfile` unpacks no more than a member declares.
        limits.TABLE_MIB.require(sum(member.file_size for member in archive.infolist()) / limits.MIB, name)
        tally = _Tally(name)
        for member in archive.infolist():
            parser = expat.ParserCreate(namespace_separator=" ")
            parser.StartElementHandler, parser.EntityDeclHandler = tally.count, _refuse_entity
            with archive.open(member) as file, suppress(expat.ExpatError):  # pictures are not XML
                parser.ParseFile(file)


class _Tally:
    def __init__(self, name: str) -> None:
        self._name = name
        self._cells = self._elements = 0
        self._sheets: set[str] = set()

    def count(self, element: str, attributes: dict[str, str]) -> None:
        tag = element.rpartition(" ")[2]
        self._elements += 1
        if tag in ("c", "row"):
            self._cells += 1
        elif tag in ("mergeCell", "hyperlink", "comment"):  # openpyxl makes each cell of their ranges
            self._cells += _cells_in(attributes.get("ref", "A1"))
        elif tag == "sheet":
            self._claim(next((value for key, value in attributes.items() if key.endswith(" id")), ""))
        elif tag == "Relationship" and attributes.get("Type", "").endswith("/worksheet"):
            self._claim(PurePosixPath(attributes.get("Target", "")).name)
        if max(self._cells, self._elements / _ELEMENTS_PER_CELL) > limits.CELLS.most:
            raise limits.CELLS.refusal(self._name)

    def _claim(self, sheet: str) -> None:
        if sheet and sheet in self._sheets:
            raise ValueError("one sheet is listed many times over")
        self._sheets.add(sheet)


def _cells_in(reference: str) -> int:
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(reference)
    return (abs((right or limits.COLUMNS.most) - (left or 1)) + 1) * (abs((bottom or 2**20) - (top or 1)) + 1)


def _refuse_entity(*_: object) -> None:
    raise ValueError("it declares an entity, which can expand a hundredfold")
