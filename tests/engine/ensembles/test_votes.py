import numpy as np
import pytest

from motifloom.engine.core.motif import Motif
from motifloom.engine.core.proposals import EnsembleRecord, Proposal
from motifloom.engine.core.result import FoundMotif, Result, Settings
from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.core.sites import SiteTable
from motifloom.engine.ensembles.votes import count_votes

SEQUENCES = SequenceSet.from_strings(["ACGT" * 5] * 6)
MOTIF = Motif.from_consensus("ACGT")


def votes_on(sites, proposals, cluster):
    ensemble = EnsembleRecord((), tuple(proposals), np.eye(len(proposals)), "") if proposals else None
    found = FoundMotif("motif_1", MOTIF, sites, 0, None, cluster)
    return count_votes(
        Result(SEQUENCES, Settings(), (found,), np.full(4, 0.25), None, ensemble=ensemble), found
    )


def random_sites(random, count):
    start = random.integers(0, 20, count)
    end = np.minimum(20, start + random.integers(1, 9, count))
    return SiteTable.create(random.integers(0, len(SEQUENCES), count), start, end)


def rows(sites):
    return list(zip(sites.sequence, sites.start, sites.end, strict=True))


@pytest.mark.parametrize("seed", range(20))
def test_votes_equal_those_of_a_plain_count(seed):
    random = np.random.default_rng(seed)
    sites = random_sites(random, 2 * seed)
    proposals = [
        Proposal(finder, rank, MOTIF, random_sites(random, random.integers(10)))
        for finder in ("em", "gibbs", "words")
        for rank in (1, 2, 3)
    ]
    cluster = tuple(random.permutation(9)[:5].tolist())
    votes = votes_on(sites, proposals, cluster)
    assert votes.voted.shape == (len(sites), len({proposals[index].finder for index in cluster}))
    for site, (sequence, start, end) in enumerate(rows(sites)):
        voters = {
            proposals[index].finder
            for index in cluster
            for other, other_start, other_end in rows(proposals[index].sites)
            if other == sequence and set(range(start, end)) & set(range(other_start, other_end))
        }
        assert (set(votes.voters(site)), votes.counts[site]) == (voters, len(voters))


def test_a_finder_passes_a_site_over_only_if_the_same_run_is_known_to_have_seen_its_sequence():
    proposals = [
        Proposal("em", 1, MOTIF, SiteTable.create([0], [0], [4]), "partition 1"),
        Proposal("em", 2, MOTIF, SiteTable.create([1], [0], [4]), "partition 1"),
        Proposal("em", 1, MOTIF, SiteTable.create([2], [0], [4]), "partition 2"),
    ]
    votes = votes_on(SiteTable.create([0, 1, 2, 3], [0] * 4, [4] * 4), proposals, (0,))
    assert [votes.voters(site) for site in range(4)] == [("em",), (), (), ()]
    assert [votes.passed_over(site) for site in range(4)] == [(), ("em",), (), ()]
    assert [votes.silent(site) for site in range(4)] == [(), (), ("em",), ("em",)]


def test_there_are_no_votes_without_a_ballot_or_a_cluster():
    sites = SiteTable.create([0], [0], [4])
    assert votes_on(sites, [], ()) is None
    assert votes_on(sites, [Proposal("em", 1, MOTIF, sites)], ()) is None
