"""The prior over where the sites are, and each candidate site's posterior under it.

A share of the sequences are targets. A target has a Poisson number of sites, but at least one, placed
uniformly. The share and the Poisson rate come from a grid, which spans one site in every sequence, at most
one, and any number.
"""

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.kernels import kernel

SHARES = np.array([0.02, 0.06, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9, 0.999])
RATES = np.array([1e-40, 0.8, 2.2])  # the first rules out a second site
_SHARE_PRIOR = np.array([0.01, 0.01, 0.02, 0.05, 0.09, 0.14, 0.2, 0.24, 0.24])
_RATE_PRIOR = np.array([0.4, 0.45, 0.15])


class Hits(NamedTuple):
    """Candidate sites. Those of a group overlap, so at most one of them is real."""

    positions: Integers  # of the profile's first column, in the strands
    gaps: Integers  # which of the spacer's lengths
    owners: Integers
    groups: Integers


def grid_prior(one_in_each: bool, at_most_one: bool) -> Floats:
    """(rates, shares): the prior of each cell."""
    prior = np.outer(_RATE_PRIOR, _SHARE_PRIOR)
    if one_in_each:
        prior[:, :-1] = 0
    if at_most_one:
        prior[1:] = 0
    normalised: Floats = prior / prior.sum()
    return normalised


@kernel
def place_sites(hits: Hits, ratios: Floats, windows: Floats, prior: Floats, posterior: Floats) -> float:
    """The log likelihood ratio of the best cell of the grid, times its prior; `posterior` gets each hit's.

    `ratios` are the hits' likelihood ratios, and `windows` counts the places for a site in each sequence.
    """
    owners, groups, group_count = hits.owners, hits.groups, 0
    for group in groups:
        group_count = max(group_count, group + 1)
    group_ratios = np.zeros(group_count)
    group_owners = np.zeros(group_count, dtype=np.int64)
    for hit in range(len(ratios)):
        group_ratios[groups[hit]] += ratios[hit] / windows[owners[hit]]
        group_owners[groups[hit]] = owners[hit]

    # For each rate and sequence, the sum over all non-empty choices of groups, capped far beyond any doubt.
    choices = np.zeros((len(RATES), len(windows)))
    best, best_rate, best_share = -np.inf, 0, 0
    for rate in range(len(RATES)):
        if prior[rate, -1] == 0:
            continue
        sums, excess = choices[rate], 0.0
        for group in range(len(group_ratios)):
            owner, odds = group_owners[group], RATES[rate] * group_ratios[group]
            sums[owner] += odds * (1 + sums[owner])
            if sums[owner] > 1e30:
                excess += math.log(sums[owner] / 1e30)
                sums[owner] = 1e30
        for share in range(len(SHARES)):
            if prior[rate, share] > 0:
                total, product = excess, prior[rate, share]
                weight = SHARES[share] / math.expm1(RATES[rate])
                for owner in range(len(windows)):
                    if windows[owner] > 0:
                        product *= 1 - SHARES[share] + weight * sums[owner]
                        if not 1e-200 < product < 1e200:
                            total, product = total + math.log(product), 1.0
                total += math.log(product)
                if total > best:
                    best, best_rate, best_share = total, rate, share

    weight = SHARES[best_share] / math.expm1(RATES[best_rate])
    for hit in range(len(ratios)):
        choice = choices[best_rate, owners[hit]]
        odds = RATES[best_rate] * ratios[hit] / windows[owners[hit]]
        others = (1 + choice) / (1 + RATES[best_rate] * group_ratios[groups[hit]])
        posterior[hit] = weight * odds * others / (1 - SHARES[best_share] + weight * choice)
    return best
