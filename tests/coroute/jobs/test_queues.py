"""Several planners on one dashboard."""

import threading

import pytest

from coroute import jobs, solve
from coroute.jobs import queues
from coroute.methods import background
from coroute.replanning import runs as replans
from coroute.replanning.events import Events
from coroute.store import Workspace
from coroute.store.findings import findings_of
from coroute.store.studies import interrupted_journals, new_journal
from coroute.stress import runs as stress
from coroute.stress.settings import Request
from dashboard.progress.status import status
from tests.coroute.sketches import scenario
from tests.coroute.studies.studies import sweep
from tests.faults import PATIENCE_S, full_disk, posix_only


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "workspace.sqlite")


@pytest.fixture
def occupy():
    """Puts jobs in a queue that last until they are cancelled."""

    def start(queue, count):
        blockers = [jobs.Job() for _ in range(count)]
        for job in blockers:
            job.start(job.cancel.wait, queue)
        return blockers

    yield start
    jobs.stop_all(timeout_s=PATIENCE_S)


def day(cost_per_km=1):
    """The tour is 14 km."""
    return scenario(van={"carries": {}, "cost_per_km": cost_per_km})


def finish(*each):
    assert [(job.finished.wait(PATIENCE_S), job.error) for job in each] == [(True, None)] * len(each)


def test_five_planners_wait_their_turn_and_each_get_their_own_plan(workspace, occupy):
    blockers = occupy(jobs.SEARCHES, jobs.SEARCHES.at_once)
    documents = [workspace.create(day(price)) for price in range(1, 6)]
    solves = [jobs.start_solve(workspace, document, seconds=0.1) for document in documents]
    assert status(solves[0])["words"].endswith("Yours is next in the queue.")
    assert status(solves[4])["words"].endswith("Yours is number 5 in the queue.")
    assert jobs.start_solve(workspace, documents[0], seconds=0.1) is solves[0]

    for job in blockers:
        job.cancel.set()
    finish(*solves)
    assert [workspace.open(each.id).plan.kpis.total_cost for each in documents] == [14, 28, 42, 56, 70]


def test_jobs_start_in_order_and_one_that_is_stopped_while_it_waits_never_does(occupy):
    queue, started = queues.Queue("jobs", at_once=1, most_waiting=3), []
    [blocker], waiting = occupy(queue, 1), [jobs.Job() for _ in range(3)]
    for number, job in enumerate(waiting):
        job.start(lambda number=number: started.append(number), queue)
    waiting[1].cancel.set()
    finish(waiting[1])
    assert (started, "number 2" in waiting[2].held_up) == ([], True)
    blocker.cancel.set()
    finish(*waiting)
    assert started == [0, 2]


def test_every_kind_of_work_is_refused_once_its_queue_is_full(workspace, occupy):
    plan = solve(day(), iterations=10, threads=1)
    document = workspace.create(day(), plan)
    journal = new_journal(workspace, document.id, sweep(day(), "vehicles.van.count=1,2"))
    for queue in (queues.SEARCHES, queues.ANALYSES, queues.STUDIES, queues.DOWNLOADS):
        occupy(queue, queue.at_once + queue.most_waiting)

    for start in (
        lambda: jobs.start_solve(workspace, document, seconds=1),
        lambda: replans.start_replan(workspace, document, Events(now=1), None, 1),
        lambda: background.start_proof(workspace, document, seconds=1),
        lambda: background.start_comparison(document, ["search"], seconds=1),
        lambda: stress.start_stress_test(workspace, document.id, day(), plan, Request()),
        lambda: stress.start_robust_search(workspace, document.id, day(), plan, Request()),
        lambda: jobs.start_study(workspace, journal),
        lambda: jobs.start_download(day().map),
    ):
        with pytest.raises(jobs.QueueFullError, match="queue is full"):
            start()
    assert (jobs.last_solve(document.id), interrupted_journals(workspace)) == (None, [])


def test_a_job_that_fails_gives_up_its_place():
    queue, broken, following = queues.Queue("jobs", at_once=1, most_waiting=1), jobs.Job(), jobs.Job()
    has_run = threading.Event()
    broken.start(lambda: 1 / 0, queue)
    following.start(has_run.set, queue)
    assert has_run.wait(PATIENCE_S)
    assert "fault of its own" in broken.error


def wait_until_unsaved(job):
    while not job.unsaved:
        assert not job.finished.wait(0.01), job.error


@posix_only
def test_a_plan_that_meets_a_full_disk_is_saved_once_there_is_room(workspace, occupy):
    document = workspace.create(day())
    with full_disk():
        job = jobs.start_solve(workspace, document, seconds=PATIENCE_S)
        while not (job.progress and job.progress.cost):
            assert not job.finished.wait(0.01), job.error
        job.cancel.set()  # stopping the search does not give the plan up
        wait_until_unsaved(job)
        assert (status(job)["headline"], workspace.open(document.id)) == (
            "The plan is ready, but not saved yet",
            document,
        )
    finish(job)
    assert workspace.open(document.id).plan.kpis.total_cost == 14


@posix_only
def test_a_proof_a_replan_and_a_stress_test_wait_for_room_too(workspace, occupy):
    plan = solve(day(), iterations=10, threads=1)
    proved, replanned, tested = (workspace.create(day(), plan) for _ in range(3))
    with full_disk():
        background.start_proof(workspace, proved, seconds=PATIENCE_S)
        replans.start_replan(workspace, replanned, Events(now=1), None, 0.01)
        test = stress.start_stress_test(workspace, tested.id, day(), plan, Request())
        runs = background.last_proof(proved), replans.last_run(replanned.id), test
        for job in runs:
            wait_until_unsaved(job)
    finish(*runs)
    assert workspace.open(proved.id).plan.proof.cost == 14
    assert workspace.open(replanned.id).scenario.so_far.now == 1
    assert len(findings_of(workspace, tested.id)) == 1


@posix_only
def test_a_solve_that_is_given_up_for_want_of_room_says_why(workspace):
    document = workspace.create(day())
    with full_disk():
        job = jobs.start_solve(workspace, document, seconds=0.01)
        wait_until_unsaved(job)
        job.cancel.set()
        job.finished.wait(PATIENCE_S)
    assert ("disk has room" in job.error, workspace.open(document.id)) == (True, document)
