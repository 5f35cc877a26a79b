import numpy as np
import pytest

from motifloom.engine.core.motif import Motif, Spacer


def test_consensus_round_trip_and_reverse_complement():
    motif = Motif.from_consensus("ACRYNWG")
    assert motif.to_consensus() == "ACRYNWG"
    assert motif.reverse_complement().to_consensus() == "CWNRYGT"


def test_information_with_and_without_the_small_sample_correction():
    motif = Motif.from_consensus("ARN", sites=4)
    assert motif.to_information() == pytest.approx([2, 1, 0])
    assert motif.to_information(True) == pytest.approx([1.459, 0.459, 0], abs=0.001)


def test_log_odds_use_a_pseudocount_and_ignore_spacers():
    motif = Motif(np.array([[3, 0, 0, 0]] * 3), (Spacer(1, 1, (2.0, 1.0)),))
    assert motif.to_log_odds()[0] == pytest.approx(np.log2([3.25, 0.25, 0.25, 0.25]))
    assert not motif.to_log_odds()[1].any()


def test_cutting_columns_moves_or_drops_spacers():
    motif = Motif(np.ones((10, 4)), (Spacer(4, 2, (2.0, 1.0)),))
    assert motif.columns(1, 9).spacers == (Spacer(3, 2, (2.0, 1.0)),)
    assert motif.columns(0, 5).spacers == ()
