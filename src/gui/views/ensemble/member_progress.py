"""A strip that shows each finder's progress while an ensemble runs."""

from PySide6.QtWidgets import QFrame, QGridLayout, QProgressBar, QVBoxLayout, QWidget

from ....engine.methods import method_label
from ...jobs import JobRunner, Kind, MemberState
from ...widgets.labels import plain_label, plain_tooltip

_COLUMNS = 4


class MemberGauge(QWidget):
    def __init__(self, finder: str) -> None:
        super().__init__()
        self.status = plain_label(muted=True, wrap=False)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName(f"Progress of {method_label(finder)}")
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        grid.addWidget(plain_label(method_label(finder), wrap=False), 0, 0)
        grid.addWidget(self.status, 0, 1)
        grid.addWidget(self.bar, 1, 0, 1, 2)

    def show_state(self, state: MemberState) -> None:
        percent = int(100 * state.fraction)
        self.bar.setValue(0 if state.failure and percent == 100 else percent)
        self.status.setText("Failed" if state.failure else "Done" if percent == 100 else f"{percent}%")
        self.setToolTip(plain_tooltip(state.failure) if state.failure else "")


class MemberProgress(QFrame):
    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self.setObjectName("note")
        self._jobs = jobs
        self.gauges: dict[str, MemberGauge] = {}
        self.failures = plain_label()
        self.failures.setProperty("role", "caution")
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(28)
        self._grid.setVerticalSpacing(8)
        for index in range(_COLUMNS):
            self._grid.setColumnStretch(index, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(14, 10, 14, 12)
        column.addLayout(self._grid)
        column.addWidget(self.failures)
        jobs.changed.connect(self._refresh)
        jobs.progressed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        members = next((job.members for job in self._jobs.active if job.kind is Kind.SEARCH), {})
        for finder in self.gauges.keys() - members.keys():
            gauge = self.gauges.pop(finder)
            self._grid.removeWidget(gauge)
            gauge.hide()
            gauge.deleteLater()
        for index, (finder, state) in enumerate(members.items()):
            if finder not in self.gauges:
                self.gauges[finder] = MemberGauge(finder)
                self._grid.addWidget(self.gauges[finder], index // _COLUMNS, index % _COLUMNS)
            self.gauges[finder].show_state(state)
        failures = [f"{method_label(name)}: {each.failure}" for name, each in members.items() if each.failure]
        self.failures.setText("\n".join(failures))
        self.failures.setVisible(bool(failures))
        self.setVisible(bool(members))
