import threading

import pytest

from motifloom.engine.runtime.errors import Cancelled
from motifloom.engine.runtime.progress import Progress
from motifloom.engine.runtime.workers import Workers


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_nested_maps_finish_in_order(threads):
    progress = Progress()
    with Workers(threads) as workers:
        table = workers.map(
            lambda row: workers.map(lambda column: row * column, range(6), progress), range(6), progress
        )
    assert table == [[row * column for column in range(6)] for row in range(6)]


def test_a_caller_with_nothing_left_helps_with_a_nested_map():
    progress, caller = Progress(), threading.current_thread()
    both_started, both_inside = threading.Barrier(2, timeout=30), threading.Barrier(2, timeout=30)

    def task(_):
        both_started.wait()
        if threading.current_thread() is not caller:
            return workers.map(lambda _: both_inside.wait(), range(2), progress)
        return []

    with Workers(2) as workers:
        assert sorted(sum(workers.map(task, range(2), progress), [])) == [0, 1]  # noqa: RUF017
    assert not [thread for thread in threading.enumerate() if thread.name == "motifloom"]


def test_a_failing_task_fails_the_map():
    with Workers(3) as workers, pytest.raises(ZeroDivisionError):
        workers.map(lambda number: 1 / number, range(-20, 20), Progress())


def test_cancelling_leaves_the_remaining_tasks_undone():
    progress, done = Progress(), []

    def task(number):
        done.append(number)
        progress.cancel()

    with Workers(2) as workers, pytest.raises(Cancelled):
        workers.map(task, range(100), progress.part(0, 0.5))
    assert len(done) <= 2


def test_parts_report_on_the_scale_of_the_whole():
    reports = []
    Progress(lambda *report: reports.append(report)).part(0.5, 1).part(0, 0.5).report(0.5, "x")
    assert reports == [(0.625, "x")]


def test_an_interrupt_stops_the_nested_maps_of_other_threads():
    progress, caller, done = Progress(), threading.current_thread(), []
    both_started = threading.Barrier(2, timeout=30)

    def task(_):
        both_started.wait()
        if threading.current_thread() is caller:
            raise KeyboardInterrupt
        workers.map(done.append, range(500_000), progress)

    with Workers(2) as workers, pytest.raises(KeyboardInterrupt):
        workers.map(task, range(2), progress)
    assert len(done) < 500_000
