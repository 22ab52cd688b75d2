"""A study's tasks on a Dask cluster. Its workers need Coroute, but neither the map nor a shared disk."""

import logging
import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib.metadata import version
from queue import Empty, SimpleQueue
from typing import Any

from coroute.errors import InputError
from coroute.model.places import Map
from coroute.studies.outcomes import Attempt
from coroute.studies.running.tasks import Result, Task
from coroute.studies.running.workers import POLL_S

try:
    import distributed
except ImportError:
    raise InputError('A cluster needs Dask. Install it with: pip install "dask[distributed]"') from None

from coroute.studies.running.remote import Streets, forget, run_task

CONNECT_S = 10
WITHOUT_WORKERS_S = 60
_ROLL_CALL_S = 2


class Cluster:
    def __init__(self, address: str, where: Map) -> None:
        self._address, self._run = address, f"coroute-{secrets.token_hex(6)}"
        self._streets = Streets.of(where)
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # it logs a lost scheduler as a traceback
        try:
            self._client: Any = distributed.Client(address, timeout=CONNECT_S, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(
                f'No Dask scheduler answers at "{address}". Start one with `dask scheduler`, '
                "and give the address that it prints, like tcp://10.0.0.5:8786."
            ) from None
        try:
            with self._in_touch():
                self._require_coroute()
                if self._streets:
                    # The scheduler hands it to every worker that joins, and to none a second time.
                    self._client.register_plugin(self._streets, name=self._streets.name)
        except BaseException:
            self._client.close()
            raise

    def results(self, tasks: list[Task], cancel: threading.Event) -> Iterator[tuple[Task, Result]]:
        """Dask gives the tasks of a worker that stops to the others."""
        done, pending, streets = SimpleQueue[Any](), {}, self._streets and self._streets.place
        with self._in_touch():
            for task in tasks:
                future = self._client.submit(
                    partial(run_task, task, self._run, streets), key=f"case-{secrets.token_hex(8)}"
                )
                future.add_done_callback(done.put)
                pending[future] = task
        last_seen = asked = time.monotonic()
        while pending and not cancel.is_set():
            with self._in_touch():
                try:
                    future = done.get(timeout=POLL_S)
                except Empty:
                    if time.monotonic() - asked > _ROLL_CALL_S:
                        asked = time.monotonic()
                        last_seen = self._roll_call(last_seen)
                    continue
                result = self._result(future)
            if result is None:
                future.add_done_callback(done.put)
            else:
                yield pending.pop(future), result

    def close(self) -> None:
        with suppress(OSError, RuntimeError):
            if self._client.status == "running":
                self._client.run(forget, self._run, on_error="ignore")
        self._client.close()

    def _result(self, future: Any) -> Result | None:
        """None if it was lost with its worker, and is being solved again."""
        if future.cancelled():
            raise OSError("the scheduler has dropped a task")
        try:
            return future.result(timeout=_ROLL_CALL_S)
        except TimeoutError:
            return None
        except distributed.KilledWorker:
            return Result(
                Attempt(error="Each worker that took this case stopped. It may need more memory than they have.")
            )
        except Exception as error:
            if future.status != "error":
                raise OSError("the result cannot be fetched") from error
            return Result(Attempt(error=f"A worker could not run this case ({error}). Check its installation."))

    def _roll_call(self, last_seen: float) -> float:
        """When the cluster last had a worker."""
        if self._client.status != "running":
            raise OSError("the connection is closed")
        if self._client.nthreads():
            return time.monotonic()
        if time.monotonic() - last_seen > WITHOUT_WORKERS_S:
            raise InputError(
                f"The cluster has had no worker for {WITHOUT_WORKERS_S} s. "
                f"Start one with `dask worker {self._address}`, and run the study again."
            )
        return last_seen

    def _require_coroute(self) -> None:
        found = self._client.run(version, "coroute", on_error="return")
        try:
            found["the scheduler"] = self._client.run_on_scheduler(version, "coroute")
        except ImportError as error:
            found["the scheduler"] = error
        for machine, theirs in found.items():
            if theirs != version("coroute") and not isinstance(theirs, OSError):
                has = f"Coroute {theirs}" if isinstance(theirs, str) else "no Coroute"
                raise InputError(f"On the cluster, {machine} has {has}. Install Coroute {version('coroute')} there.")

    @contextmanager
    def _in_touch(self) -> Iterator[None]:
        try:
            yield
        except (OSError, distributed.client.ClosedClientError) as error:
            raise InputError(
                f'The Dask scheduler at "{self._address}" no longer answers. '
                "Start it again, and run the study again: the finished cases are kept."
            ) from error
