"""The one thread pool of a run."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from .progress import Progress

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def available_threads() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(eq=False)
class _Batch:
    """One call of `map`."""

    task: Callable[[Any], Any]
    waiting: deque[tuple[int, Any]]
    total: int
    progress: Progress
    message: str
    answers: dict[int, Any] = field(default_factory=dict)
    running: int = 0
    failure: BaseException | None = None


class Workers:
    """Spreads tasks over threads. A task may itself call `map`, and a caller that has to wait helps with those."""

    def __init__(self, threads: int = 1) -> None:
        self.threads = threads
        self._helpers: list[threading.Thread] = []
        self._batches: list[_Batch] = []  # oldest first
        self._changed = threading.Condition()
        self._is_closed = False
        self._interruption: BaseException | None = None  # such as Ctrl+C, which reaches only one thread

    def __enter__(self) -> Workers:
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        with self._changed:
            self._interruption = self._interruption or error
            self._is_closed = True
            self._changed.notify_all()
        for helper in self._helpers:
            helper.join()

    def map(
        self, task: Callable[[Item], Answer], items: Iterable[Item], progress: Progress, message: str = ""
    ) -> list[Answer]:
        """The answers, in the items' order. With a message, the share of tasks done is reported."""
        progress.check()
        waiting = deque(enumerate(items))
        batch = _Batch(task, waiting, len(waiting), progress, message)
        with self._changed:
            self._batches.append(batch)
            try:
                self._call_helpers(batch.total - 1)
                while waiting or batch.running:
                    # Never an older batch, whose long task would hold up this caller.
                    self._work_or_wait(self._batches[self._batches.index(batch) :])
            finally:
                waiting.clear()
                self._batches.remove(batch)
        if batch.failure:
            raise batch.failure
        progress.check()
        return [batch.answers[index] for index in range(batch.total)]

    def _call_helpers(self, wanted: int) -> None:
        for _ in range(min(wanted, self.threads - 1 - len(self._helpers))):
            self._helpers.append(threading.Thread(target=self._help, name="motifloom", daemon=True))
            self._helpers[-1].start()
        if wanted > 0:
            self._changed.notify_all()

    def _help(self) -> None:
        with self._changed:
            while not self._is_closed:
                self._work_or_wait(self._batches)

    def _work_or_wait(self, batches: list[_Batch]) -> None:
        """Called with the lock held, which is let go for the length of the task."""
        batch = next((each for each in batches if each.waiting), None)
        if batch is None:
            self._changed.wait()
            return
        index, item = batch.waiting.popleft()
        batch.running += 1
        try:
            if self._interruption:
                raise self._interruption
            _report(batch)
            self._changed.release()
            try:
                batch.answers[index] = batch.task(item)
            finally:
                self._changed.acquire()
            if len(batch.answers) == batch.total:
                _report(batch)
        except BaseException as error:
            if not isinstance(error, Exception):
                self._interruption = error
            batch.failure = batch.failure or error
            batch.waiting.clear()
        batch.running -= 1
        if not batch.running and not batch.waiting:
            self._changed.notify_all()


def _report(batch: _Batch) -> None:
    if batch.message:
        batch.progress.report(len(batch.answers) / batch.total, batch.message)
    else:
        batch.progress.check()
