import numpy as np
import pytest
from hypothesis import given, strategies

from motifloom.engine.core.alphabet import encode
from motifloom.engine.evidence import Fitter, Profile
from motifloom.engine.evidence.columns import Columns
from motifloom.engine.evidence.em_run import SiteModel, find_candidates, run_em
from motifloom.engine.evidence.em_steps import iterate_em, read_hit_windows
from motifloom.engine.evidence.hits import likely_hits
from motifloom.engine.evidence.occupancy import grid_prior
from support import planted, search_of

WORD, MARGIN, GAPS = "TGACNTCA", 4, np.array([0])


@given(strategies.integers(0, 1000), strategies.booleans())
def test_a_round_equals_its_steps_in_numpy(seed, palindrome):
    sequences = planted(WORD, 8, 50, copies=6, seed=seed)[0]
    strands, profile = Fitter(search_of(sequences)).strands, Profile.from_word(encode(WORD))
    frequencies, prior = np.array([0.3, 0.2, 0.2, 0.3]), grid_prior(False, False)
    model = SiteModel(np.full(8, 50.0), frequencies, prior, True, 70, 10_000)
    shape = (profile.probabilities, profile.conserved, palindrome, 0, GAPS)

    hits = find_candidates(strands, model, *shape, np.full(400, -1, dtype=np.int32))
    conserved = profile.conserved[:, None]
    weights = np.rint(100 * np.log(conserved * profile.probabilities / frequencies + 1 - conserved))
    starts = np.flatnonzero(strands.clear_run[: 400 if palindrome else 800] >= 8)
    assert sorted(hits.positions) == [
        s for s in starts if weights[range(8), strands.codes[s : s + 8]].sum() >= 70
    ]

    run = run_em(strands, model, hits, *shape, np.array([10.0]), MARGIN, 3)
    pseudocounts = np.pad(100 * profile.probabilities, ((MARGIN, MARGIN), (0, 0)), constant_values=1)
    columns = Columns(
        np.zeros((16, 4)), np.zeros(16), pseudocounts, np.pad(profile.conserved, MARGIN), np.zeros(16)
    )
    fixed = (
        read_hit_windows(strands, hits, 16, MARGIN, MARGIN, GAPS),
        hits,
        np.full(8, 43.0 * (2 - palindrome)),
        prior,
    )
    changing = (columns, np.array([10.0]), posterior := np.zeros(len(hits.positions)))
    iterate_em(*fixed, palindrome, 3, 0.5, *changing)
    assert run.evidence == pytest.approx(iterate_em(*fixed, palindrome, 2, 0.0, *changing))

    for edges, least in zip(run.edges, (0.16, 0.5, 0.99), strict=True):
        inside = np.flatnonzero(columns.inside >= least)
        assert edges.tolist() == ([inside[0], inside[-1] + 1] if len(inside) else [0, 0])
    kept = slice(*run.edges[1])
    padded, conserved = (columns.counts + columns.pseudocounts)[kept], columns.conserved[kept, None]
    assert run.probabilities == pytest.approx(padded / padded.sum(axis=1, keepdims=True))
    blend = conserved * run.probabilities + (1 - conserved) / 4
    assert run.bits == pytest.approx((blend * np.log2(4 * blend)).sum())

    iterate_em(*fixed, palindrome, 1, 1.0, *changing)
    likely, chances = likely_hits(hits.groups, posterior)
    assert np.array_equal(run.sites, np.array(hits)[:, likely])
    assert run.posterior == pytest.approx(chances)
    assert run.largest_share == pytest.approx(np.bincount(hits.owners, posterior).max() / posterior.sum())
