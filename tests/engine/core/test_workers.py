import pytest

from motifloom.engine.core.errors import Cancelled
from motifloom.engine.core.progress import Progress
from motifloom.engine.core.workers import Workers


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_nested_maps_finish_in_order(threads):
    progress = Progress()
    with Workers(threads) as workers:
        table = workers.map(
            lambda row: workers.map(lambda column: row * column, range(6), progress), range(6), progress
        )
    assert table == [[row * column for column in range(6)] for row in range(6)]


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
