"""The "Compare with" list: the input itself, a species, or a file."""

from pathlib import Path

from PySide6.QtWidgets import QComboBox

from ...engine.bundled import SPECIES
from ..file_dialogs import ask_for_sequences
from ..labels import plain_tooltip

_AUTO = "auto"


class BackgroundChooser(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.background = _AUTO  # as `Settings.background`
        for background in (_AUTO, *SPECIES):
            self.addItem(background_label(background), background)
        self.insertSeparator(self.count())
        self.addItem("A FASTA file…")
        self.setToolTip(
            plain_tooltip(
                "What ordinary DNA looks like. A motif counts only if your sequences hold it more often than "
                "this background would. Choose your species, or a file of its promoters, if you can."
            )
        )
        self.activated.connect(self._choose)

    def set_background(self, background: str) -> None:
        self.background = background
        if self.findData(background) < 0:
            self.insertItem(self.count() - 2, background_label(background), background)
        self.setCurrentIndex(self.findData(background))

    def _choose(self, index: int) -> None:
        if background := self.itemData(index):
            self.background = background
            return
        self.set_background(self.background)  # stays if the dialog is cancelled
        ask_for_sequences(
            self,
            "Choose background sequences",
            lambda paths: self.set_background(str(paths[0])),
            several=False,
        )


def background_label(background: str) -> str:
    if background == _AUTO:
        return "Auto (learned from the input)"
    return SPECIES.get(background) or Path(background).name
