from dataclasses import replace

import numpy as np
import pytest

from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.core.sites import SiteTable
from motifloom.engine.positions.anchors import better_anchor


@pytest.mark.parametrize("place", ["start", "centre", "end", None])
def test_the_anchor_that_fits_is_suggested_and_no_other(place):
    generator = np.random.default_rng(1)
    lengths = generator.integers(200, 900, 300)
    sequences = SequenceSet.from_strings(["A" * length for length in lengths])
    centres = {
        "start": 70,
        "centre": lengths // 2,
        "end": lengths - 70,
        None: generator.integers(50, lengths - 50),
    }
    starts = (centres[place] + generator.normal(0, 12, 300)).astype(int)
    sites = SiteTable.create(np.arange(300), starts, starts + 8)
    better = better_anchor(sites, sequences)
    assert (better and better.anchor) == (None if place == "end" else place)
    assert better_anchor(sites, replace(sequences, anchor=place)) is None
