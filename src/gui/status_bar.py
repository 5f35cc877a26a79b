"""The status bar: what is being done, how far it is, and Cancel."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QPushButton, QStatusBar

from .jobs import JobRunner, Kind
from .widgets.labels import one_line_label

_STEPS = 1000
_UNSEEN = (Kind.WARM_UP, Kind.AUTOSAVE, Kind.PAIR_SURVEY)
_PREPARING = "Preparing the search engine{}. Only the first launch takes long; you can go ahead."
_SLOWED = "Slower than usual, as the search engine is still being prepared{}."


class StatusBar(QStatusBar):
    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self._jobs = jobs
        self._announcement = ""
        self.message = one_line_label()
        self.warm_up_note = one_line_label(muted=True)
        self.progress_bar = QProgressBar(textVisible=False)
        self.progress_bar.setAccessibleName("Progress")
        self.progress_bar.setFixedWidth(180)
        self.cancel_button = QPushButton("Cancel")
        self.setSizeGripEnabled(False)
        self.setContentsMargins(10, 0, 8, 0)
        self.message.setMinimumHeight(self.cancel_button.sizeHint().height())
        self.addPermanentWidget(self.message, 1)
        self.warm_up_note.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.addPermanentWidget(self.warm_up_note, 2)
        for widget in (self.progress_bar, self.cancel_button):
            self.addPermanentWidget(widget)
        jobs.changed.connect(self._refresh)
        jobs.progressed.connect(self._refresh)
        self._refresh()

    def announce(self, text: str) -> None:
        """Shown while nothing is being done, until the next job starts."""
        self._announcement = text
        self._refresh()

    def _refresh(self) -> None:
        job = next((job for job in reversed(self._jobs.active) if job.kind not in _UNSEEN), None)
        warm_up = next((job for job in self._jobs.active if job.kind is Kind.WARM_UP), None)
        self.warm_up_note.setVisible(warm_up is not None)
        if warm_up:
            share = f" ({warm_up.fraction:.0%})" if warm_up.fraction else ""
            self.warm_up_note.setText((_SLOWED if job else _PREPARING).format(share))
        self.cancel_button.setVisible(self._jobs.is_busy(Kind.READING, Kind.SEARCH))
        self.message.setText(f"{job.message}…" if job else self._announcement)
        if job:
            self._announcement = ""
        measured = job or warm_up
        self.progress_bar.setVisible(measured is not None)
        if measured:
            self.progress_bar.setMaximum(_STEPS if measured.fraction else 0)
            self.progress_bar.setValue(round(measured.fraction * _STEPS))
