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
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(eq=False)
class _MapCall:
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

    def __init__(self, threads: int | None = 1) -> None:
        """None is one thread for each core."""
        self.threads = threads or available_threads()
        self._helpers: list[threading.Thread] = []
        self._calls: list[_MapCall] = []  # oldest first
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
        call = _MapCall(task, waiting, len(waiting), progress, message)
        with self._changed:
            self._calls.append(call)
            try:
                self._call_helpers(call.total - 1)
                while waiting or call.running:
                    # Never an older call, whose long task would hold up this caller.
                    self._work_or_wait(self._calls[self._calls.index(call) :])
            finally:
                waiting.clear()
                self._calls.remove(call)
        if call.failure:
            raise call.failure
        progress.check()
        return [call.answers[index] for index in range(call.total)]

    def _call_helpers(self, wanted: int) -> None:
        for _ in range(min(wanted, self.threads - 1 - len(self._helpers))):
            self._helpers.append(threading.Thread(target=self._help, name="motifloom", daemon=True))
            self._helpers[-1].start()
        if wanted > 0:
            self._changed.notify_all()

    def _help(self) -> None:
        with self._changed:
            while not self._is_closed:
                self._work_or_wait(self._calls)

    def _work_or_wait(self, calls: list[_MapCall]) -> None:
        """Called with the lock held, which is let go for the length of the task."""
        call = next((each for each in calls if each.waiting), None)
        if call is None:
            self._changed.wait()
            return
        index, item = call.waiting.popleft()
        call.running += 1
        try:
            if self._interruption:
                raise self._interruption
            _report(call)
            self._changed.release()
            try:
                call.answers[index] = call.task(item)
            finally:
                self._changed.acquire()
            if len(call.answers) == call.total:
                _report(call)
        except BaseException as error:
            if not isinstance(error, Exception):
                self._interruption = error
            call.failure = call.failure or error
            call.waiting.clear()
        call.running -= 1
        if not call.running and not call.waiting:
            self._changed.notify_all()


def _report(call: _MapCall) -> None:
    if call.message:
        call.progress.report(len(call.answers) / call.total, call.message)
    else:
        call.progress.check()
