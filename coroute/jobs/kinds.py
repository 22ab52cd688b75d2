"""Solves, downloads and studies in the background."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from coroute import cities
from coroute.jobs.compiler import wait_for_compiler
from coroute.jobs.job import Job, Latest
from coroute.jobs.queues import DOWNLOADS, SEARCHES, STUDIES, QueueFullError
from coroute.model.places import Map
from coroute.model.scenario import Scenario
from coroute.store import Document, Workspace
from coroute.store.findings import keep_finding
from coroute.store.preferences import preference
from coroute.store.studies import Journal, interrupted_journals
from coroute.studies.answers import Standing

if TYPE_CHECKING:
    from coroute.solving import Progress


@dataclass(eq=False, kw_only=True)
class Solve(Job):
    """A search for one scenario's plan, which it stores itself."""

    scenario: Scenario
    progress: "Progress | None" = None
    history: list[tuple[float, float]] = field(default_factory=list)  # seconds, and the best cost by then

    def note(self, progress: "Progress") -> None:
        if progress.cost is not None:
            self.history.append((progress.seconds, progress.cost))
        self.progress = progress


@dataclass(eq=False)
class Download(Job):
    """A map's streets on their way from OpenStreetMap."""

    progress: cities.DownloadProgress | None = None

    def note(self, progress: cities.DownloadProgress) -> None:
        self.progress = progress


@dataclass(eq=False)
class StudyRun(Job):
    """A study on its way through its cases, which it stores itself."""

    cluster: str = ""


_solves: Latest[Solve] = Latest(SEARCHES)
_downloads: Latest[Download] = Latest(DOWNLOADS)
_studies: Latest[StudyRun] = Latest(STUDIES)
_resumed: set[Path] = set()


def start_solve(workspace: Workspace, document: Document, *, seconds: float) -> Solve:
    """Solve a scenario, starting from its plan if it has one. A solve of it that is already running goes on."""

    def work() -> None:
        from coroute.solving import solve  # importing numba takes a moment, which the page should not wait for

        if not wait_for_compiler(job.cancel):
            return
        scenario = document.scenario
        try:
            plan = solve(scenario, seconds=seconds, start=document.plan, on_progress=job.note, cancel=job.cancel)
            job.store(lambda: workspace.save_solved(document.id, scenario, plan))
        finally:
            job.progress = None  # it holds the travel tables

    job = Solve(scenario=document.scenario)
    return _solves.start(document.id, job, work)


def last_solve(scenario_id: str) -> Solve | None:
    """The scenario's running solve, or else its latest, if that was recent."""
    return _solves.get(scenario_id)


def start_download(where: Map, then: Callable[[], None] = lambda: None) -> Download:
    """Fetch a map's streets, and call `then` once they are here. A download of it that is already running goes on."""

    def work() -> None:
        cities.download(where, on_progress=job.note, cancel=job.cancel)
        then()

    job = Download()
    return _downloads.start(where, job, work)


def last_download(where: Map) -> Download | None:
    return _downloads.get(where)


def start_study(workspace: Workspace, journal: Journal) -> StudyRun:
    """Solve what a study still lacks, and keep its finding. A run of it that is under way goes on."""

    def work() -> None:
        from coroute.studies.running import run_study

        if not job.cluster and not wait_for_compiler(job.cancel):
            return
        try:
            is_done = run_study(journal, cluster=job.cluster, cancel=job.cancel)
        except Exception:
            journal.mark("stopped")
            raise
        if is_done:
            keep_finding(workspace, journal.owner, journal.study.scenario, Standing(journal).finding())
            journal.mark("done")

    job = StudyRun(cluster=preference(workspace, "cluster"))
    journal.mark("running")
    try:
        return _studies.start((journal.path, journal.id), job, work, after_cancel=True)
    except QueueFullError:
        journal.mark("stopped")
        raise


def last_study(journal: Journal) -> StudyRun | None:
    return _studies.get((journal.path, journal.id))


def stop_study(journal: Journal) -> None:
    """Unlike the end of the process, this keeps the study from going on by itself."""
    if job := last_study(journal):
        job.cancel.set()
    journal.mark("stopped")


def resume_studies(workspace: Workspace) -> None:
    """Go on with the studies that the end of an earlier process cut short. Only the first call does anything."""
    if workspace.path not in _resumed:
        _resumed.add(workspace.path)
        for journal in interrupted_journals(workspace):
            with suppress(QueueFullError):  # it then shows as stopped, with a button to resume
                start_study(workspace, journal)
