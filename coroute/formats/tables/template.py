"""A small table to fill in, which the reader takes as it is."""

import io
from collections.abc import Sequence
from typing import Any

from coroute.formats.inert import csv_text, write_text
from coroute.formats.tables.files.cells import column_letter
from coroute.model.places import Spot
from coroute.model.scenario import Scenario

_POSITION_HEADERS = {"lat": "Latitude", "lon": "Longitude", "x": "x", "y": "y", "at": "At"}

TEMPLATES = {"customers": "Deliveries", "rules": "Deliveries with every rule", "shipments": "Pickup and delivery"}
"""The kinds of template, and their titles."""

_Columns = dict[str, Sequence[Any]]
"""Three made-up cells by header."""

_IDS: _Columns = {"Id": ["001", "002", "003"]}
_NAMES: _Columns = {"Name": ["Corner Café", "Ada Example", "Hill Books"]}
_DELIVERIES: _Columns = {
    "Load": [2, 1, 5],
    "Service (min)": [3, 2, 5],
    "Window start": ["09:00", "", "13:00"],
    "Window end": ["12:00", "", "16:30"],
    "Max walk (m)": [0, 250, 0],
}
_RULES: _Columns = {
    "Second window": ["14:00-16:00", "", ""],
    "Lateness cost per hour": ["", "", 30],
    "Max late (min)": ["", "", 20],
    "Returns": [1, "", ""],
    "Returns due": ["17:00", "", ""],
    "Priority": [3, "", ""],
    "Prize": ["", 15, ""],
    "Carrier price": ["", 8, ""],
    "Ready at": ["", "", "11:00"],
    "May be split": ["no", "no", "yes"],
}
_SHIPMENTS: _Columns = {
    "Load": [2, 1, 5],
    "Passenger": ["no", "yes", "no"],
    "Max ride (min)": ["", 30, ""],
    "Max walk (m)": [0, 250, 0],
    "Prize": ["", "", 40],
}
_PICKUPS: _Columns = {"Pickup window": ["09:00-10:00", "08:15-08:30", ""], "Pickup service (min)": [3, 1, 5]}
_DROP_OFFS: _Columns = {"Delivery window": ["09:00-12:00", "", "13:00-16:30"], "Delivery service (min)": [3, 1, 5]}
_NOTES: _Columns = {"Note": ["Use the side door", "", ""]}


def template_rows(scenario: Scenario, kind: str = "customers") -> list[list[Any]]:
    """The header and three made-up orders, at places that the scenario already has."""
    if kind == "shipments":
        ends = {**_places(scenario, "Pickup "), **_PICKUPS, **_places(scenario, "Delivery ", skip=1), **_DROP_OFFS}
        columns = _IDS | _NAMES | ends | _SHIPMENTS
    else:
        columns = _IDS | _NAMES | _places(scenario) | _DELIVERIES
    if kind == "rules":
        loads = dict.fromkeys(name for each in scenario.vehicles for name in each.capacities) or ["weight", "volume"]
        skill = next((skill for each in scenario.vehicles for skill in each.skills), "")
        columns |= {name.capitalize(): [2, 1, 4] for name in loads} | _RULES | {"Skills": ["", "", skill]}
    columns |= _NOTES
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _places(scenario: Scenario, end: str = "", skip: int = 0) -> _Columns:
    spots = [place.spot for place in (*scenario.ends[:3], *scenario.depots)]
    positions = [scenario.map.position(spot) for spot in spots] or [dict.fromkeys(scenario.map.position(Spot()), "")]
    rows = [positions[(index + skip) % len(positions)] for index in range(3)]
    columns = {"Address": ["", "", ""]} | {_POSITION_HEADERS[key]: [row[key] for row in rows] for key in rows[0]}
    return {end + header.lower() if end else header: cells for header, cells in columns.items()}


def template_csv(scenario: Scenario, kind: str = "customers") -> bytes:
    return csv_text(template_rows(scenario, kind)).encode("utf-8-sig")


def template_xlsx(scenario: Scenario, kind: str = "customers") -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Orders"
    for number, row in enumerate(template_rows(scenario, kind), start=1):
        for column, value in enumerate(row, start=1):
            if isinstance(value, str):
                write_text(sheet.cell(number, column), value)
            else:
                sheet.cell(number, column).value = value
    for column, header in enumerate(sheet[1]):
        header.font = Font(bold=True)
        sheet.column_dimensions[column_letter(column)].width = max(16, len(str(header.value)) + 3)
    sheet.column_dimensions["A"].number_format = "@"  # ids keep their leading zeros
    for cell in sheet["A"]:
        cell.number_format = "@"
    sheet.freeze_panes = "A2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
