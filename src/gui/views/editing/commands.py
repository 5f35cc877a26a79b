"""Edits that can be undone. Each takes back only its own change, and leaves later thresholds and ranges be."""

from dataclasses import replace

from PySide6.QtGui import QUndoCommand

from ....engine import editing
from ....engine.core.result import FoundMotif, Result
from ...state import Run, State


class MotifEdit(QUndoCommand):
    """Undoing and redoing are the same step: exchanging what the motif has for what this command holds."""

    def __init__(self, text: str, state: State, run: Run, index: int) -> None:
        super().__init__(text)
        self._state, self._run, self._index = state, run, index

    def redo(self) -> None:
        self._state.replace_sites(self._run, self._exchange(self._run.result))
        if self._state.run is self._run:
            self._state.select_motif(self._index)

    def undo(self) -> None:
        self.redo()

    def _exchange(self, result: Result) -> Result:
        raise NotImplementedError

    def _with_matrix_of(self, result: Result, held: FoundMotif) -> Result:
        current = result.motifs[self._index]
        restored = replace(
            held, id=current.id, matches=current.matches, sites=held.sites_anywhere, unfiltered=None
        )
        return result.with_motif(self._index, restored).with_position_range(
            self._index, current.position_range
        )


class Rename(MotifEdit):
    def __init__(self, state: State, run: Run, index: int, name: str) -> None:
        super().__init__("rename", state, run, index)
        self._name = name

    def _exchange(self, result: Result) -> Result:
        name, self._name = self._name, result.motifs[self._index].id
        return editing.rename(result, self._index, name)


class Flip(MotifEdit):
    def __init__(self, state: State, run: Run, index: int) -> None:
        super().__init__("flip", state, run, index)

    def _exchange(self, result: Result) -> Result:
        return editing.flip(result, self._index)


class Trim(MotifEdit):
    """Scores of different widths do not compare, so each width keeps its own threshold."""

    def __init__(self, state: State, run: Run, index: int, trimmed: FoundMotif, start: int) -> None:
        super().__init__("trim", state, run, index)
        self._held, self._shift, self._reset_threshold = trimmed, -start, trimmed.threshold

    def _exchange(self, result: Result) -> Result:
        current, resets = result.motifs[self._index], list(self._run.found_thresholds)
        matches = tuple(match._replace(offset=match.offset + self._shift) for match in current.matches)
        result = self._with_matrix_of(
            result.with_motif(self._index, replace(current, matches=matches)), self._held
        )
        self._held, self._shift = current, -self._shift
        resets[self._index], self._reset_threshold = self._reset_threshold, resets[self._index]
        self._run.found_thresholds = tuple(resets)
        return result


class ExcludeSite(MotifEdit):
    def __init__(self, state: State, run: Run, index: int, without_it: FoundMotif) -> None:
        super().__init__("exclude site", state, run, index)
        self._held = without_it

    def _exchange(self, result: Result) -> Result:
        current, held = result.motifs[self._index], self._held
        result, self._held = self._with_matrix_of(result, held), current
        if held.threshold == current.threshold:
            return result
        return result.with_threshold(self._index, current.threshold)
