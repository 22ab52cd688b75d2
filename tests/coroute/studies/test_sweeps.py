import threading
from collections import Counter
from itertools import product

import pytest

from coroute import jobs
from coroute.checker import check
from coroute.solving import solve
from coroute.store.findings import findings_of
from coroute.store.studies import new_journal
from coroute.studies.answers import Standing
from coroute.studies.outcomes import Round
from coroute.studies.running import run_study, tasks
from maps.routing.router import Router
from tests.coroute.sketches import scenario
from tests.coroute.studies.studies import costs, grocer, sweep

DRIVEN = {"modes": {"drone": False}}


def test_a_curve_has_each_cases_cost_and_a_sentence_on_those_that_serve_everyone(finish):
    # One van goes round the rectangle for 14. With room for two it leaves one out, so two vans drive 12 + 6.
    standing = finish(sweep(scenario(van={"count": 2}, **DRIVEN), "vehicles.van.capacity=3,1,2,null,-1"))

    finding = standing.finding()
    assert costs(standing) == [14, 14, 18, 14, None]
    assert [(mark.label, mark.warning) for mark in finding.chart.marks] == [
        ("-1", True), ("1", True), ("2", False), ("3", False), ("none", False),
    ]  # fmt: skip
    assert finding.sentence == (
        "From 2 to none, the total cost falls from 18.00 to 14.00 (22.2%). Beyond 3 it hardly changes. "
        "At 1, shown in red, not every order can be served. 1 case failed: the table says why."
    )
    assert "at least 0" in finding.tables[0].rows[0][-1]


def test_more_freedom_never_costs_more_although_the_searches_alone_would_say_so(finish):
    study = sweep(grocer(25), "customers.*.max_walk_m=200,205,210,215", "vehicles.van.count=2,3", iterations=5, seeds=2)
    standing = finish(study)

    def rises(values):
        steps = [*zip(values, values[2:], strict=False), *zip(values[::2], values[1::2], strict=True)]
        return [after - before for before, after in steps if after > before + 1e-6]

    assert rises([each.by_seed[0].total_cost for each in standing.outcomes])
    assert not rises(costs(standing))
    spans = [mark.span for mark in standing.finding().chart.marks]
    assert spans == [tuple(sorted(kpis.total_cost for kpis in each.by_seed)) for each in standing.outcomes]
    for number, cost in enumerate(costs(standing)):
        report = check(*standing.open_case(number))
        assert (report.violations, report.kpis.total_cost) == ([], pytest.approx(cost))


def test_a_cheaper_plan_does_not_replace_a_more_even_one(finish):
    day = scenario(van={"count": 2, "capacity": 2}, c={"x": 0, "y": 1}, **DRIVEN)
    loose, even = finish(sweep(day, "even_work=0,100")).outcomes
    assert even.best.kpis.work_spread_min < loose.best.kpis.work_spread_min


def test_the_way_between_two_places_is_computed_once_and_changes_no_plan(finish, monkeypatch):
    computed, tables = Counter(), Router.compute_tables

    def counting(router, origins, destinations, *, timed):
        if max(len(origins.points), len(destinations.points)) > 64:  # smaller ones are the checker's
            computed.update(product([router], set(origins.points), set(destinations.points)))
        return tables(router, origins, destinations, timed=timed)

    day = grocer(12)
    monkeypatch.setattr(Router, "compute_tables", counting)
    standing = finish(sweep(day, "customers.*.max_walk_m=300,500", "vehicles.van.parking_min=1,5"))
    monkeypatch.undo()

    assert len(computed) > 10_000
    assert set(computed.values()) == {1}
    alone = [solve(case.make(), iterations=100, threads=1).kpis for case in standing.cases]
    assert [each.by_seed[0] for each in standing.outcomes] == alone


def test_a_cancelled_study_goes_on_without_solving_finished_cases_again(workspace, finish, monkeypatch):
    study = sweep(grocer(8), "vehicles.van.parking_min=0,1,2,3,4,5")
    whole = finish(study, threads=2).outcomes
    journal, cancel = new_journal(workspace, "other", study), threading.Event()
    assert not run_study(journal, threads=1, cancel=cancel, on_result=lambda slot: cancel.set())
    finished, started, run = set(journal.attempts()), [], tasks.Task.run
    monkeypatch.setattr(tasks.Task, "run", lambda task, *more: started.append(task.slot) or run(task, *more))

    assert run_study(journal, threads=1)

    assert 0 < len(finished) == 6 - sum(slot.round == Round.ALONE for slot in started)
    assert Standing(journal).outcomes == whole


def test_a_fault_in_one_case_leaves_the_others_alone(finish, monkeypatch):
    monkeypatch.setattr(
        tasks, "solve", lambda day, **options: 1 / day.vehicles[0].parking_min and solve(day, **options)
    )
    standing = finish(sweep(scenario(**DRIVEN), "vehicles.van.parking_min=0,1"))
    assert costs(standing) == [None, 14]
    assert "fault of its own" in standing.outcomes[0].error


def test_after_a_restart_an_interrupted_study_goes_on_and_a_stopped_one_does_not(workspace):
    document = workspace.create(scenario(**DRIVEN))
    interrupted = new_journal(workspace, document.id, sweep(document.scenario, "vehicles.van.cost_per_km=1,2"))
    stopped = new_journal(workspace, document.id, sweep(document.scenario, "vehicles.van.count=1,2"))
    jobs.stop_study(stopped)

    jobs.resume_studies(workspace)
    jobs.last_study(interrupted).finished.wait()

    [finding] = findings_of(workspace, document.id).values()
    assert finding.sentence == "From 1 per km to 2 per km, the total cost rises from 14.00 to 28.00 (100.0%)."
    assert (interrupted.is_done(), jobs.last_study(stopped)) == (True, None)
