"""A finding in the workspace, as a file and in the report."""

import csv
import io
from datetime import timedelta
from xml.etree import ElementTree

import openpyxl
import pytest

from coroute.checker import check
from coroute.exports import choose_export, table_csv, tables_xlsx
from coroute.store import Workspace
from coroute.store.findings import drop_finding, findings_of, keep_finding
from coroute.studies.findings import Chart, Column, Finding, Mark, Table
from coroute.studies.findings.svg import chart_svg
from tests.coroute.sketches import plan, route, scenario

COLUMNS = [Column(title="Who", kind="text"), Column(title="Cost ($)"), Column(title="Finish", kind="clock")]
TABLE = Table(title="Vans: 1/2", columns=COLUMNS, rows=[["=1+1 北京", 1234.5, 570.0], ["<b>", None, None]])
MARKS = [Mark(label="<b>", value=2, text="two", span=(1, 3)), Mark(label="b", value=4, position=1), Mark(label="c")]
FINDING = Finding(
    key="vans",
    title="Vans",
    sentence="Two <b>do.",
    tables=[TABLE],
    chart=Chart(kind="bars", marks=MARKS, value_title="Cost"),
)


def test_a_table_is_exported_with_times_as_times_and_no_name_as_a_formula():
    rows = list(csv.reader(io.StringIO(table_csv(TABLE).decode("utf-8-sig"))))
    assert rows == [["Who", "Cost ($)", "Finish"], ["'=1+1 北京", "1234.5", "09:30"], ["<b>", "", ""]]
    cells = openpyxl.load_workbook(io.BytesIO(tables_xlsx([TABLE])))["Vans 12"][2]
    assert [cell.value for cell in cells] == ["=1+1 北京", 1234.5, timedelta(minutes=570)]
    assert cells[0].data_type == "s"


def test_the_report_shows_a_finding_with_its_names_escaped():
    report = check(scenario(), plan(route("depot a b c depot")))
    page = choose_export("day.html").build(scenario(), report, [FINDING]).decode()
    section = page.partition('<section class="finding">')[2].partition("</section>")[0]
    assert all(text in section for text in ("Two &lt;b&gt;do.", "<svg", "1,234.50", "09:30"))
    assert "<b><" not in section


def test_bars_are_as_long_as_their_values():
    widths = [float(bar.get("width")) for bar in ElementTree.fromstring(chart_svg(FINDING.chart)).iter("rect")]
    assert widths == pytest.approx([widths[0], 2 * widths[0], 0], abs=0.2)
    assert widths[0] > 100


@pytest.mark.parametrize("kind", ["bars", "curve", "heat map"])
@pytest.mark.parametrize("value", [None, 0, -3, 7])
def test_a_chart_of_one_mark_is_drawn(kind, value):
    chart = Chart(kind=kind, marks=[Mark(label="<only>", value=value)], value_title="Cost")
    assert "<only>" in ElementTree.fromstring(chart_svg(chart)).itertext()


def test_a_kept_finding_says_when_its_scenario_was_edited_since(tmp_path):
    workspace = Workspace(tmp_path / "workspace.sqlite")
    document = workspace.create(scenario())
    keep_finding(workspace, document.id, document.scenario, FINDING)
    assert findings_of(workspace, document.id) == {"vans": FINDING}

    workspace.save(document.id, document.version, scenario=scenario(van={"count": 2}))
    assert "has been edited" in findings_of(workspace, document.id)["vans"].notes[0]

    drop_finding(workspace, document.id, "vans")
    assert findings_of(workspace, document.id) == {}
