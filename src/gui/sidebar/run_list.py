"""The runs so far, newest first, to switch between."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from ...engine.core.wording import counted
from ...engine.methods import method_label
from ..state import Run, State
from ..widgets.labels import plain_tooltip


class RunList(QListWidget):
    settings_recalled = Signal(object)  # those of the run that the user picked

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.setObjectName("runs")
        self.setAccessibleName("Runs")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.itemSelectionChanged.connect(self._pick)
        state.run_added.connect(self._list_runs)
        state.titles_changed.connect(self._list_runs)
        state.runs_replaced.connect(self._list_runs)
        state.run_changed.connect(self._follow)

    def _list_runs(self) -> None:
        with QSignalBlocker(self):
            self.clear()
            for run in self._state.runs:
                method, found = (
                    method_label(run.result.settings.method),
                    counted(len(run.result.motifs), "motif"),
                )
                item = QListWidgetItem(f"{run.title} · {method} · {found}\n{run.dataset.title}")
                item.setToolTip(plain_tooltip(_describe(run)))
                self.insertItem(0, item)
        self._follow()

    def _follow(self) -> None:
        run = self._state.run
        with QSignalBlocker(self):
            self.setCurrentRow(self._state.runs[::-1].index(run) if run in self._state.runs and run else -1)

    def _pick(self) -> None:
        for item in self.selectedItems():
            run = self._state.runs[-1 - self.row(item)]
            self._state.select_run(run)
            self.settings_recalled.emit(run.result.settings)


def _describe(run: Run) -> str:
    settings = run.result.settings
    lines = [run.dataset.title, f"Compared with {run.result.comparison.description}"]
    lines += ["As published"] * settings.as_published
    if settings.parameters:
        for name, spec in settings.parameters.specs().items():
            if (value := getattr(settings.parameters, name)) is not None:
                shown = (
                    ", ".join(spec.choices.get(item, item) for item in value) if spec.kind is tuple else value
                )
                lines.append(f"{spec.label}: {shown}")
    lines += ["Both strands" if settings.both_strands else "Given strand only", f"Seed: {settings.seed}"]
    return "\n".join(lines)
