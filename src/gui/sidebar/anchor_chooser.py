"""What the sequences are aligned on."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSpinBox, QWidget

from ..state import State
from ..widgets.editors import fit_to_sidebar
from ..widgets.labels import plain_label, plain_tooltip

_AT_BASE = "base"
_CHOICES = {None: "Not set", "start": "Start", "centre": "Centre", "end": "End", _AT_BASE: "Base…"}
_HELP = (
    "The landmark that positions count from, such as the transcription start or a peak's summit. "
    "Once it is set, a preferred distance from it counts as evidence for a motif."
)


class AnchorChooser(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.kind = QComboBox()
        self.kind.addItems(list(_CHOICES.values()))
        self.kind.setAccessibleName("Aligned on")
        self.base = QSpinBox(minimum=1)
        self.base.setKeyboardTracking(False)
        self.base.setAccessibleName("The landmark's base")
        self.base.setToolTip("The landmark's base in every sequence, counting from 1.")
        self.setToolTip(plain_tooltip(_HELP))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 4, 0, 0)
        row.addWidget(plain_label("Aligned on", wrap=False))
        for field in (self.kind, self.base):
            fit_to_sidebar(field)
            field.setMinimumWidth(70)
            row.addWidget(field, 1)
        self.kind.currentIndexChanged.connect(self._apply)
        self.base.valueChanged.connect(self._apply)
        state.dataset_changed.connect(self._follow)
        self._follow()

    def _apply(self) -> None:
        match list(_CHOICES)[self.kind.currentIndex()]:
            case "start" | "centre" | "end" | None as anchor:
                self._state.set_anchor(anchor)
            case _:
                self._state.set_anchor(self.base.value() - 1)
        self._follow()

    def _follow(self) -> None:
        sequences = self._state.dataset.sequences if self._state.dataset else None
        anchor = sequences.anchor if sequences else None
        with QSignalBlocker(self.kind), QSignalBlocker(self.base):
            self.kind.setCurrentIndex(list(_CHOICES).index(_AT_BASE if isinstance(anchor, int) else anchor))
            self.base.setMaximum(max(1, int(sequences.lengths.max())) if sequences else 1)
            if isinstance(anchor, int):
                self.base.setValue(anchor + 1)
        self.base.setVisible(isinstance(anchor, int))
