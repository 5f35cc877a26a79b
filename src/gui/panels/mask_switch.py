"""The switch that hides lower-case bases from searches."""

from PySide6.QtWidgets import QCheckBox

from ..jobs import JobRunner, Kind
from ..labels import plain_tooltip
from ..state import State

_HELP = "Genomes often mark repeats in lower case. Masked bases count as N, so no site lies on them."
_FIXED = "These sequences were saved masked. Load the original file to search all of their bases."


class MaskSwitch(QCheckBox):
    """Shown only for sequences that have lower case."""

    def __init__(self, state: State, jobs: JobRunner) -> None:
        super().__init__("Mask lower-case bases")
        self._state = state
        self._jobs = jobs
        self.hide()
        state.dataset_changed.connect(self._follow)
        jobs.changed.connect(self._follow)

    def _follow(self) -> None:
        dataset = self._state.dataset
        self.setVisible(dataset is not None and dataset.sequences.lower_case is not None)
        if dataset:
            is_fixed = dataset.is_masked and dataset.unmasked is None
            self.setChecked(dataset.is_masked)
            self.setEnabled(not is_fixed and not self._jobs.is_busy(Kind.READING, Kind.SEARCH))
            self.setToolTip(plain_tooltip(_FIXED if is_fixed else _HELP))
