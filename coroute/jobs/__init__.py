"""Work in the background. It belongs to the process, not to a browser tab, so it survives a refresh."""

from coroute.jobs.compiler import compile_ahead, compiling, stop_compiling, wait_for_compiler
from coroute.jobs.job import Job, Latest, stop_jobs
from coroute.jobs.kinds import (
    Download,
    Solve,
    StudyRun,
    last_download,
    last_solve,
    last_study,
    resume_studies,
    start_download,
    start_solve,
    start_study,
    stop_study,
)
from coroute.jobs.queues import ANALYSES, SEARCHES, QueueFullError

__all__ = [
    "ANALYSES",
    "SEARCHES",
    "Download",
    "Job",
    "Latest",
    "QueueFullError",
    "Solve",
    "StudyRun",
    "compile_ahead",
    "compiling",
    "last_download",
    "last_solve",
    "last_study",
    "resume_studies",
    "start_download",
    "start_solve",
    "start_study",
    "stop_all",
    "stop_study",
    "wait_for_compiler",
]


def stop_all(*, timeout_s: float = 5) -> None:
    """Before the process ends: every job of any kind stops, and a solve stores its best plan so far."""
    stop_jobs(timeout_s)
    stop_compiling()
