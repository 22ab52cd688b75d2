import csv
import signal
import sys

import pytest

from coroute import save
from coroute.cli import main
from coroute.store.studies import Journal
from tests.coroute.sketches import scenario


@pytest.fixture
def run_sweep(tmp_path, monkeypatch, capsys):
    """Sweeps the rectangle with no drone. Returns the exit status, the rows and standard error."""
    save(scenario(van={"count": 2}, modes={"drone": False}), tmp_path / "day.json")
    monkeypatch.chdir(tmp_path)

    def run(*flags, out="rows.csv"):
        monkeypatch.setattr(sys, "argv", ["coroute", "sweep", "day.json", "--iterations", "100", "--out", out, *flags])
        with pytest.raises(SystemExit) as stopped:
            main()
        file = tmp_path / "rows.csv"
        rows = list(csv.DictReader(file.read_text(encoding="utf-8").splitlines())) if file.exists() else None
        return stopped.value.code, rows, capsys.readouterr().err

    return run


def test_a_row_for_each_combination_has_the_paths_and_then_the_kpis(run_sweep):
    status, rows, _ = run_sweep(
        "--set", "vehicles.van.capacity=3,2", "--set", "customers.*.demand=1,0.5", "--seeds", "2"
    )

    assert status == 0
    assert list(rows[0])[:3] == ["vehicles.van.capacity", "customers.*.demand", "total_cost"]
    assert [list(row.values())[:3] for row in rows] == [
        ["3", "1", "14.0"],
        ["3", "0.5", "14.0"],
        ["2", "1", "18.0"],
        ["2", "0.5", "14.0"],
    ]
    assert [rows[2][name] for name in ("vehicles_used", "seeds_highest_cost", "error")] == ["2", "18.0", ""]


def test_a_failed_case_is_a_row_with_its_error(run_sweep):
    status, (failed, solved), errors = run_sweep("--set", "vehicles.van.count=1.5,1")
    assert (status, failed["total_cost"], solved["total_cost"]) == (0, "", "14.0")
    assert "whole number" in failed["error"]
    assert failed["error"] in errors


@pytest.mark.parametrize(
    ("flags", "out", "message"),
    [
        (["--set", "vehicles.van.count"], "rows.csv", "like --set vehicles.van.count=2,3,4"),
        (["--set", "vehicle.van.count=1"], "rows.csv", 'Did you mean "vehicles"?'),
        (["--set", "speed_factor=1", "--seconds", "1"], "rows.csv", "not both"),
        (["--set", "speed_factor=1"], "day.json", "would overwrite the scenario"),
        (["--set", "speed_factor=1"], "nowhere/rows.csv", "there is no folder"),
        (["--set", "speed_factor=0,-1"], "failed.csv", "Every case failed"),
    ],
)
def test_bad_input_ends_with_status_2_and_the_cause(run_sweep, flags, out, message):
    status, rows, errors = run_sweep(*flags, out=out)
    assert (status, rows) == (2, None)
    assert message in errors


def test_after_ctrl_c_the_same_command_goes_on(run_sweep, monkeypatch):
    flags, note = ("--set", "vehicles.van.cost_per_km=1,2,3"), Journal.note

    def interrupt_once(journal, *arguments):
        note(journal, *arguments)
        monkeypatch.setattr(Journal, "note", note)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Journal, "note", interrupt_once)
    assert "Stopped early" in run_sweep(*flags)[2]

    _, rows, errors = run_sweep(*flags)
    assert "already solved" in errors
    assert [row["total_cost"] for row in rows] == ["14.0", "28.0", "42.0"]
    assert "already solved" not in run_sweep(*flags)[2]
