"""A name stays text in every table that Coroute writes, in a header as well as in a cell."""

import csv
import io
from xml.etree import ElementTree

from openpyxl import load_workbook

from coroute import check, solve
from coroute.exports import EXPORTS, spreadsheets
from coroute.exports.tables import Table
from coroute.formats import tables
from coroute.formats.inert import csv_text
from coroute.store import Workspace
from tests.coroute.sketches import scenario

NAMES = [
    "<u>",
    "`",
    "${x}",
    "{{x}}",
    "*a*",
    "=1+1",
    "北京",
    "Črnomerec",
    "a\x00\x1b\ufffeb",
    "'); DROP TABLE steps; --",
]


def cells_of(workbook):
    return [cell for sheet in load_workbook(io.BytesIO(workbook)) for row in sheet.iter_rows() for cell in row]


def fields_of(content):
    return [field for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for field in row]


def test_a_formula_gets_an_apostrophe_and_a_number_does_not():
    assert csv_text([["=1+1", " @a", "+a", "-1+1", "\ta", "-73.9", "-5%", -2, None]]) == (
        "'=1+1,' @a,'+a,'-1+1,'\ta,-73.9,-5%,-2,\r\n"
    )


def test_a_header_is_no_formula():
    table = Table(["=1+1"], [{"=1+1": "=2+2"}])
    assert fields_of(spreadsheets.as_csv(table)) == ["'=1+1", "'=2+2"]
    assert [(cell.value, cell.data_type) for cell in cells_of(spreadsheets.as_xlsx({"a": table}))] == [
        ("=1+1", "s"),
        ("=2+2", "s"),
    ]


def test_a_template_takes_no_skill_or_load_for_a_formula():
    day = scenario(van={"skills": ["=1+1"], "capacities": {"=2+2\x07": 5}})
    assert {"'=1+1", "'=2+2\x07"} <= set(fields_of(tables.template_csv(day, "rules")))
    cells = {(cell.value, cell.data_type) for cell in cells_of(tables.template_xlsx(day, "rules"))}
    assert {("=1+1", "s"), ("=2+2", "s")} <= cells


def test_every_export_and_the_workspace_keep_names_as_text(tmp_path):
    depot = {"id": "depot", "name": "=3+3", "lat": 40.745, "lon": -73.999}
    customers = [
        {"id": name, "name": name, "note": name, "address": name, "lat": 40.746 + number / 2000, "lon": -73.995}
        for number, name in enumerate(NAMES)
    ]
    van = {"id": "=van\x01<u>", "capacities": {"=kg<u>": 9}}
    customers[0]["loads"] = {"=kg<u>": 1}
    day = scenario(
        map={"city": "manhattan-schematic"},
        name=NAMES[-1],
        currency="=<u>",
        depots=[depot],
        customers=customers,
        van=van,
    )
    report = check(day, solve(day, iterations=10, threads=1))

    for export in EXPORTS:
        content = export.build(day, report, ())
        if export.ending == ".xlsx":
            assert "f" not in {cell.data_type for cell in cells_of(content)}
        elif export.ending == ".csv":
            assert [field for field in fields_of(content) if field.startswith("=")] == []
        elif export.ending == ".html":
            assert b"<u>" not in content
        elif export.ending == ".gpx":
            names = {each.text for each in ElementTree.fromstring(content).iterfind("{*}wpt/{*}name")}
            assert names == {*NAMES, "ab"} - {NAMES[-2]}
    workspace = Workspace(tmp_path / "workspace.sqlite")
    assert workspace.open(workspace.create(day).id).scenario == day
