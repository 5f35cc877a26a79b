from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, strategies

from motifloom.engine.assess import enrichment
from motifloom.engine.assess.enrichment import log10_p_against_control, log10_p_of_enrichment
from motifloom.engine.core.motif import UNIFORM, Motif
from motifloom.engine.core.result import Comparison
from motifloom.engine.core.scanning import Scanner
from support import planted


def test_enrichment_p_values_are_honest():
    rng = np.random.default_rng(0)
    log10_p = np.array(
        [log10_p_of_enrichment(rng.normal(size=100), rng.normal(size=500)) for _ in range(300)]
    )
    assert np.mean(log10_p < np.log10(0.05)) <= 0.05
    assert log10_p_of_enrichment(rng.normal(1, size=100), rng.normal(size=500)) < -8


@given(strategies.integers(0, 1000))
def test_a_site_is_rescored_with_the_other_sequences_counts(seed):
    sequences, _ = planted("TGASTCAYGN", 8, 40, seed=seed)
    sites = Scanner.from_motif(Motif.from_consensus("TGASTCAYGN")).best_sites(sequences)
    motif = sites.to_motif(sequences)
    rescored = enrichment._left_out(replace(sites, score=np.zeros(8)), sites, motif, sequences, UNIFORM)
    columns = np.arange(motif.width)
    for bases, change in zip(sites.bases(sequences, motif.width, ()), rescored.score, strict=True):
        full = motif.counts + UNIFORM
        others, best = full - np.eye(4)[bases], full.argmax(axis=1)
        with_own, without = (np.log2(c[columns, bases] / c[columns, best]).sum() for c in (full, others))
        assert change == pytest.approx(min(0, without - with_own), abs=1e-4)


def test_a_matrix_made_of_unrelated_windows_is_enriched_only_if_it_may_score_its_own_sites():
    sequences, control = planted("N", 12, 60)[0], planted("N", 500, 60, seed=1)[0]
    motif = (
        Scanner.from_motif(Motif.from_consensus("ACGTTGCATGCAACTGTCAG"))
        .best_sites(sequences)
        .to_motif(sequences)
    )
    scanner = Scanner.from_motif(motif)
    threshold = float(scanner.best_scores(sequences).min())
    naive, left_out = (
        log10_p_against_control(
            motif, scanner, threshold, Comparison(sequences, control, "", is_held_out, "real")
        )
        for is_held_out in (True, False)
    )
    assert naive < -5
    assert left_out > -2
