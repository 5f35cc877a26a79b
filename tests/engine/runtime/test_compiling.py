import os
import subprocess
import sys

import pytest

import list_kernels
from motifloom.engine.runtime import compiling
from motifloom.engine.runtime.compiling import ListedKernel, listed_kernels, run_helpers
from motifloom.engine.runtime.errors import Cancelled
from motifloom.engine.runtime.processors import Processor, common_processors, nearest_common
from motifloom.engine.runtime.progress import Progress
from motifloom.engine.runtime.signatures import read_signature, signature_text

TWO = [each for each in listed_kernels() if each.name.endswith((":_clear_run", ":_gather"))]
USE = """
import sys
import numpy as np
from motifloom.engine.core.sequences import SequenceSet
runs = SequenceSet.from_strings(["ACGNT", "GG"]).subset(np.array([1, 0])).clear_run
print(runs[runs > 0].tolist(), "compiled" if "numba.np.arraymath" in sys.modules else "loaded")
"""


@pytest.mark.parametrize("task", ["auto", "peaks", "enrich", "scan", "views", "em"])
def test_the_list_has_every_kernel_that_a_task_calls(task):
    called = set().union(*map(list_kernels.kernels_called, list_kernels.TASKS[task]))
    listed = {(each.name, each.signature) for each in listed_kernels() if task in each.tasks}
    assert called and called <= listed, "run packaging/list_kernels.py"


def test_signatures_read_back():
    for each in listed_kernels():
        assert signature_text(read_signature(each.signature)) == each.signature


def test_helpers_compile_kernels_that_another_process_loads(tmp_path):
    places, fractions = {"NUMBA_CACHE_DIR": str(tmp_path), "MOTIFLOOM_CACHE": str(tmp_path)}, []
    assert run_helpers(TWO, Progress(lambda fraction, _: fractions.append(fraction)), 2, places) == 2
    assert fractions == sorted(fractions) and fractions[0] > 0
    answer = subprocess.check_output([sys.executable, "-c", USE], env=os.environ | places, text=True)
    assert answer.strip() == "[2, 1, 3, 2, 1, 1] loaded"


def test_helpers_that_fail_or_cannot_start_stop_nothing(monkeypatch):
    assert run_helpers([ListedKernel("no_such_module:kernel", "int64", ())], Progress()) == 0
    monkeypatch.setattr(sys, "executable", "no-such-python")
    assert run_helpers(TWO, Progress()) == 0


def test_cancelling_ends_the_helpers(monkeypatch, tmp_path):
    started, start = [], compiling._start_helper
    monkeypatch.setattr(compiling, "_start_helper", lambda how: started.append(start(how)) or started[-1])
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(Cancelled):
        run_helpers(listed_kernels(), progress, 2, {"NUMBA_CACHE_DIR": str(tmp_path)})
    assert len(started) == 2 and all(helper.poll() is not None for helper in started)


def test_a_processor_gets_the_best_common_code_that_it_can_run():
    v3, v2 = common_processors("x86_64")
    assert nearest_common(Processor("x86_64", "new", v3.features | {"avx512f"})) == v3
    assert nearest_common(Processor("x86_64", "virtual", v3.features - {"fma"})) == v2
    assert nearest_common(Processor("x86_64", "old", frozenset({"sse3"}))) is None
    assert nearest_common(Processor("aarch64", "apple-m1", frozenset())).name == "generic"
