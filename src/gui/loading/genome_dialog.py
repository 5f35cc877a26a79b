"""Asks for the genome that peaks or genes lie on, and for how much of it to cut out."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from ...engine.core.wording import counted
from ...engine.formats.genes import GeneList
from ...engine.formats.peaks import Intervals
from ...engine.formats.reading import Content
from ...engine.sources.inputs import DEFAULT_UPSTREAM, InputOptions
from .. import preferences
from ..widgets.banner import Banner
from ..widgets.file_dialogs import ask_for_file
from ..widgets.labels import plain_label, title_label
from ..widgets.path_field import PathField

DEFAULT_REACH = 50


class _RememberedFile(PathField):
    def __init__(self, name: str, formats: str, path: Path | None) -> None:
        """Without a path, it starts with the file of this name that was used last."""
        super().__init__(name, formats, ask_for_file)
        self._preference = f"last_{name}"
        self.field.setText(str(path or preferences.choice(self._preference)))

    def remember(self) -> None:
        if self.path:
            preferences.set_choice(self._preference, str(self.path))


class GenomeDialog(QDialog):
    def __init__(
        self, parent: QWidget, contents: Sequence[Content], tried: InputOptions | None, problem: str
    ) -> None:
        """`tried` is an answer to start from, and `problem` says why it failed, if it did."""
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Choose a genome")
        self._peaks = [content for content in contents if isinstance(content, Intervals)]
        self._genes = [name for each in contents if isinstance(each, GeneList) for name in each.names]
        last = tried or InputOptions()
        self.problem = Banner()
        self.genome = _RememberedFile("genome", "FASTA, bgzip or 2bit", last.genome)
        self.annotation = _RememberedFile("annotation", "GFF3 or GTF, of the same assembly", last.annotation)
        self.upstream = _bases(
            "Upstream length", " bases before each gene", last.upstream or DEFAULT_UPSTREAM
        )
        self.reach = _bases("Bases on each side", " bases on each side", last.around_summit or DEFAULT_REACH)
        has_summits = all(peaks.has_summits for peaks in self._peaks)
        are_points = any(
            row.region.end - row.region.start == 1 for each in self._peaks for row in each.rows[:1]
        )
        self.around = QRadioButton(f"Around each {'summit' if has_summits or are_points else 'centre'}")
        self.whole = QRadioButton("Whole peaks")
        self._buttons = QDialogButtonBox()
        self._buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.load_button = self._buttons.addButton("Load", QDialogButtonBox.ButtonRole.AcceptRole)
        self._arrange()
        self.problem.show_text(problem)
        self.around.toggled.connect(self.reach.setEnabled)
        self.reach.setEnabled(False)
        is_around = tried.around_summit is not None if tried else has_summits or are_points
        (self.around if is_around else self.whole).setChecked(True)
        self.load_button.setDefault(True)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        for file in (self.genome, self.annotation):
            file.field.textChanged.connect(self._enable_loading)
            self.accepted.connect(file.remember)
        self._enable_loading()
        self.genome.field.setFocus()

    def options(self) -> InputOptions:
        return InputOptions(
            self.genome.path,
            self.annotation.path if self._genes else None,
            self.reach.value() if self.around.isChecked() else None,
            self.upstream.value(),
        )

    def _arrange(self) -> None:
        form = QFormLayout()
        form.setSpacing(10)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.ExpandingFieldsGrow)
        around = QHBoxLayout()
        around.addWidget(self.around)
        around.addWidget(self.reach)
        around.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 18, 20, 16)
        column.setSpacing(10)
        title, explanation = self._question()
        for widget in (title_label(title, 1.2), plain_label(explanation, muted=True), self.problem):
            column.addWidget(widget)
        column.addLayout(form)
        for file in (self.genome, self.annotation):
            file.setSizePolicy(file.field.sizePolicy())
        form.addRow("Genome", self.genome)
        form.addRow("Annotation", self.annotation)
        form.addRow("Length", self.upstream)
        form.addRow("Cut out", around)
        form.addRow("", self.whole)
        for row, is_needed in enumerate((self._genes, self._genes, self._peaks, self._peaks), 1):
            form.setRowVisible(row, bool(is_needed))
        column.addStretch()
        column.addWidget(self._buttons)
        self.setMinimumWidth(580)

    def _question(self) -> tuple[str, str]:
        if self._peaks:
            count = counted(sum(len(peaks.rows) for peaks in self._peaks), "peak")
            return (
                f"Choose the genome for {count}",
                "Their sequences are cut from it. Use the assembly that the peaks were called on.",
            )
        names = ", ".join(self._genes[:4]) + (", …" if len(self._genes) > 4 else "")
        return (
            f"Choose the genome for {counted(len(self._genes), 'gene')}",
            f"Only yeast and E. coli are built in, and few of these are theirs: {names}",
        )

    def _enable_loading(self) -> None:
        self.load_button.setEnabled(bool(self.genome.path and (self.annotation.path or not self._genes)))


def _bases(name: str, suffix: str, value: int) -> QSpinBox:
    box = QSpinBox(minimum=5, maximum=20_000, singleStep=50, suffix=suffix)
    box.setValue(value)
    box.setAccessibleName(name)
    return box
