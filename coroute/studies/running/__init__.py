"""Solves a study's cases, on this machine's cores or on a Dask cluster."""

import threading
from collections.abc import Callable
from contextlib import closing

from coroute import cities
from coroute.store.studies import Journal
from coroute.studies.outcomes import Slot
from coroute.studies.running.rounds import Rounds
from coroute.studies.running.workers import Threads, Workers

__all__ = ["run_study"]


def run_study(
    journal: Journal,
    *,
    cluster: str | None = None,
    threads: int | None = None,
    cancel: threading.Event | None = None,
    on_result: Callable[[Slot], None] = lambda slot: None,
) -> bool:
    """Solve what the journal still lacks. Returns whether that was done, and not cancelled.

    At fixed iterations the result depends neither on who solves which case, nor on interruptions.
    """
    cancel, where = cancel or threading.Event(), journal.study.scenario.map
    cities.download(where, cancel=cancel)
    workers: Workers
    if cluster:
        from coroute.studies.running.cluster import Cluster

        workers = Cluster(cluster, where)
    else:
        workers = Threads(threads)
    with closing(workers):
        Rounds(journal, workers, cancel, on_result).run()
    return not cancel.is_set()
