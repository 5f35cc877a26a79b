"""What the search may see, and what its motifs are tested on. Settled before any method runs."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..core.arrays import Flags, Integers
from ..core.background import Background
from ..core.method import random_generator
from ..core.plurals import counted
from ..core.progress import Progress
from ..core.result import SCAN, Comparison, Settings
from ..core.sequences import SequenceSet
from ..core.workers import Workers
from .controls import copies_wanted, matched_control, shuffled_control
from .duplicates import later_copies

HOLD_OUT_FROM = 400  # sequences
_HELD_OUT_SHARE = 0.2
_MOST_HELD_OUT = 2000
_MOST_CONTROL_SEQUENCES = 8000
_MOST_DRAWN_BASES = 8_000_000
_GC_GAP = 0.06  # between the input and its control, beyond which they are not comparable


@dataclass(frozen=True, eq=False)
class Design:
    sequences: SequenceSet  # the whole input
    copied: Flags  # its positions that nearly repeat an earlier stretch
    searched: SequenceSet
    searched_indices: Integers  # of each searched sequence in the whole input
    searched_control: SequenceSet | None  # None where the control is shuffles
    background: Background
    comparison: Comparison
    shuffles: SequenceSet  # of the tested sequences; a motif must beat them whatever the control
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def describe_control(background_name: str | None, control_name: str | None) -> str:
    """What the input is compared with, to follow the words "Compared with"."""
    if control_name or background_name:
        return f"{control_name or background_name}, matched for length and GC"
    return "shuffled copies of the input"


def design_experiment(
    sequences: SequenceSet,
    settings: Settings,
    background: Background | None,
    control: SequenceSet | None,
    progress: Progress,
    workers: Workers | None = None,
) -> Design:
    """Without a background, one is learned from the input.

    Without a search there is nothing to hide from, so every sequence is tested.
    """
    random, is_search = random_generator(settings.seed, "design"), settings.method != SCAN
    copied = later_copies(sequences, settings.both_strands, progress, workers)
    unique, indices, notes = _counted_once(sequences, copied)
    searched = tested = unique
    if is_held_out := is_search and len(unique) >= HOLD_OUT_FROM:
        order = random.permutation(len(unique))
        cut = min(round(_HELD_OUT_SHARE * len(unique)), _MOST_HELD_OUT)
        tested, searched = unique.subset(np.sort(order[:cut])), unique.subset(np.sort(order[cut:]))
        indices = indices[np.sort(order[cut:])]
    progress.check()
    shuffles = shuffled_control(tested, random)

    is_own = background is None
    background = background or Background.from_input(searched)
    control_name = Path(settings.control).name if settings.control else None
    description = describe_control(None if is_own else background.name, control_name)
    searched_control, tested_control, warnings = None, shuffles, []
    if control is not None or not is_own:
        for_test = len(tested) * copies_wanted(tested)
        count = for_test + (min(len(searched), _MOST_CONTROL_SEQUENCES) if is_held_out else 0)
        pool = control or _species_pool(background, 3 * count * unique.total_length // len(unique), random)
        searched_control = tested_control = matched = matched_control(unique, pool, count, random)
        if is_held_out and len(matched) > 1:
            cut = int(np.clip(len(matched) * for_test // count, 1, len(matched) - 1))
            tested_control, searched_control = (
                matched.subset(p) for p in np.split(np.arange(len(matched)), [cut])
            )
        warnings = _mismatches(unique, pool, matched, control_name or background.name, control is not None)

    if is_own and control and not warnings and control.known_length > searched.known_length:
        background = Background.from_reference(str(control_name), control)
    return Design(
        sequences,
        copied,
        searched,
        indices,
        searched_control,
        background.symmetric() if settings.both_strands else background,
        Comparison(tested, tested_control, description, is_held_out or not is_search),
        shuffles,
        tuple(notes),
        tuple(warnings),
    )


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


def _species_pool(background: Background, bases: int, random: np.random.Generator) -> SequenceSet:
    if background.load_reference:
        return background.load_reference()
    codes = background.sample(min(bases, _MOST_DRAWN_BASES), random)
    return SequenceSet(codes, np.array([0, len(codes)]), (background.name,))


def _mismatches(
    sequences: SequenceSet, pool: SequenceSet, matched: SequenceSet, name: str, is_users: bool
) -> list[str]:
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
