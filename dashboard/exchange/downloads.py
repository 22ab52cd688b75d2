"""The exports panel. A file is built only when its button is pressed."""

import re
from collections.abc import Sequence
from functools import partial

import streamlit as st

from coroute.checker.report import Report
from coroute.drawing import counted
from coroute.exports import EXPORTS, Export
from coroute.model.scenario import Scenario
from coroute.studies.findings import Finding

_GROUPS = (
    (
        "For the crew",
        "A page to print for each driver and walker, with a map and every task in order.",
        ["Driver sheets"],
    ),
    (
        "For customers",
        "Where and when each customer who walks should meet the van.",
        ["Meeting list", "Meetings as Excel", "Meetings as CSV"],
    ),
    (
        "For the carrier",
        "The orders that go to the outside carrier, with their prices.",
        ["Carrier's list as Excel", "Carrier's list as CSV"],
    ),
    (
        "To present",
        "One page with the figures, the map, the playback and your studies. It opens anywhere, with no network.",
        ["Report"],
    ),
    (
        "For spreadsheets",
        "A row for every task. The Excel file also sums up the plan and each route.",
        ["Excel", "CSV"],
    ),
    ("For other maps", "GeoJSON for GIS programs, and GPX for navigation devices.", ["GeoJSON", "GPX"]),
)


def exports_panel(scenario: Scenario, report: Report, findings: Sequence[Finding] = ()) -> None:
    if not report.ok:
        st.warning(
            f"This plan breaks {counted(len(report.violations), 'rule')}. The sheets and the report will say so."
        )
    by_title = {export.title: export for export in EXPORTS}
    for heading, about, titles in _GROUPS:
        exports = [by_title[title] for title in titles]
        if exports[0].part == "carrier" and not report.plan.by_carrier:
            continue
        obstacle = _obstacle(exports[0], scenario, report)
        with st.container(gap="xsmall"):
            st.markdown(f"**{heading}**  \n:small[:gray[{obstacle or about}]]")
            with st.container(horizontal=True):
                for export in exports:
                    st.download_button(
                        export.title,
                        partial(export.build, scenario, report, findings),
                        file_name=file_name(scenario, export),
                        mime=export.media_type,
                        icon=":material/download:",
                        type="primary" if export.part == "sheets" else "secondary",
                        disabled=obstacle is not None,
                        on_click="ignore",
                    )


def _obstacle(export: Export, scenario: Scenario, report: Report) -> str | None:
    if export.part == "meetings" and not report.kpis.customer_walk_km:
        return "No customer walks to the van in this plan."
    if export.obstacle(scenario):
        return f"These need a street map, and this scenario's map is a {scenario.map.kind}."
    return None


def file_name(scenario: Scenario, export: Export) -> str:
    return f"{file_stem(scenario.name)}-{export.part}{export.ending}"


def file_stem(name: str) -> str:
    return re.sub(r"\W+", "-", name.lower()).strip("-")[:60] or "coroute"
