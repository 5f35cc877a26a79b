"""One input's search, ready to run here or on another computer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from .. import analysis
from ..core.result import Settings
from ..formats.records import Imported
from ..recipe import write_results
from ..runtime.errors import Cancelled, InputError
from ..runtime.progress import Progress
from .listing import printable
from .side_files import with_files_renamed
from .summary import Headline

Outcome = Headline | str  # or why it failed


@dataclass(frozen=True)
class Task:
    index: int  # among the batch's entries
    title: str
    imported: Imported
    settings: Settings
    report: bool
    folder: Path


def run_task(
    task: Task, progress: Progress, threads: int | None, locate: Callable[[str], str] = str
) -> Outcome:
    """Search, and write the results. `locate` gives the copy, on this computer, of a file that the settings name."""
    try:
        here = with_files_renamed(task.settings, locate)
        result = analysis.find_motifs(task.imported.sequences, here, progress, threads)
        # The project records the user's own paths, wherever it was made.
        parameters = task.settings.parameters or result.settings.parameters
        result = replace(result, settings=replace(task.settings, parameters=parameters))
        write_results(result, task.folder, task.title, task.imported.notes, task.report, threads)
        return Headline.of_result(result)
    except Cancelled:
        raise
    except Exception as error:  # a fault on one input must not cost the user the rest
        return describe_failure(error)


def run_here(tasks: Iterator[Task], progress: Progress, threads: int | None) -> Iterator[tuple[int, Outcome]]:
    """One after another, each on every thread. `progress` hears of the search under way."""
    return ((task.index, run_task(task, progress, threads)) for task in tasks)


def describe_failure(error: BaseException) -> str:
    """A sentence for the summary's error column."""
    if isinstance(error, InputError):
        return printable(str(error))
    if isinstance(error, MemoryError):
        return "There was not enough memory for it."
    return printable(f"It stopped on an internal error ({type(error).__name__}: {error}).")
