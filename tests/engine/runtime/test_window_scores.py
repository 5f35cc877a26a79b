import os
import platform
import subprocess
import sys

import numba
import numpy as np
import pytest
from hypothesis import given, strategies
from llvmlite.binding import get_host_cpu_features

from motifloom.engine.core.sequences import SequenceSet, offsets_of
from motifloom.engine.runtime.vectors import CHUNK, sum_lookups
from motifloom.engine.runtime.window_scores import BLOCK, NO_WINDOW, best_windows, windows_above


def plain_scores(sequences, matrix):
    padded = np.append(sequences.codes, [0] * len(matrix)) & 3
    scores = sum(
        row[padded[column:][: sequences.total_length]].astype(int) for column, row in enumerate(matrix)
    )
    return np.where(sequences.clear_run >= len(matrix), scores, NO_WINDOW)


@given(
    strategies.lists(
        strategies.sampled_from([0, 1, 31, 32, 33, 101, 128, BLOCK - 1, BLOCK, BLOCK + 70]),
        min_size=1,
        max_size=6,
    ),
    strategies.integers(1, 100),
    strategies.sampled_from([1, 300]),
    strategies.integers(0, 1000),
)
def test_every_window_scores_as_in_the_plain_version(lengths, width, reach, seed):
    random = np.random.default_rng(seed)
    codes = random.choice(5, sum(lengths), p=[0.249] * 4 + [0.004])
    sequences = SequenceSet(codes, offsets_of(lengths), ("",) * len(lengths))
    matrix = (random.integers(-reach, reach + 1, (width, 4)) * (random.random((width, 1)) < 0.7)).astype(
        np.int16
    )
    scores = plain_scores(sequences, matrix)

    for least in (NO_WINDOW + 1, 0, reach, 40_000):
        hits = windows_above(sequences.codes, sequences.clear_run, matrix, least)
        assert hits.tolist() == [[place, scores[place]] for place in np.flatnonzero(scores >= least)]
    parts = [np.append(part, NO_WINDOW) for part in np.split(scores, sequences.offsets[1:-1])]
    best = best_windows(sequences.codes, sequences.clear_run, sequences.offsets, matrix)
    assert best.tolist() == [
        [start + part.argmax(), part.max()] for start, part in zip(sequences.offsets, parts, strict=False)
    ]


@pytest.mark.parametrize("feature", ["avx2", "ssse3", None])
def test_processors_with_fewer_instructions_agree(feature, tmp_path):
    if feature and not get_host_cpu_features().get(feature):
        pytest.skip(f"this processor has no {feature}")
    older = {
        "NUMBA_CPU_NAME": "generic",
        "NUMBA_CPU_FEATURES": f"+{feature}" if feature else "",
        "NUMBA_CACHE_DIR": str(tmp_path),
    }
    test = f"{__file__}::test_every_window_scores_as_in_the_plain_version"
    ended = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", test],
        env=os.environ | older,
        capture_output=True,
        text=True,
    )
    assert "1 passed" in ended.stdout, ended.stdout


@pytest.mark.skipif(platform.machine().lower() not in ("arm64", "aarch64"), reason="this is no ARM processor")
def test_an_arm_processor_looks_its_tables_up_with_neon():
    summing = sum_lookups.for_numba()

    @numba.njit
    def look_up(pairs, tables, shifts, scores):
        summing(pairs, tables, shifts, 0, scores)

    look_up(
        np.zeros(CHUNK, np.uint8), np.ones((1, 2, 16), np.uint8), np.zeros(1, int), np.zeros(CHUNK, np.int16)
    )
    assert "llvm.aarch64.neon.tbl1" in look_up.inspect_llvm(look_up.signatures[0])
