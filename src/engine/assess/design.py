"""What the search may see, and what its motifs are tested on. Settled before any method runs."""

from dataclasses import dataclass

import numpy as np

from ..core.background import Background
from ..core.method import random_generator
from ..core.result import SCAN, Comparison, ControlKind, Settings
from ..core.sequences import SequenceSet
from ..core.wording import counted
from ..runtime.arrays import Flags, Integers
from ..runtime.progress import Progress
from ..runtime.workers import Workers
from .controls import Pool, matched_control, records_like, shuffled_control
from .duplicates import later_copies

HOLD_OUT_FROM = 400  # sequences
_HELD_OUT_SHARE = 0.2
_MOST_HELD_OUT = 4000
# A control for the test: this many sequences for each tested one, within these limits.
_CONTROLS_EACH, _FEWEST_CONTROLS, _MOST_CONTROLS, _MOST_CONTROL_BASES = 10, 2000, 8000, 2_400_000
_MOST_DRAWN_BASES = 8_000_000
_GC_GAP = 0.06  # between the input and its control, beyond which they are not comparable


@dataclass(frozen=True, eq=False)
class Design:
    """The sequences, the control and the background of one run."""

    sequences: SequenceSet  # the whole input
    copied: Flags  # its positions that nearly repeat an earlier stretch
    searched: SequenceSet
    searched_indices: Integers  # of each searched sequence in the whole input
    searched_control: SequenceSet | None  # None where the control is shuffles
    background: Background
    comparison: Comparison
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def describe_control(name: str | None) -> str:
    """What the input is compared with, to follow the words "Compared with"."""
    return f"{name}, matched for length and GC" if name else "shuffled copies of the input"


def drawn_name(background_name: str) -> str:
    """Of a control that is drawn from a background's Markov chain."""
    return f"random DNA modelled on {background_name[:1].lower()}{background_name[1:]}"


def design_experiment(
    sequences: SequenceSet,
    settings: Settings,
    background: Background | None,
    pool: Pool | None,
    progress: Progress,
    workers: Workers | None = None,
) -> Design:
    """Without a background, one is learned from the input. Without a pool, the control is made up.

    A scan has no search to hide from, and a method run as published sees everything, so neither holds any out.
    """
    random, is_search = random_generator(settings.seed, "design"), settings.method != SCAN
    copied = later_copies(sequences, settings.both_strands, progress, workers)
    unique, indices, notes = _counted_once(sequences, copied)
    searched = tested = unique
    if settings.as_published:
        searched, indices = sequences, np.arange(len(sequences))
    if is_held_out := is_search and not settings.as_published and len(unique) >= HOLD_OUT_FROM:
        order = random.permutation(len(unique))
        cut = min(round(_HELD_OUT_SHARE * len(unique)), _MOST_HELD_OUT)
        tested, searched = unique.subset(np.sort(order[:cut])), unique.subset(np.sort(order[cut:]))
        indices = indices[np.sort(order[cut:])]
    progress.check()

    for_test = _controls_wanted(tested)
    count = for_test + (min(len(searched), _MOST_CONTROLS) if is_held_out else 0)
    kind: ControlKind = "real" if pool else "drawn" if background else "shuffled"
    if background and not pool:
        pool = _drawn_pool(background, 2 * count * unique.total_length // len(unique), random)
    searched_control, warnings = None, []
    if pool:
        matched = matched_control(unique, records_like(sequences, pool.sequences, random), count, random)
        searched_control = tested_control = matched
        if is_held_out and len(matched) > 1:
            cut = int(np.clip(len(matched) * for_test // count, 1, len(matched) - 1))
            tested_control, searched_control = map(matched.subset, np.split(np.arange(len(matched)), [cut]))
        warnings = _mismatches(unique, pool, matched)
        if not background and not warnings and pool.sequences.known_length > searched.known_length:
            background = Background.from_reference(pool.name, pool.sequences)
    else:
        tested_control = shuffled_control(tested, random)

    background = background or Background.from_input(searched)
    warnings += [
        f"These sequences were picked for having a site of {name}, so the verdict on that motif, or on one like it, "
        "means nothing here."
        for name in sequences.chosen_for
    ]
    description = describe_control(pool and pool.name)
    return Design(
        sequences,
        copied,
        searched,
        indices,
        searched_control,
        background.symmetric() if settings.both_strands else background,
        Comparison(tested, tested_control, description, is_held_out or not is_search, kind),
        tuple(notes),
        (*(sequences.origin.warnings if sequences.origin else ()), *warnings),
    )


def _controls_wanted(tested: SequenceSet) -> int:
    by_count = min(max(_CONTROLS_EACH * len(tested), _FEWEST_CONTROLS), _MOST_CONTROLS)
    by_bases = _MOST_CONTROL_BASES * len(tested) // max(1, tested.total_length)
    return max(min(len(tested), _MOST_CONTROLS), min(by_count, by_bases))


def _counted_once(sequences: SequenceSet, copied: Flags) -> tuple[SequenceSet, Integers, list[str]]:
    """The sequences with later copies masked, less those that are empty or little but a copy; and their indices."""
    copied_bases = np.bincount(sequences.sequence_at(np.flatnonzero(copied)), minlength=len(sequences))
    kept = np.flatnonzero(copied_bases < 0.9 * sequences.lengths)
    if not len(kept):  # the input is one long repeat
        return sequences, np.arange(len(sequences)), []
    unique = sequences.masked(copied) if copied_bases.any() else sequences
    notes = []
    if affected := int(np.count_nonzero(copied_bases > 0.1 * sequences.lengths)):
        notes.append(
            f"Parts of {counted(affected, 'sequence')} nearly repeat another part of the input. "
            "They count once as evidence, and sites are shown in every copy."
        )
    return unique if len(kept) == len(unique) else unique.subset(kept), kept, notes


def _drawn_pool(background: Background, bases: int, random: np.random.Generator) -> Pool:
    codes = background.sample(min(bases, _MOST_DRAWN_BASES), random)
    name = drawn_name(background.name)
    return Pool(name, SequenceSet(codes, np.array([0, len(codes)]), (name,)))


def _mismatches(sequences: SequenceSet, source: Pool, matched: SequenceSet) -> list[str]:
    name, pool, is_users = source
    warnings = []
    if abs(sequences.gc_content - matched.gc_content) > _GC_GAP:
        warnings.append(
            f"The input is {sequences.gc_content:.0%} GC and the control ({name}) is {pool.gc_content:.0%} GC, too "
            "far apart to match. Base composition alone will tell them apart; compare with shuffles instead."
        )
    typical, control_typical = np.median(sequences.lengths), np.median(pool.lengths)
    if is_users and not 1 / 3 <= control_typical / typical <= 3:
        warnings.append(
            f"The input's sequences are typically {typical:,.0f} bases long and the control's {control_typical:,.0f}, "
            "so they may be different kinds of DNA. The control was cut to the input's lengths."
        )
    if is_users and pool.known_length < min(sequences.known_length / 2, 100_000):
        warnings.append(
            f"The control has only {pool.known_length:,} bases against the input's {sequences.known_length:,}, "
            "so a real motif may fall short of Significant."
        )
    return warnings
