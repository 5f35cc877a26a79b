"""The window's state as a project, and back."""

from dataclasses import replace
from pathlib import Path

from ...engine import analysis
from ...engine.formats.project import Project, SavedDataset, SavedRun
from ...engine.formats.reading import ProjectFile
from ...engine.sources.bundled import SPECIES
from ...engine.sources.kept_files import with_files_restored
from ..state import Dataset, Run, State, prepared

_LOGO_SWITCHES = ("probabilities", "reverse_complement", "small_sample_correction")


def project_of(state: State) -> Project:
    """Its parts never change, so another thread can write it while the user goes on."""
    assert state.dataset
    datasets = state.datasets
    runs = {dataset: [run for run in state.runs if run.dataset is dataset] for dataset in datasets}
    saved = tuple(
        SavedDataset(
            dataset.title,
            dataset.sequences,
            dataset.notes,
            dataset.background,
            state.known_sites_of(dataset),
            tuple(_saved(run, state.runs.index(run)) for run in runs[dataset]),
        )
        for dataset in datasets
    )
    switches = tuple(name for name in _LOGO_SWITCHES if getattr(state.logo_style, name))
    run_index = runs[state.dataset].index(state.run) if state.run else None
    return Project(
        saved, (datasets.index(state.dataset), run_index, state.motif_index), state.site_index, switches
    )


def read_project(file: ProjectFile) -> Project:
    """For a job's thread. It also does what would be slow in `restore`."""
    project = with_files_restored(analysis.open_project(file))
    for saved in project.datasets:
        Dataset(saved.title, saved.sequences).prepared()  # the caches stay with the sequences
        for run in saved.runs:
            prepared(run.result)
    return project


def restore(state: State, project: Project) -> None:
    datasets = [
        Dataset(saved.title, saved.sequences, saved.notes, _if_present(saved.background))
        for saved in project.datasets
    ]
    pairs = list(zip(datasets, project.datasets, strict=True))
    runs = [[_run(dataset, each) for each in saved.runs] for dataset, saved in pairs]
    places = {
        run: each.place
        for group, saved in zip(runs, project.datasets, strict=True)
        for run, each in zip(group, saved.runs, strict=True)
    }
    dataset_index, run_index, motif_index = project.selected
    state.set_logo_style(
        replace(state.logo_style, **{name: name in project.logo_switches for name in _LOGO_SWITCHES})
    )
    state.replace_all(
        sorted(places, key=places.__getitem__),
        {dataset: saved.known_sites for dataset, saved in pairs if saved.known_sites},
        datasets[dataset_index],
        None if run_index is None else runs[dataset_index][run_index],
    )
    if state.run and motif_index is not None:
        state.select_motif(motif_index)
        state.select_site(project.selected_site)


class Revision:
    """Equal to another while nothing that a project holds has changed, bar the selection and the zoom."""

    def __init__(self, state: State) -> None:
        self._parts: list[object] = [run.result for run in state.runs]
        for run in state.runs:
            self._parts += [
                run.title,
                run.figures,
                replace(run.arrangement, stretch=None, first_row=0, is_overview=False),
            ]
        for dataset in state.datasets:
            self._parts += [dataset.title, dataset.sequences, state.known_sites_of(dataset)]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Revision) and self._parts == other._parts


def _saved(run: Run, place: int) -> SavedRun:
    return SavedRun(run.result, run.found_thresholds, place, run.title, run.arrangement, run.figures)


def _run(dataset: Dataset, saved: SavedRun) -> Run:
    run = Run(
        dataset, saved.result, saved.title or f"Run {saved.place + 1}", saved.arrangement, saved.figures
    )
    run.found_thresholds = saved.found_thresholds
    return run


def _if_present(background: str | None) -> str | None:
    """A background file may have stayed on another computer."""
    return background if background and (background in SPECIES or Path(background).is_file()) else None
