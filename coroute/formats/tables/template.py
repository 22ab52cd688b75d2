"""A small table to fill in, which the reader takes as it is."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from coroute.formats.tables.files.cells import column_letter
from coroute.model.places import Spot
from coroute.model.scenario import Scenario

_POSITION_HEADERS = {"lat": "Latitude", "lon": "Longitude", "x": "x", "y": "y", "at": "At"}
_HEADERS = ["Load", "Service (min)", "Window start", "Window end", "Max walk (m)", "Note"]
_EXAMPLES = (
    ("001", "Corner Café", [2, 3, "09:00", "12:00", 0, "Use the side door"]),
    ("002", "Ada Example", [1, 2, "", "", 250, ""]),
    ("003", "Hill Books", [5, 5, "13:00", "16:30", 0, ""]),
)


def template_rows(scenario: Scenario) -> list[list[Any]]:
    """The header and three made-up customers, at places that the scenario already has."""
    spots: Sequence[Spot] = [place.spot for place in (*scenario.customers[:3], *scenario.depots)]
    positions = [scenario.map.position(spot) for spot in spots] or [dict.fromkeys(scenario.map.position(Spot()), "")]
    rows: list[list[Any]] = [["Id", "Name", "Address", *(_POSITION_HEADERS[key] for key in positions[0]), *_HEADERS]]
    for index, (customer_id, name, rest) in enumerate(_EXAMPLES):
        rows.append([customer_id, name, "", *positions[index % len(positions)].values(), *rest])
    return rows


def template_csv(scenario: Scenario) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(template_rows(scenario))
    return text.getvalue().encode("utf-8-sig")


def template_xlsx(scenario: Scenario) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Customers"
    for row in template_rows(scenario):
        sheet.append(row)
    for column, header in enumerate(sheet[1]):
        header.font = Font(bold=True)
        sheet.column_dimensions[column_letter(column)].width = 16
    sheet.column_dimensions["A"].number_format = "@"  # ids keep their leading zeros
    for cell in sheet["A"]:
        cell.number_format = "@"
    sheet.freeze_panes = "A2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
