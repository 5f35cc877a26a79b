"""What five random finders cost MotifVoter (section 3.9.4 of Wijaya 2008).

    python benchmarks/random_voters.py SCORER [--suite yeast-sites] [--set NAME=VALUE]...

SCORER is the path of the independent scorer, score.py, which lies beside the evaluation data. A random finder
takes random words of the input as its motifs, and their matches within some mismatches as its sites. The real
members run once a set, and both votes use the same proposals of theirs.
"""

import argparse
import importlib
import multiprocessing
import sys
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np

from motifloom.engine.analysis import find_motifs
from motifloom.engine.core.method import Findings, Search
from motifloom.engine.core.motif import UNIFORM
from motifloom.engine.core.proposals import Proposal
from motifloom.engine.core.result import Settings
from motifloom.engine.core.scanning import Scanner
from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.ensembles.members import FINDER_NAMED, Job, run_members
from motifloom.engine.ensembles.motifvoter import MOTIFVOTER, MotifVoterParameters, combine
from motifloom.engine.methods import METHODS

RANDOM_FINDERS = ((8, 1), (10, 2), (10, 3), (15, 2), (15, 3))  # length, mismatches


def random_proposals(search: Search, length: int, mismatches: int, count: int) -> list[Proposal]:
    sequences, name = search.sequences, f"random ({length}, {mismatches})"
    starts = search.random(name).choice(np.flatnonzero(sequences.clear_run >= length), count)
    proposals = []
    for rank, start in enumerate(starts, 1):
        matches = np.eye(4)[sequences.codes[start : start + length]]
        sites = Scanner(matches, UNIFORM, search.both_strands).sites(sequences, length - mismatches)
        proposals.append(Proposal(name, rank, sites.to_motif(sequences), sites))
    return proposals


def judge(case: object, parameters: MotifVoterParameters) -> list[dict[str, int]]:
    """The first motif's nucleotide counts, without the random finders and with them."""
    names, texts = zip(*case.records, strict=True)
    sequences = SequenceSet.from_strings(texts, names)
    proposals: list[Proposal] = []

    def find(search: Search, _: object) -> Findings:
        if proposals:
            for length, mismatches in RANDOM_FINDERS:
                proposals.extend(random_proposals(search, length, mismatches, parameters.top))
        else:
            jobs = [Job(FINDER_NAMED[name], parameters.top) for name in parameters.members]
            proposals.extend(run_members(search, jobs).proposals)
        return combine(search, proposals, parameters)

    rows = []
    with mock.patch.dict(METHODS, motifvoter=replace(MOTIFVOTER, find=find)):
        for _ in range(2):
            result = find_motifs(sequences, Settings("motifvoter", parameters, case.background), threads=1)
            predicted = [
                (names[sequence], start, end)
                for found in result.motifs[:1]
                for sequence, start, end in zip(
                    found.sites.sequence, found.sites.start, found.sites.end, strict=True
                )
            ]
            rows.append(sys.modules["score"].overlap(case.sites, predicted, case.records))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("scorer", type=Path)
    parser.add_argument("--suite", default="yeast-sites", choices=("yeast-sites", "tompa", "crp"))
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    options = parser.parse_args()
    parameters = MotifVoterParameters.from_text(dict(each.split("=", 1) for each in options.set))
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(options.scorer.parent))
    score = importlib.import_module("score")
    tasks = [(case, parameters) for case in score.stored_cases(score.DATA / options.suite)]
    with multiprocessing.get_context("fork").Pool() as pool:
        outcomes = pool.starmap(judge, tasks, chunksize=1)
    without, with_random = (
        score.correlation(*(sum(row[key] for row in rows) for key in ("TP", "FP", "FN", "TN")))
        for rows in zip(*outcomes, strict=True)
    )
    print(f"nCC {without:.3f}; with five random finders {with_random:.3f} ({with_random / without - 1:+.0%})")


if __name__ == "__main__":
    main()
