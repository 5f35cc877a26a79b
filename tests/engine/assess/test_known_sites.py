import math

import numpy as np
import pytest
from hypothesis import given, settings, strategies

from motifloom.engine.assess.known_sites import agreement
from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.core.sites import SiteTable

SEQUENCES = SequenceSet.from_strings(["A" * 40] * 3)
SITES = strategies.lists(
    strategies.tuples(strategies.integers(0, 2), strategies.integers(0, 39), strategies.integers(1, 16)).map(
        lambda site: (site[0], site[1], min(40, site[1] + site[2]))
    ),
    max_size=8,
)


def table(sites):
    return SiteTable.create(*np.reshape(sites, (-1, 3)).T)


def bases(*sites):
    return {(sequence, base) for sequence, start, end in sites for base in range(start, end)}


def ratio(part, whole):
    return part / whole if whole else math.nan


@settings(deadline=None)
@given(SITES, SITES)
def test_the_measures_agree_with_set_arithmetic(predicted, known):
    def hits(ours, theirs):
        return len(bases(ours) & bases(theirs)) >= len(bases(theirs)) / 4

    ours, theirs = bases(*predicted), bases(*known)
    tp, fp, fn, tn = len(ours & theirs), len(ours - theirs), len(theirs - ours), 120 - len(ours | theirs)
    found = sum(any(hits(site, other) for site in predicted) for other in known)
    false = sum(not any(hits(site, other) for other in known) for site in predicted)
    sensitivity, precision = ratio(found, len(known)), ratio(found, found + false)
    expected = (
        ratio(tp, tp + fn),
        ratio(tp, tp + fp),
        ratio(tn, tn + fp),
        ratio(tp, tp + fn + fp),
        ratio(tp * tn - fn * fp, math.sqrt((tp + fn) * (tn + fp) * (tp + fp) * (tn + fn))),
        sensitivity,
        precision,
        (sensitivity + precision) / 2,
        ratio(2 * found, 2 * found + false + len(known) - found),
    )
    assert agreement(table(predicted), table(known), SEQUENCES) == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(("start", "sensitivity"), [(9, 1), (10, 0)])
def test_a_quarter_of_the_known_site_is_a_hit(start, sensitivity):
    assert agreement(table([(0, start, 30)]), table([(0, 0, 12)]), SEQUENCES).site_sensitivity == sensitivity
