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
        state.anchor_changed.connect(self._follow)
        self._follow()

    def _apply(self) -> None:
        match self.kind.currentData():
            case "start" | "centre" | "end" | None | int() as anchor:
                self._state.set_anchor(anchor)
            case _:
                self._state.set_anchor(self.base.value() - 1)
        self._follow()

    def _follow(self) -> None:
        """Sequences that were cut from a genome have their landmark in the list, by its name."""
        sequences = self._state.dataset.sequences if self._state.dataset else None
        anchor, origin = (sequences.anchor, sequences.origin) if sequences else (None, None)
        choices: dict[object, str] = dict(_CHOICES.items())
        if origin and origin.landmark:
            choices[origin.anchor] = origin.landmark.removeprefix("the ").capitalize()
        with QSignalBlocker(self.kind), QSignalBlocker(self.base):
            if list(choices.values()) != [self.kind.itemText(at) for at in range(self.kind.count())]:
                self.kind.clear()
                for value, label in choices.items():
                    self.kind.addItem(label, value)
            self.kind.setCurrentIndex(list(choices).index(anchor if anchor in choices else _AT_BASE))
            self.base.setMaximum(max(1, int(sequences.lengths.max())) if sequences else 1)
            if isinstance(anchor, int) and anchor not in choices:
                self.base.setValue(anchor + 1)
        self.base.setVisible(anchor not in choices)
