"""The one thread pool of a run."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from .progress import Progress

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def available_threads() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Spreads tasks over threads. The caller works too, so a task may itself call `map`."""

    def __init__(self, threads: int = 1) -> None:
        self._helpers = threads - 1
        self._pool = ThreadPoolExecutor(self._helpers, "motifloom") if self._helpers else None

    def __enter__(self) -> Workers:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown()

    def map(
        self, task: Callable[[Item], Answer], items: Iterable[Item], progress: Progress, message: str = ""
    ) -> list[Answer]:
        """The answers, in the items' order. With a message, the share of tasks done is reported."""
        waiting = deque(enumerate(items))
        total = len(waiting)
        answers: dict[int, Answer] = {}
        lock = threading.Lock()

        def work() -> None:
            try:
                while True:
                    progress.check()
                    with lock:
                        if message and total:
                            progress.report(len(answers) / total, message)
                        if not waiting:
                            return
                        index, item = waiting.popleft()
                    answers[index] = task(item)
            except BaseException:
                with lock:
                    waiting.clear()
                raise

        helpers = [self._pool.submit(work) for _ in range(min(self._helpers, total - 1)) if self._pool]
        try:
            work()
        finally:
            failures = [helper.exception() for helper in helpers if not helper.cancel()]
        for failure in failures:
            if failure:
                raise failure
        return [answers[index] for index in range(total)]
