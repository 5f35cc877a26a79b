"""Carries out tasks on a Dask cluster.

Each worker is given one task at a time, by name. Left to itself, Dask would move a task that kills its worker
from one worker to the next, and blame whatever ran beside it. This way it is known which one killed it.
"""

from __future__ import annotations

import asyncio
import pkgutil
import time
from collections import deque
from collections.abc import Iterator
from concurrent import futures
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ... import __version__
from ..runtime.errors import InputError
from ..runtime.progress import Progress
from .tasks import Outcome, Task, describe_failure
from .transfer import pack_task, run_packed_task, unpack_results

try:
    import dask
    import distributed
except ImportError:
    raise InputError(
        "Running on a cluster needs Dask, which is not installed. Install MotifLoom with it: in the folder of "
        'its source code, run pip install ".[cluster]"'
    ) from None

CONNECT_SECONDS = 10.0
WORKER_SECONDS = 60.0  # long enough for a dead worker to be restarted
_POLL_SECONDS = 0.2
_KILLED = "Two workers died while searching it, perhaps for lack of memory. Try it on a larger one."


@dataclass(frozen=True)
class _Submitted:
    task: Task
    is_retry: bool
    remote: Any  # Dask's future
    answer: futures.Future[bytes]


class Cluster:
    def __init__(self, address: str, progress: Progress, threads: int | None) -> None:
        """Connects, and waits for a worker. `threads` is for each search; by default, all of its worker's."""
        self._address, self._progress, self._threads = address.strip(), progress, threads
        self._checked: set[str] = set()
        self._client = _connect(self._address)

    def __enter__(self) -> Cluster:
        try:
            self._wait_for_workers()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):
            self._client.close()  # which withdraws its tasks

    def run(self, tasks: Iterator[Task]) -> Iterator[tuple[int, Outcome]]:
        """Outcomes as they come. A task whose worker dies is tried once more, after all the others."""
        busy: dict[str, _Submitted] = {}
        again: deque[Task] = deque()
        upcoming = True
        while upcoming or again or busy:
            workers = self._workers() if busy else self._wait_for_workers()
            for worker, submitted in list(busy.items()):
                if worker in workers and not submitted.answer.done():
                    continue
                outcome = self._collect(busy.pop(worker))
                if outcome is None and not submitted.is_retry:
                    again.append(submitted.task)
                else:
                    yield submitted.task.index, outcome or _KILLED
            for worker in (worker for worker in workers if worker not in busy):
                task = next(tasks, None)
                upcoming = task is not None
                if task is None and not again:
                    break
                task = task or again.popleft()
                try:
                    busy[worker] = self._submit(task, worker, workers[worker], is_retry=not upcoming)
                except (OSError, MemoryError) as error:
                    yield task.index, describe_failure(error)
            futures.wait(
                [submitted.answer for submitted in busy.values()], _POLL_SECONDS, futures.FIRST_COMPLETED
            )

    def _submit(self, task: Task, worker: str, threads: int, is_retry: bool) -> _Submitted:
        target = f"{__name__}:work"

        def search(packed: bytes, threads: int) -> Any:
            """A local function travels whole, so the scheduler need not import this module."""
            return pkgutil.resolve_name(target)(packed, threads)

        async def fetch() -> bytes:
            """On the client's own thread, since fetching from a worker that has just died never ends."""
            answer: bytes = await remote
            return answer

        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}):
            remote = self._client.submit(
                search, pack_task(task), self._threads or threads, workers=[worker], pure=False
            )
        return _Submitted(
            task, is_retry, remote, asyncio.run_coroutine_threadsafe(fetch(), self._client.loop.asyncio_loop)
        )

    def _collect(self, submitted: _Submitted) -> Outcome | None:
        """None if its worker died."""
        try:
            if submitted.answer.cancel():
                return None
            return unpack_results(submitted.answer.result(), submitted.task.folder)
        except (distributed.KilledWorker, futures.CancelledError):
            return None
        except Exception as error:
            return describe_failure(error)
        finally:
            submitted.remote.release()

    def _wait_for_workers(self) -> dict[str, int]:
        deadline, request = time.monotonic() + WORKER_SECONDS, None
        while not (workers := self._workers()):
            if time.monotonic() > deadline:
                raise InputError(
                    f"The cluster at {self._address} has had no workers for {WORKER_SECONDS:g} seconds. "
                    f"Start some with “dask worker {self._address}”, and run the batch again."
                )
            # An adaptive cluster starts a worker only for a task that is waiting.
            request = request or self._client.submit(int, pure=False)
            time.sleep(_POLL_SECONDS)
        return workers

    def _workers(self) -> dict[str, int]:
        """The number of threads of each worker that is alive, and has this version of MotifLoom."""
        self._progress.check()
        try:
            if self._client.status != "running":
                raise ConnectionError
            workers: dict[str, int] = self._client.nthreads()
            new = [worker for worker in workers if worker not in self._checked]
            ask = (pkgutil.resolve_name, "motifloom:__version__")
            versions = self._client.run(*ask, workers=new, on_error="return") if new else {}
        except (OSError, RuntimeError, futures.CancelledError):
            raise InputError(
                f"The connection to the scheduler at {self._address} was lost. Run the batch again to go on."
            ) from None
        for worker, version in versions.items():
            if version == __version__:
                self._checked.add(worker)
            elif isinstance(version, str | ImportError):  # any other answer is from one that is dying
                has = f"MotifLoom {version}" if isinstance(version, str) else "no MotifLoom"
                raise InputError(
                    f"The worker at {worker} has {has}, and this is MotifLoom {__version__}. "
                    "Install the same version on every worker."
                )
        return {worker: threads for worker, threads in workers.items() if worker in self._checked}


def _connect(address: str) -> Any:
    if not address:  # without one, Dask might start a cluster of its own
        raise InputError("The scheduler’s address is empty. Give one such as tcp://HOST:8786.")
    # Made in two steps, since a client that fails to start must be closed, or it holds up the program's exit.
    client = object.__new__(distributed.Client)
    try:
        client.__init__(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except BaseException as error:
        with suppress(Exception):
            client.close()
        if isinstance(error, OSError):
            raise InputError(
                f"No Dask scheduler answers at {address}. Check the address, and that it is running."
            ) from None
        if isinstance(error, Exception):  # Dask has no one error type for a bad address or bad credentials
            raise InputError(
                f"The scheduler “{address}” cannot be used ({error}). Give an address such as tcp://HOST:8786."
            ) from None
        raise
    return client


def work(packed: bytes, threads: int) -> bytes:
    """Runs on a worker. Dask cannot interrupt a task, so the search looks whether it is still wanted."""
    worker = distributed.get_worker()
    running = worker.state.tasks[worker.get_current_task()]

    def stop_if_unwanted(_fraction: float, _step: str) -> None:
        if running.state == "cancelled":
            progress.cancel()

    progress = Progress(stop_if_unwanted)
    return run_packed_task(packed, progress, threads, worker.local_directory)
