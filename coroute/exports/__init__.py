"""A checked plan as files to hand out."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from coroute.checker.report import Report
from coroute.errors import InputError
from coroute.exports import geography, pages, spreadsheets
from coroute.model.scenario import Scenario

__all__ = ["EXPORTS", "Export", "choose_export"]

Part = Literal["plan", "sheets", "meetings", "carrier"]

_MEDIA_TYPES = {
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
        return _MEDIA_TYPES[self.ending]

    def obstacle(self, scenario: Scenario) -> str | None:
        """Why this scenario cannot give this export, if it cannot."""
        if self.ending in {".geojson", ".gpx"} and scenario.map.kind != "streets":
            return (
                f"{self.title} needs latitudes and longitudes, and this scenario's map is a {scenario.map.kind}. "
                "Export .csv, .xlsx or .html instead."
            )
        return None

    def build(self, scenario: Scenario, report: Report) -> bytes:
        if obstacle := self.obstacle(scenario):
            raise InputError(obstacle)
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
