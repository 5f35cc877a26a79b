"""The prior over where the sites are, and each candidate site's posterior under it.

A share of the sequences are targets. A target has a Poisson number of sites, but at least one, placed
uniformly. The share and the Poisson rate come from a grid, which spans one site in every sequence, at most
one, and any number.
"""

import math
from typing import NamedTuple

import numpy as np

from ..runtime.arrays import Floats, Integers
from ..runtime.kernels import kernel

SHARES = np.array([0.005, 0.02, 0.06, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9, 0.999])
RATES = np.array([1e-40, 0.8, 2.2])  # the first rules out a second site
_SHARE_PRIOR = np.array([0.003, 0.007, 0.01, 0.02, 0.05, 0.09, 0.14, 0.2, 0.24, 0.24])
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
    owners, groups, group_count = hits.owners.view(np.uint64), hits.groups.view(np.uint64), 0
    for group in hits.groups:
        group_count = max(group_count, group + 1)
    group_ratios, group_owners = np.zeros(group_count), np.zeros(group_count, dtype=np.uint64)
    for hit in range(len(ratios)):
        group_ratios[groups[hit]] += ratios[hit]
        group_owners[groups[hit]] = owners[hit]
    for group in range(group_count):
        group_ratios[group] /= windows[group_owners[group]]

    # For each rate and sequence, the sum over all non-empty choices of groups, capped far beyond any doubt.
    choices, totals = np.zeros((len(RATES), len(windows))), np.empty(len(SHARES))
    best, best_rate, best_share = -np.inf, 0, 0
    for rate in range(len(RATES)):
        if prior[rate, -1] == 0:
            continue
        sums, excess = choices[rate], 0.0
        for group in range(group_count):
            owner, odds = group_owners[group], RATES[rate] * group_ratios[group]
            sums[owner] += odds * (1 + sums[owner])
            if sums[owner] > 1e30:
                excess += math.log(sums[owner] / 1e30)
                sums[owner] = 1e30
        _weigh_shares(sums, windows, math.expm1(RATES[rate]), totals)
        for share in range(len(SHARES)):
            total = excess + totals[share] + math.log(prior[rate, share])  # minus infinity if ruled out
            if total > best:
                best, best_rate, best_share = total, rate, share

    weight, sums = SHARES[best_share] / math.expm1(RATES[best_rate]), choices[best_rate]
    for owner in range(len(sums)):
        factor = weight * (1 + sums[owner]) / (1 - SHARES[best_share] + weight * sums[owner])
        sums[owner] = RATES[best_rate] * factor / windows[owner]
    for hit in range(len(ratios)):
        posterior[hit] = ratios[hit] / (1 + RATES[best_rate] * group_ratios[groups[hit]]) * sums[owners[hit]]
    return best


@kernel
def _weigh_shares(sums: Floats, windows: Floats, normaliser: float, totals: Floats) -> None:
    """For each share, the log likelihood ratio of all the sequences. Products spare nearly every logarithm."""
    products, weights = np.ones(len(SHARES)), np.empty(len(SHARES))
    for share in range(len(SHARES)):
        totals[share], weights[share] = 0, SHARES[share] / normaliser
    for owner in range(len(windows)):
        if windows[owner] > 0:
            is_extreme, choices = False, sums[owner]
            for share in range(len(SHARES)):
                products[share] *= 1 - SHARES[share] + weights[share] * choices
                is_extreme |= (products[share] < 1e-200) | (products[share] > 1e200)
            if is_extreme:
                for share in range(len(SHARES)):
                    totals[share], products[share] = totals[share] + math.log(products[share]), 1
    for share in range(len(SHARES)):
        totals[share] += math.log(products[share])
