import numpy as np
from hypothesis import given, strategies

from motifloom.engine.runtime.arrays import largest


@given(strategies.lists(strategies.integers(0, 5)), strategies.integers(0, 12))
def test_the_largest_are_those_of_a_stable_sort(values, count):
    expected = sorted(range(len(values)), key=lambda index: -values[index])[:count]
    assert largest(np.array(values, dtype=float), count).tolist() == expected
