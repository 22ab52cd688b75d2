"""A checked plan as files to hand out."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from coroute.checker.report import Report
from coroute.errors import InputError
from coroute.exports import geography, pages, spreadsheets, tables
from coroute.model.scenario import Scenario
from coroute.studies.findings import Finding, Table

__all__ = ["EXPORTS", "MEDIA_TYPES", "Export", "choose_export", "table_csv", "tables_xlsx"]

Part = Literal["plan", "sheets", "meetings", "carrier"]

MEDIA_TYPES = {
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".geojson": "application/geo+json",
    ".gpx": "application/gpx+xml",
    ".html": "text/html",
}


@dataclass(frozen=True)
class Export:
    part: Part
    ending: str
    title: str
    writer: Callable[[Scenario, Report], bytes]

    @property
    def media_type(self) -> str:
        return MEDIA_TYPES[self.ending]

    def obstacle(self, scenario: Scenario) -> str | None:
        """Why this scenario cannot give this export, if it cannot."""
        if self.ending in {".geojson", ".gpx"} and scenario.map.kind != "streets":
            return (
                f"{self.title} needs latitudes and longitudes, and this scenario's map is a {scenario.map.kind}. "
                "Export .csv, .xlsx or .html instead."
            )
        return None

    def build(self, scenario: Scenario, report: Report, findings: Sequence[Finding] = ()) -> bytes:
        """Only the report shows the studies' `findings`."""
        if obstacle := self.obstacle(scenario):
            raise InputError(obstacle)
        if self.writer is pages.report_html:
            return pages.report_html(scenario, report, findings)
        return self.writer(scenario, report)


EXPORTS = (
    Export("plan", ".csv", "CSV", spreadsheets.stops_csv),
    Export("plan", ".xlsx", "Excel", spreadsheets.plan_xlsx),
    Export("plan", ".geojson", "GeoJSON", geography.plan_geojson),
    Export("plan", ".gpx", "GPX", geography.plan_gpx),
    Export("plan", ".html", "Report", pages.report_html),
    Export("sheets", ".html", "Driver sheets", pages.sheets_html),
    Export("meetings", ".html", "Meeting list", pages.meetings_html),
    Export("meetings", ".csv", "Meetings as CSV", spreadsheets.meetings_csv),
    Export("meetings", ".xlsx", "Meetings as Excel", spreadsheets.meetings_xlsx),
    Export("carrier", ".csv", "Carrier's list as CSV", spreadsheets.carrier_csv),
    Export("carrier", ".xlsx", "Carrier's list as Excel", spreadsheets.carrier_xlsx),
)


def choose_export(file_name: str, part: Part = "plan") -> Export:
    """The export that a file's ending asks for."""
    choices = [export for export in EXPORTS if export.part == part]
    for export in choices:
        if file_name.lower().endswith(export.ending):
            return export
    endings = " ".join(export.ending for export in choices)
    raise InputError(f"{file_name}: the file's ending chooses the format. For the {part}, use one of: {endings}")


def table_csv(table: Table) -> bytes:
    """A table of a study's finding."""
    return spreadsheets.as_csv(_cells(table))


def tables_xlsx(study_tables: Sequence[Table]) -> bytes:
    """A sheet for each. Excel allows a sheet's name 31 characters, and few marks."""
    return spreadsheets.as_xlsx(
        {re.sub(r"[^\w ,()-]", "", each.title)[:31] or "Study": _cells(each) for each in study_tables}
    )


def _cells(table: Table) -> tables.Table:
    records = [
        {
            column.title: tables.Time(cell) if column.kind == "clock" and isinstance(cell, int | float) else cell
            for column, cell in zip(table.columns, row, strict=True)
        }
        for row in table.rows
    ]
    return tables.Table([column.title for column in table.columns], records)
