"""Verdicts and curves beside the peers must not flatter, and a run that is cut short is not lost."""

import pytest
from typer.testing import CliRunner

from benchmarks.__main__ import app
from benchmarks.cases import Case, Result
from benchmarks.contests.curves import points_of
from benchmarks.contests.judging import judge
from benchmarks.contests.record import Record, Run, read
from benchmarks.contests.sets import CONTESTS
from benchmarks.probes import threads
from coroute.errors import InputError


def runs(solver, *gaps, limit_s=10, **fields):
    fields = {"instances": "X", "solver": solver, "seed": 1, "limit_s": limit_s, "took_s": limit_s} | fields
    return [
        Run(case=f"case-{number}", value=None if gap is None else 100 + gap, gap_percent=gap, **fields)
        for number, gap in enumerate(gaps)
    ]


def verdicts(name, *solvers):
    return judge(name, CONTESTS[name], [run for each in solvers for run in each])


@pytest.mark.parametrize(
    ("name", "passing", "failing"),
    [("cvrp", 1, 1.01), ("homberger", 1.5, 1.51), ("hfvrp", 2, 2.01), ("mdvrptw", 2, 2.01), ("cvrp_60", 1.99, 2)],
)
def test_pyvrp_sets_the_target(name, passing, failing):
    outcomes = [verdicts(name, runs("Coroute", gap), runs("PyVRP", 2))[0].met for gap in (passing, failing)]
    assert outcomes == [True, False]


def test_without_a_plan_from_pyvrp_there_is_no_verdict():
    assert verdicts("cvrp", runs("Coroute", 1))[0].met is None
    assert verdicts("cvrp", runs("Coroute", 1), runs("PyVRP", None))[0].met is None


def test_a_case_that_the_peer_leaves_infeasible_is_counted_and_is_in_neither_mean():
    (verdict,) = verdicts("hfvrp", runs("Coroute", 3, 0), runs("PyVRP", 2, None))
    assert (
        verdict.result == "+3.000% on 1; PyVRP +2.000%; ahead on 0, behind on 1; PyVRP has no feasible plan on 1 of 2"
    )
    assert verdict.met is False


def test_an_invalid_plan_of_ours_misses_the_target():
    (verdict,) = verdicts("hfvrp", runs("Coroute", 0, None), runs("PyVRP", 2, 2))
    assert (verdict.met, verdict.result.endswith("1 of ours invalid")) == (False, True)


@pytest.mark.parametrize(("took_s", "remark"), [(14, "overran on 1, taking up to 14.0 s"), (2, "ended early on 1")])
def test_a_peer_that_does_not_keep_to_its_limit_is_remarked_on(took_s, remark):
    assert remark in verdicts("cvrp", runs("Coroute", 1), runs("VROOM", 2, took_s=took_s))[1].result


def test_the_large_cases_must_fit_in_memory():
    outcomes = [verdicts("cvrp_large", runs("Coroute", 1, peak_mib=peak))[1].met for peak in (2047, 2048)]
    assert outcomes == [True, False]


def test_a_mean_over_some_of_the_cases_is_marked():
    early, cut_short, whole = points_of(runs("PyVRP", 8, None, limit_s=1) + runs("VROOM", 5) + runs("PyVRP", 1, 3))
    assert [(point.gap_percent, point.whole) for point in (early, cut_short, whole)] == [
        (8, False),
        (5, False),
        (2, True),
    ]


def test_a_record_goes_on_from_its_file_but_for_the_runs_that_crashed(tmp_path):
    path, kept = tmp_path / "runs.csv", runs("PyVRP", 0.0, None, limit_s=0.3)
    Record(path).add(kept)
    Record(path).add(runs("VROOM", None, note="crashed: status 1, ImportError"))
    assert list(Record(path).runs.values()) == kept


def test_a_file_that_is_no_record_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "runs.csv"
    path.write_text("instance,value\n")
    with pytest.raises(InputError, match="not a record"):
        Record(path)
    assert path.read_text() == "instance,value\n"
    path.write_text(",".join(Run.model_fields) + "\nX,case-0,PyV")
    with pytest.raises(InputError, match="line 2"):
        Record(path)


@pytest.fixture
def command(data, monkeypatch):
    for name in ("COROUTE_MAPS", "COROUTE_OFFLINE"):  # the command sets them
        monkeypatch.setenv(name, "")
    return lambda *words: CliRunner().invoke(app, ["--data", str(data), "--cities", str(data), *words])


def test_a_second_command_runs_only_what_the_record_lacks(command, data):
    words = ["hfvrp", "--peers=none", "--scale=0.01", f"--record={data / 'runs.csv'}"]
    command(*words)
    output = command(*words, "--limits=3,60").output
    assert [(run.solver, run.limit_s) for run in read(data / "runs.csv")] == [("Coroute", 0.1), ("Coroute", 0.03)]
    assert "on 1; no PyVRP result" in output


@pytest.mark.parametrize(("flag", "words"), [("--peers=lkh", 'no peer "lkh"'), ("--limits=1,0", "above 0")])
def test_a_wrong_flag_is_refused(command, flag, words):
    outcome = command("hfvrp", flag)
    assert (outcome.exit_code, words in outcome.output) == (2, True)


def test_the_plot_names_who_has_no_plan_and_prints_the_means(tmp_path):
    pytest.importorskip("matplotlib")
    from benchmarks.contests import plot

    Record(tmp_path / "runs.csv").add(runs("PyVRP", None, None, limit_s=1) + runs("PyVRP", 1, 2))
    outcome = CliRunner().invoke(plot.app, [str(tmp_path / "runs.csv"), str(tmp_path / "plot.svg")])
    assert outcome.output.splitlines()[1:] == ["X,PyVRP,1.0,,0,2,1.0", "X,PyVRP,10.0,1.5,2,2,10.0"]
    assert "PyVRP: no plan in 1 s" in (tmp_path / "plot.svg").read_text()


def test_two_threads_must_have_the_lower_mean_gap_with_valid_plans():
    def results(*values, fault=""):
        return [Result(Case("case", list, 1, 100), value, 1, 1, 1, 1, fault) for value in values]

    one = results(101, 103)
    halves = [results(102, 101), results(103, 101), results(100, 100, fault="1 unserved")]
    assert [threads.judge("", one, two)[0].met for two in halves] == [True, False, False]
