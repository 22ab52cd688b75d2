"""Files that Coroute 0.1.0 wrote. Every later release opens them, so they are never written again."""

import json
import shutil
from pathlib import Path

import pytest

import coroute
from coroute.formats import to_json
from coroute.store import Workspace
from coroute.store.findings import findings_of
from coroute.store.studies import journals_of
from coroute.studies.answers import Standing

FOLDER = Path(__file__).with_name("format-1")


def holds(written, stored):
    """Whether every stored value is still there. A later format may write more."""
    if isinstance(stored, dict):
        return all(name in written and holds(written[name], stored[name]) for name in stored.keys() - {"format"})
    if isinstance(stored, list):
        return len(written) == len(stored) and all(map(holds, written, stored))
    return written == stored


def copy_of(schema, folder):
    workspace = Workspace(shutil.copy(FOLDER / f"workspace-schema-{schema}.sqlite", folder / "workspace.sqlite"))
    return workspace, {entry.name: workspace.open(entry.id) for entry in workspace.entries()}


@pytest.mark.parametrize(
    ("name", "cost"), [("schematic", 110.1634), ("rules-1", 12.5468), ("rules-2", 2.5330), ("replanned", 14)]
)
def test_a_scenario_and_its_plan_open_whole_and_cost_the_same(name, cost):
    files = FOLDER / f"{name}.scenario.json", FOLDER / f"{name}.plan.json"
    scenario, plan = coroute.load(files[0]), coroute.load_plan(files[1])
    for model, file in zip((scenario, plan), files, strict=True):
        assert holds(json.loads(to_json(model)), json.loads(file.read_bytes()))
    report = coroute.check(scenario, plan)
    assert (report.violations, report.kpis.total_cost) == ([], pytest.approx(cost, abs=1e-4))


@pytest.mark.parametrize("schema", [1, 3])
def test_a_workspace_opens_with_its_plans_its_history_and_what_was_deleted(schema, tmp_path):
    workspace, documents = copy_of(schema, tmp_path)
    monday, edited = documents["Monday"], documents["Edited"]
    assert (monday.out_of_date, coroute.check(monday.scenario, monday.plan).kpis.total_cost) == (False, 14)
    assert (edited.out_of_date, edited.scenario.vehicles[0].capacity) == (True, 2)
    assert not workspace.undo(edited.id, edited.version).out_of_date
    [deleted] = workspace.entries(deleted=True)
    assert len(workspace.restore(deleted.id).scenario.customers) == 3
    assert not workspace.save_solved(monday.id, monday.scenario, monday.plan).out_of_date


def test_a_workspace_keeps_its_studies_and_their_findings(tmp_path):
    workspace, documents = copy_of(3, tmp_path)
    monday = documents["Monday"]
    assert (monday.scenario.customers[1].name, documents["Schematic"].out_of_date) == ("Črnomerec 北京", False)
    [journal] = journals_of(workspace, monday.id).values()
    standing, findings = Standing(journal), findings_of(workspace, monday.id)
    assert (journal.is_done(), standing.solved, standing.open_case(0)[1].kpis.total_cost) == (True, 2, 14)
    assert len(findings) == 2
    assert not any("edited since" in note for finding in findings.values() for note in finding.notes)
