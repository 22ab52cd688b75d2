"""Rows from an XLSX workbook."""

import io
import re
import sys
import warnings
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any

from coroute import limits
from coroute.errors import InputError
from coroute.formats.tables.files.archive import require_modest_workbook
from coroute.formats.tables.files.cells import Cell, Row, require_modest_table, tidy


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]  # those that hold anything
    notes: list[str]


def workbook_sheets(data: bytes, name: str) -> dict[str, Sheet]:
    """The sheets that hold anything, visible ones first."""
    from openpyxl import load_workbook

    limits.TABLE_MIB.require(len(data) / limits.MIB, name)
    try:
        require_modest_workbook(data, name)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no data
            values, formulas = (load_workbook(io.BytesIO(data), data_only=cached) for cached in (True, False))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML parsers raise
        raise InputError(f"{name} is damaged, or is not an XLSX workbook. Save it again as XLSX or CSV.") from error
    pages = sorted(values.worksheets, key=lambda page: page.sheet_state != "visible")
    sheets = {page.title: _sheet(page, formulas[page.title], name) for page in pages}
    return {title: sheet for title, sheet in sheets.items() if sheet.rows}


def _sheet(page: Any, formulas: Any, name: str) -> Sheet:
    # One formatted cell can stretch a sheet to a million rows, which `iter_rows` would create one by one.
    cells = {place: _cell(source, formulas) for place, source in page._cells.items()}
    cells = {place: cell for place, cell in cells.items() if cell.text}
    filled = {row for row, _ in cells}
    width = max((column for _, column in cells), default=0)
    require_modest_table(len(filled), width, name)
    limits.TEXT.require(max((len(cell.text) for cell in cells.values()), default=0), name)
    notes = []
    for merged in page.merged_cells.ranges:
        if merged.max_row > merged.min_row and (top := cells.get((merged.min_row, merged.min_col))):
            cells |= {(row, merged.min_col): top for row in range(merged.min_row, merged.max_row + 1) if row in filled}
            notes.append(f'The merged cells {merged.coord} each count as "{top.text}".')
    hidden = [str(row) for row in sorted(filled) if row in page.row_dimensions and page.row_dimensions[row].hidden]
    if hidden:
        notes.append(f"Hidden rows are read too: {', '.join(hidden[:10])}{' and more' if len(hidden) > 10 else ''}.")
    columns = range(1, width + 1)
    empty = Cell()
    return Sheet([Row(row, [cells.get((row, column), empty) for column in columns]) for row in sorted(filled)], notes)


def _cell(source: Any, formulas: Any) -> Cell:
    value = source.value
    if value is None:
        # A formula that no spreadsheet has worked out must not pass for an empty cell.
        formula = formulas.cell(source.row, source.column).value if source.data_type == "n" else None
        return Cell(tidy(str(formula or "")))
    if isinstance(value, datetime) and value.year < 1905:  # a time past 24:00
        value -= datetime(1899, 12, 31)
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second + value.microsecond / 1e6)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return Cell(f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}")
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= sys.float_info.max:
        padded = re.fullmatch("0+", source.number_format)  # how a spreadsheet keeps an id's leading zeros
        return Cell(f"{value:.15g}".zfill(len(padded[0]) if padded else 0), float(value))
    return Cell(tidy(str(value)))
