"""Rounds of run, cancel and close on the real engine. What is counted is counted after each has ended."""

import gc
import random
import threading
import weakref
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QThread
from PySide6.QtWidgets import QApplication

from batches import write_set, write_sets
from motifloom.engine import analysis
from motifloom.engine.runtime import workers
from motifloom.engine.runtime.progress import Progress
from motifloom.gui import jobs

ROUNDS = 50
PATIENCE_MS = 180_000


class Brake:
    """Holds a run at a chosen one of its checks for cancellation, so the moment is not left to the clock."""

    def __init__(self):
        self.is_holding, self._released = False, threading.Event()
        self._checks_left, self._lock = None, threading.Lock()

    def hold_after(self, checks):
        self._released.clear()
        self.is_holding, self._checks_left = False, checks

    def release(self):
        self._checks_left = None
        self._released.set()

    def pass_by(self):
        with self._lock:
            if self._checks_left is None or threading.current_thread() is threading.main_thread():
                return
            self._checks_left -= 1
            if self._checks_left >= 0:
                return
        self.is_holding = True
        self._released.wait()


@pytest.fixture
def brake(user, monkeypatch):
    brake, check = Brake(), Progress.check
    monkeypatch.setattr(Progress, "check", lambda progress: (brake.pass_by(), check(progress)))
    yield brake
    brake.release()


def system_threads():
    """Only Linux lists them. Qt's own pool, which paints large images, is not a leak: it is bounded."""
    names = []
    for task in Path("/proc/self/task").glob("*/comm"):
        try:
            names.append(task.read_text())
        except OSError:
            continue  # it has just ended
    return sum("pooled" not in name for name in names)


def python_threads():
    return [thread for thread in threading.enumerate() if not thread.name.startswith("Dummy")]


def test_fifty_rounds_of_run_cancel_and_close_leak_nothing(user, brake, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "available_threads", lambda: 3)
    single, folder = write_set(tmp_path / "one.fa"), write_sets(tmp_path / "sets", "a.fa", "b.fa")
    chance, made, interrupted = random.Random(1), weakref.WeakSet(), 0
    start = jobs.Job.start
    monkeypatch.setattr(jobs.Job, "start", lambda job: (made.add(job), start(job)))

    def run_then(button, act, number):
        """The act comes at once, at an early or a late check, or after the end."""
        window = user.window
        moment = (None, chance.randrange(8), chance.randrange(8, 80), chance.randrange(8), 10**9)[number % 5]
        if moment is not None:
            brake.hold_after(moment)
        user.click(button)
        if moment is not None:
            user.qtbot.waitUntil(lambda: brake.is_holding or window.jobs.is_idle, timeout=PATIENCE_MS)
        was_running = not window.jobs.is_idle
        if chance.random() < 0.5:
            brake.release()  # then the act races with the run
        act()
        brake.release()
        return was_running

    def play(number):
        window = user.window
        made.add(window)
        window.recovery.start()
        method = analysis.METHODS[chance.choice(["auto", "em", "words", "gibbs"])].label
        if number % 7 == 3:
            user.drop_files(folder)
            user.type_into(window.batch.form.out.field, str(tmp_path / str(number)))
            user.pick(window.batch.form.search.method, method)
            run, cancel = window.batch.run_button, window.batch.cancel_button
            made.add(window.batch)
        else:
            user.drop_files(single)
            user.pick(window.sidebar.search.method, method)
            run, cancel = window.sidebar.find_button, window.status.cancel_button

        def close():
            if not window.close():
                user.click(
                    next(button for button in user.dialog().buttons() if button.text() == "Don’t save")
                )
                user.qtbot.waitUntil(lambda: not window.isVisible())

        cancelled = run_then(run, lambda: cancel.isVisible() and user.click(cancel), number)
        user.qtbot.waitUntil(run.isEnabled, timeout=PATIENCE_MS)
        closed = run_then(run, close, number // 5)
        assert not window.banner.isVisibleTo(window), window.banner.message.text()
        assert not [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
        assert window.jobs.shut_down(PATIENCE_MS)
        user.wait()
        assert not [thread for thread in window.findChildren(QThread) if thread.isRunning()]
        user.windows.remove(window)
        window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        user.window = user.launch()
        return cancelled + closed

    play(4)  # a whole search, so that every library has started what it keeps for good
    before = python_threads(), system_threads(), len(QApplication.allWidgets())
    for number in range(ROUNDS):
        interrupted += play(number)
        assert python_threads() == before[0]
    assert interrupted >= ROUNDS
    user.qtbot.waitUntil(lambda: system_threads() <= before[1])
    gc.collect()
    assert list(made) == []
    assert len(QApplication.allWidgets()) <= before[2]
    assert not list(tmp_path.glob("data/recovery/*"))
