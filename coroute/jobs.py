"""Work in the background. It belongs to the process, not to a browser tab, so it survives a refresh."""

import logging
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from coroute import cities, samples
from coroute.errors import InputError
from coroute.model.places import Map
from coroute.model.scenario import Scenario
from coroute.store import Document, Workspace
from coroute.store.findings import keep_finding
from coroute.store.preferences import preference
from coroute.store.studies import Journal, interrupted_journals
from coroute.studies.answers import Standing

if TYPE_CHECKING:
    from coroute.solving import Progress

_log = logging.getLogger(__name__)


@dataclass(eq=False)
class Job:
    """Something that runs on a thread of its own, and that any other thread may watch or stop."""

    cancel: threading.Event = field(default_factory=threading.Event)
    finished: threading.Event = field(default_factory=threading.Event)
    error: str | None = None  # in a planner's words

    @property
    def running(self) -> bool:
        return not self.finished.is_set()

    def start(self, work: Callable[[], None]) -> None:
        _under_way.add(self)
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[[], None]) -> None:
        try:
            work()
        except InputError as error:
            self.error = str(error)
        except Exception:  # noqa: BLE001 - a thread has no caller to tell
            _log.exception("A background job failed")
            self.error = "Coroute ran into a fault of its own. Your work is saved, and the terminal has the details."
        finally:
            _under_way.discard(self)
            self.finished.set()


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
    waiting: bool = True  # for the compiler or for another study


_under_way: set[Job] = set()
_solves: dict[str, Solve] = {}
_downloads: dict[Map, Download] = {}
_studies: dict[tuple[Path, int], StudyRun] = {}
_resumed: set[Path] = set()
_lock = threading.Lock()
_cores = threading.Lock()  # a study takes them all, so studies take turns
_compiler: subprocess.Popen[bytes] | None = None


def start_solve(workspace: Workspace, document: Document, *, seconds: float) -> Solve:
    """Solve a scenario, starting from its plan if it has one. A solve of it that is already running goes on."""

    def work() -> None:
        from coroute.solving import solve  # importing numba takes a moment, which the page should not wait for

        while compiling():
            if job.cancel.wait(0.1):
                return
        plan = solve(document.scenario, seconds=seconds, start=document.plan, on_progress=job.note, cancel=job.cancel)
        workspace.save_solved(document.id, document.scenario, plan)

    with _lock:
        if document.id not in _solves or not _solves[document.id].running:
            job = _solves[document.id] = Solve(scenario=document.scenario)
            job.start(work)
        return _solves[document.id]


def last_solve(scenario_id: str) -> Solve | None:
    """The scenario's running solve, or else its latest since the process began."""
    return _solves.get(scenario_id)


def start_download(where: Map, then: Callable[[], None] = lambda: None) -> Download:
    """Fetch a map's streets, and call `then` once they are here. A download of it that is already running goes on."""

    def work() -> None:
        cities.download(where, on_progress=job.note, cancel=job.cancel)
        then()

    with _lock:
        if where not in _downloads or not _downloads[where].running:
            job = _downloads[where] = Download()
            job.start(work)
        return _downloads[where]


def last_download(where: Map) -> Download | None:
    return _downloads.get(where)


def start_study(workspace: Workspace, journal: Journal) -> StudyRun:
    """Solve what a study still lacks, and keep its finding. A run of it that is under way goes on."""

    def work() -> None:
        from coroute.studies.running import run_study

        while (compiling() and not job.cluster) or not _cores.acquire(blocking=False):
            if job.cancel.wait(0.1):
                return
        job.waiting = False
        try:
            is_done = run_study(journal, cluster=job.cluster, cancel=job.cancel)
        except Exception:
            journal.mark("stopped")
            raise
        finally:
            _cores.release()
        if is_done:
            keep_finding(workspace, journal.owner, journal.study.scenario, Standing(journal).finding())
            journal.mark("done")

    with _lock:
        if (earlier := last_study(journal)) and earlier.running and not earlier.cancel.is_set():
            return earlier
        journal.mark("running")
        job = _studies[journal.path, journal.id] = StudyRun(cluster=preference(workspace, "cluster"))
        job.start(work)
        return job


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
            start_study(workspace, journal)


def compile_ahead() -> None:
    """Fill the kernels' cache before the first solve needs it: in a process, because compiling holds the GIL."""
    global _compiler
    _compiler = subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=subprocess.DEVNULL, process_group=0)


def compiling() -> bool:
    return _compiler is not None and _compiler.poll() is None


def stop_all(*, timeout_s: float = 5) -> None:
    """Before the process ends: every job of any kind stops, and a solve stores its best plan so far."""
    running = _under_way.copy()
    for job in running:
        job.cancel.set()
    if _compiler is not None:
        _compiler.kill()
        _compiler.wait()
    deadline = time.monotonic() + timeout_s
    for job in running:
        job.finished.wait(max(0, deadline - time.monotonic()))


def _compile() -> None:
    from coroute.solving import solve

    def announce(progress: "Progress") -> None:
        if progress.phase == "compiling" and not announced.is_set():
            announced.set()
            print("Compiling the search. This takes about a minute, once; the page works meanwhile.", flush=True)

    announced = threading.Event()
    solve(samples.on_schematic(samples.load_sample()), iterations=1, threads=1, on_progress=announce)


if __name__ == "__main__":
    _compile()
