"""`coroute solve --method`."""

import pytest

import coroute
from tests.coroute.cli.test_solve_and_check import run  # noqa: F401
from tests.coroute.sketches import scenario

# ruff: noqa: F811


def test_exact_prints_its_proof_and_writes_the_plan_and_the_model(run, tmp_path):
    status, output, _ = run("solve day.json --method exact --iterations 50 --threads 1 --mps day.mps --out plan.json")
    assert status == 0
    assert "Proved optimal. No plan costs less than 14.00." in output
    assert coroute.load_plan("plan.json").proof.optimal
    assert "ENDATA" in (tmp_path / "day.mps").read_text()
    status, output, _ = run("check day.json plan.json")
    assert (status, "Proved" in output) == (0, False)


def test_the_local_update_takes_its_window(run):
    # All three walk to the depot, 12 km at 0.1.
    walks = {"max_walk_m": None, "walk_cost_per_km": 0.1}
    coroute.save(scenario(a=walks, b=walks, c=walks), "day.json")
    status, output, _ = run("solve day.json --method local-update --window 3 --iterations 50 --threads 1")
    assert (status, "1.20" in output, "saves 91.4%" in output) == (0, True, True)


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        ("--mps day.mps", "Add --method exact"),
        ("--method exact --window 2", "Add --method local-update"),
        ("--method exact --mps day.json", "would overwrite the scenario"),
        ("--method exact --mps same --out same", "both name same"),
        ("--method exact --mps nowhere/day.mps", "there is no folder"),
        ("--method local-update", "nobody walks"),
    ],
)
def test_bad_input_says_what_to_do(run, flags, advice):
    status, _, errors = run(f"solve day.json {flags}")
    assert (status, advice in errors) == (2, True)
