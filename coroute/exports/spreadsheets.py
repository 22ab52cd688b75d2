"""CSV and XLSX. No name is ever taken for a formula."""

import io
import zipfile
from datetime import timedelta
from typing import Any

from coroute.checker.report import Report
from coroute.drawing import INK, Units, clock
from coroute.exports import tables, totals
from coroute.exports.tables import Table, Time, Value
from coroute.formats.inert import csv_text, write_text
from coroute.model.scenario import Scenario

_FRACTIONS = {"lat": "0.00000", "lon": "0.00000", "share": "0.0%", "kwh_per_km": "0.000"}


def stops_csv(scenario: Scenario, report: Report) -> bytes:
    return as_csv(tables.stops_table(scenario, report, Units()))


def meetings_csv(scenario: Scenario, report: Report) -> bytes:
    return as_csv(tables.meetings_table(scenario, report, Units()))


def carrier_csv(scenario: Scenario, report: Report) -> bytes:
    return as_csv(tables.carrier_table(scenario, report))


def as_csv(table: Table) -> bytes:
    text = csv_text([table.columns, *([_spell(value) for value in row] for row in table.rows)])
    return text.encode("utf-8-sig")  # without the mark, Excel reads a local code page


def _spell(value: Value) -> Value:
    if isinstance(value, Time):
        return clock(value.minutes)
    if isinstance(value, float):
        return f"{value:.7f}".rstrip("0").rstrip(".")
    return value


def plan_xlsx(scenario: Scenario, report: Report) -> bytes:
    units = Units.of(scenario)
    sheets = {
        "Summary": totals.summary_table(scenario, report, units),
        "Routes": totals.routes_table(scenario, report, units),
        "Stops": tables.stops_table(scenario, report, units),
        "Loading": tables.loading_table(scenario, report),
        "Hand-overs": tables.hand_overs_table(scenario, report),
        "Meetings": tables.meetings_table(scenario, report, units),
        "Carrier": tables.carrier_table(scenario, report),
        "Unserved": tables.unserved_table(scenario, report),
        "Energy": totals.energy_table(report, units),
        "Assumptions": totals.assumptions_table(scenario, report),
        "Broken rules": Table(["rule"], [{"rule": violation.message} for violation in report.violations]),
    }
    return as_xlsx({title: table for title, table in sheets.items() if table.records})


def meetings_xlsx(scenario: Scenario, report: Report) -> bytes:
    return as_xlsx({"Meetings": tables.meetings_table(scenario, report, Units.of(scenario))})


def carrier_xlsx(scenario: Scenario, report: Report) -> bytes:
    return as_xlsx({"Carrier": tables.carrier_table(scenario, report)})


def as_xlsx(sheets: dict[str, Table]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font, PatternFill
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        rows = table.rows
        for column, name in enumerate(table.columns):
            header = sheet.cell(1, column + 1)
            write_text(header, name)
            header.font, header.fill = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor=INK[1:])
            longest = max(len(text) for text in (name, *(row[column] for row in rows)) if isinstance(text, str))
            sheet.column_dimensions[header.column_letter].width = min(max(longest + 4, 11), 60)
            for number, row in enumerate(rows, start=2):
                _fill(
                    sheet.cell(number, column + 1),
                    row[column],
                    _FRACTIONS.get(name.removeprefix("pickup_"), "#,##0.00"),
                )
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = sheet.dimensions
    file = io.BytesIO()
    # `book.save` leaves the archive open if the disk is full, and that ends in a traceback.
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        ExcelWriter(book, archive).save()
    return file.getvalue()


def _fill(cell: Any, value: Value, fraction_format: str) -> None:
    if isinstance(value, Time):
        cell.value, cell.number_format = timedelta(minutes=round(value.minutes)), "[hh]:mm"
    elif isinstance(value, str):
        if value:
            write_text(cell, value)
            cell.number_format = "@"
    else:
        cell.value = value
        if isinstance(value, float):
            cell.number_format = fraction_format
