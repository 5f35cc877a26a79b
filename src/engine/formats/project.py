"""What a project holds: sets of sequences, their runs, and the selection."""

from dataclasses import dataclass

from ..core.alphabet import UNKNOWN
from ..core.result import Result
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from .bed import KnownSites


@dataclass(frozen=True, eq=False)
class SavedRun:
    result: Result  # with the user's thresholds and edits
    found_thresholds: tuple[float, ...]  # those that the search chose
    place: int = 0  # in the list of every dataset's runs


@dataclass(frozen=True, eq=False)
class SavedDataset:
    title: str
    sequences: SequenceSet
    notes: tuple[str, ...] = ()
    background: str | None = None  # the one to search it with, where that is known
    known_sites: KnownSites | None = None
    runs: tuple[SavedRun, ...] = ()


@dataclass(frozen=True, eq=False)
class Project:
    datasets: tuple[SavedDataset, ...]
    selected: tuple[int, int | None, int | None] = (0, 0, 0)  # the dataset, its run, and that run's motif
    selected_site: int | None = None  # a row of that motif's sites

    @classmethod
    def of_result(cls, result: Result, title: str, notes: tuple[str, ...] = ()) -> "Project":
        run = SavedRun(result, tuple(found.threshold for found in result.motifs))
        return cls(
            (SavedDataset(title, result.sequences, notes, runs=(run,)),), (0, 0, 0 if result.motifs else None)
        )


def check_indices(project: Project) -> None:
    """Raises unless all are in range. The kernels trust them, so a damaged file must not get that far."""
    for dataset in project.datasets:
        _check_sites(dataset.sequences, [dataset.known_sites.sites] if dataset.known_sites else [])
        for result in (run.result for run in dataset.runs):
            tables = [table for found in result.motifs for table in (found.sites, found.sites_anywhere)]
            tables += [each.sites for each in (result.ballot.proposals if result.ballot else ())]
            _check_sites(result.sequences, tables)
            _check_sites(result.comparison.tested, [])
            _check_sites(result.comparison.control, [])
    dataset_index, run_index, motif_index = project.selected
    runs = project.datasets[dataset_index].runs
    if run_index is None:
        return
    motifs = runs[run_index].result.motifs
    if motif_index is not None:
        rows = range(len(motifs[motif_index].sites))
        if project.selected_site is not None and project.selected_site not in rows:
            raise ValueError("the selection is out of range")


def _check_sites(sequences: SequenceSet, tables: list[SiteTable]) -> None:
    if sequences.codes.max(initial=0) > UNKNOWN or sequences.offsets[0] != 0 or (sequences.lengths < 0).any():
        raise ValueError("the sequences are out of range")
    for sites in tables:
        starts_inside = (sites.sequence >= 0) & (sites.start >= 0) & (sites.start < sites.end)
        if not (starts_inside & (sites.end <= sequences.lengths[sites.sequence])).all():
            raise ValueError("the sites are out of range")
