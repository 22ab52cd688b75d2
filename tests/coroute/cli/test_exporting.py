import csv
import json
import sys

import pytest

from coroute.cli import main


@pytest.fixture
def run_export(tmp_path, monkeypatch, capsys):
    """Exports a van's 10 km round trip to one customer, and returns the exit status and standard error."""

    def run(*flags, capacity=5):
        scenario = {
            "map": {"plane": True},
            "depots": [{"id": "yard", "x": 0, "y": 0}],
            "vehicles": [{"id": "van", "start": "yard", "capacity": capacity}],
            "customers": [{"id": "shop", "x": 3, "y": 4, "demand": 2}],
        }
        stops = [{"x": 0, "y": 0}, {"x": 3, "y": 4, "visits": [{"id": "shop"}]}, {"x": 0, "y": 0}]
        plan = {"routes": [{"vehicle": "van", "stops": stops, "km": 1}]}
        (tmp_path / "day.json").write_text(json.dumps(scenario))
        (tmp_path / "plan.json").write_text(json.dumps(plan))
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", ["coroute", "export", "day.json", "plan.json", *flags])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, capsys.readouterr().err

    return run


def test_the_figures_come_from_the_checker_and_not_from_the_file(run_export, tmp_path):
    assert run_export("--out", "stops.csv") == (0, "")
    rows = csv.DictReader((tmp_path / "stops.csv").read_text(encoding="utf-8-sig").splitlines())
    assert sum(float(row["km"]) for row in rows) == 10


def test_a_plan_that_breaks_a_rule_is_written_with_a_warning_and_exits_1(run_export, tmp_path):
    status, errors = run_export("--out", "sheets.html", "--part", "sheets", capacity=1)
    assert status == 1
    assert "van 1" in errors
    assert "This plan breaks 1 rule" in (tmp_path / "sheets.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--out", "plan.pdf"], ".csv .xlsx .geojson .gpx .html"),
        (["--out", "plan.gpx"], "map is a plane"),
        (["--out", "sheets.csv", "--part", "sheets"], "use one of: .html"),
        (["--out", "nowhere/plan.csv"], "no folder"),
    ],
)
def test_an_impossible_export_exits_2_and_writes_nothing(run_export, tmp_path, flags, cause):
    status, errors = run_export(*flags)
    assert status == 2
    assert cause in errors
    assert sorted(file.name for file in tmp_path.iterdir()) == ["day.json", "plan.json"]
