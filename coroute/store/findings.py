"""What the studies of each scenario have found, kept for the dashboard and the report."""

import zlib

from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.store.database import transaction
from coroute.store.freshness import problem_hash
from coroute.store.workspace import Workspace
from coroute.studies.findings import Finding

_OUT_OF_DATE = "The scenario has been edited since this study was made."


def keep_finding(
    workspace: Workspace, scenario_id: str, studied: Scenario, finding: Finding, offer: Plan | None = None
) -> None:
    """It replaces the scenario's earlier finding of the same key. `offer` is a plan that the planner may take."""
    packed = offer and zlib.compress(offer.model_dump_json().encode(), 1)
    with transaction(workspace.path, write=True) as database:
        database.execute(
            "INSERT OR REPLACE INTO findings VALUES (?, ?, ?, ?, ?)",
            (scenario_id, finding.key, problem_hash(studied), finding.model_dump_json(), packed),
        )


def findings_of(workspace: Workspace, scenario_id: str) -> dict[str, Finding]:
    """By key, oldest first. One that was made before the scenario's latest edits says so in its first note."""
    with transaction(workspace.path, write=False) as database:
        rows = database.execute(
            "SELECT json, findings.problem = steps.problem FROM findings "
            "JOIN scenarios ON scenarios.id = findings.scenario "
            "JOIN steps ON steps.scenario = scenarios.id AND steps.step = scenarios.step "
            "WHERE scenarios.id = ? ORDER BY findings.rowid",
            (scenario_id,),
        ).fetchall()
    findings = {}
    for text, is_current in rows:
        finding = Finding.model_validate_json(text)
        findings[finding.key] = finding if is_current else marked_out_of_date(finding)
    return findings


def offered_plan(workspace: Workspace, scenario_id: str, key: str, scenario: Scenario) -> Plan | None:
    """The plan that came with a finding, if it still answers `scenario`."""
    with transaction(workspace.path, write=False) as database:
        row = database.execute(
            "SELECT plan FROM findings WHERE scenario = ? AND key = ? AND problem = ? AND plan IS NOT NULL",
            (scenario_id, key, problem_hash(scenario)),
        ).fetchone()
        return None if row is None else Plan.model_validate_json(zlib.decompress(row[0]))


def marked_out_of_date(finding: Finding) -> Finding:
    return finding.model_copy(update={"notes": [_OUT_OF_DATE, *finding.notes]})


def drop_finding(workspace: Workspace, scenario_id: str, key: str) -> None:
    with transaction(workspace.path, write=True) as database:
        database.execute("DELETE FROM findings WHERE scenario = ? AND key = ?", (scenario_id, key))
