"""The dialog that chooses a figure's view, title, size and format."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from ...engine.figures.canvas import CM_PER_INCH, DOTS_PER_INCH, Size
from ...engine.figures.subject import Subject
from ...engine.figures.views import LARGEST, SMALLEST, VIEWS, View
from .. import preferences
from ..jobs import JobRunner
from ..widgets.labels import plain_label
from .preview import FigurePreview, FigureRequest

_CM_PER_UNIT = {"cm": 1.0, "inches": CM_PER_INCH}
_FORMAT_NOTES = {
    "PDF": "Vector drawing with editable text, for journals and Illustrator.",
    "SVG": "Vector drawing with editable text, for Inkscape, Word and PowerPoint.",
    "PNG": f"{{:,}} × {{:,}} pixels at {DOTS_PER_INCH} dpi.",
}


class FigureDialog(QDialog):
    save_asked = Signal()
    copy_asked = Signal()

    def __init__(self, subject: Subject, jobs: JobRunner, parent: QWidget) -> None:
        super().__init__(parent)
        self._subject = subject
        self._titles: dict[tuple[str, int], str] = {}  # as the user typed them, by view and motif
        self._sizes: dict[str, Size] = {}  # and these by view
        self.setWindowTitle("Export figure")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.view, self.motif, self.unit, self.file_format = (QComboBox() for _ in range(4))
        self.title = QLineEdit(placeholderText="No title", maxLength=200)
        self.figure_width, self.figure_height = QDoubleSpinBox(), QDoubleSpinBox()
        self.reset_button = QPushButton("Suggested size")
        self.copy_button, self.close_button = QPushButton("Copy to clipboard"), QPushButton("Close")
        self.save_button = QPushButton("Save…")
        self.format_note, self.message = plain_label(muted=True), plain_label(muted=True)
        self.preview = FigurePreview(jobs)
        self._fill_choices()
        self._arrange()
        self._connect()
        self.resize(QSize(1000, 580).boundedTo(self.screen().availableSize() - QSize(40, 60)))
        self._choose_subject()

    @property
    def request(self) -> FigureRequest:
        return FigureRequest(self._view, self._subject, self._size, self.title.text())

    @property
    def extension(self) -> str:
        return self.file_format.currentText().lower()

    def show_error(self, error: Exception) -> None:
        self._tell(str(error), "caution")

    def announce(self, news: str) -> None:
        self._tell(news, "muted")

    def done(self, result: int) -> None:
        self.preview.stop()
        preferences.set_choice("figure_unit", self.unit.currentText())
        preferences.set_choice("figure_format", self.file_format.currentText())
        preferences.set_choice("figure_view", self._view.name)
        super().done(result)

    @property
    def _view(self) -> View:
        return VIEWS[self.view.currentData()]

    @property
    def _size(self) -> Size:
        return self._sizes.get(self._view.name) or self._view.natural_size(self._subject)

    @property
    def _title_key(self) -> tuple[str, int]:
        return self._view.name, self._subject.selected if self._view.is_of_one_motif else -1

    def _tell(self, text: str, role: str) -> None:
        self.message.setText(text)
        self.message.setProperty("role", role)
        self.message.style().polish(self.message)

    def _fill_choices(self) -> None:
        result = self._subject.result
        for view in VIEWS.values():
            self.view.addItem(view.label, view.name)
        self.view.setMaxVisibleItems(len(VIEWS))
        self.view.setCurrentIndex(max(0, self.view.findData(preferences.choice("figure_view"))))
        for found in result.motifs:
            self.motif.addItem(f"{found.id}  {found.motif.to_consensus(result.sequences.letters)}")
        self.motif.setCurrentIndex(self._subject.selected)
        self.motif.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.unit.addItems(list(_CM_PER_UNIT))
        self.unit.setCurrentText(preferences.choice("figure_unit", "cm"))
        self.file_format.addItems(list(_FORMAT_NOTES))
        self.file_format.setCurrentText(preferences.choice("figure_format", "PDF"))
        for box in (self.figure_width, self.figure_height):
            box.setKeyboardTracking(False)
            box.setSingleStep(0.5)

    def _arrange(self) -> None:
        controls = QWidget()
        controls.setFixedWidth(19 * self.fontMetrics().height())
        form = QFormLayout(controls)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(10)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for label, field in (
            ("&View", self.view),
            ("&Motif", self.motif),
            ("&Title", self.title),
            ("&Width", self.figure_width),
            ("&Height", self.figure_height),
            ("&Units", self.unit),
            ("", self.reset_button),
            ("&Format", self.file_format),
            ("", self.format_note),
        ):
            form.addRow(label, field)
        self.format_note.setAlignment(Qt.AlignmentFlag.AlignTop)
        body, buttons, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        body.setSpacing(16)
        body.addWidget(controls)
        body.addWidget(self.preview, 1)
        buttons.addWidget(self.message, 1)
        for button in (self.copy_button, self.close_button, self.save_button):
            buttons.addWidget(button)
        # Enter confirms a typed size or title; it must not press a button as well.
        for button in (self.reset_button, self.copy_button, self.close_button, self.save_button):
            button.setAutoDefault(False)
        self.save_button.setObjectName("primary")
        self.save_button.setMinimumWidth(6 * self.fontMetrics().height())
        self.save_button.setShortcut("Ctrl+S")
        column.setContentsMargins(16, 16, 16, 14)
        column.setSpacing(12)
        column.addLayout(body, 1)
        column.addLayout(buttons)

    def _connect(self) -> None:
        self.motif.currentIndexChanged.connect(self._choose_subject)
        self.view.currentIndexChanged.connect(self._choose_subject)
        self.title.textEdited.connect(self._retitle)
        self.figure_width.valueChanged.connect(lambda value: self._set_side("width", value))
        self.figure_height.valueChanged.connect(lambda value: self._set_side("height", value))
        self.reset_button.clicked.connect(self._reset_size)
        self.unit.currentIndexChanged.connect(self._show_size)
        self.file_format.currentIndexChanged.connect(self._show_size)
        self.save_button.clicked.connect(self.save_asked)
        self.copy_button.clicked.connect(self.copy_asked)
        self.close_button.clicked.connect(self.reject)

    def _choose_subject(self) -> None:
        self._subject = replace(self._subject, selected=self.motif.currentIndex())
        model = self.view.model()
        assert isinstance(model, QStandardItemModel)
        for row, view in enumerate(VIEWS.values()):
            model.item(row).setEnabled(not view.obstacle(self._subject))
            model.item(row).setToolTip(view.obstacle(self._subject))
        if self._view.obstacle(self._subject):
            with QSignalBlocker(self.view):
                self.view.setCurrentIndex(0)
        self.motif.setEnabled(self._view.is_of_one_motif)
        self.title.setText(self._titles.get(self._title_key, self._view.title(self._subject)))
        self.title.setCursorPosition(0)
        self._refresh()

    def _retitle(self, title: str) -> None:
        self._titles[self._title_key] = title
        self._refresh()

    def _set_side(self, side: str, value: float) -> None:
        length = value * _CM_PER_UNIT[self.unit.currentText()]
        length = min(max(length, getattr(SMALLEST, side)), getattr(LARGEST, side))  # inches are rounded
        self._sizes[self._view.name] = self._size._replace(**{side: length})
        self._refresh()

    def _reset_size(self) -> None:
        self._sizes.pop(self._view.name, None)
        self._refresh()

    def _show_size(self) -> None:
        is_metric, scale = self.unit.currentText() == "cm", _CM_PER_UNIT[self.unit.currentText()]
        boxes = (self.figure_width, self.figure_height)
        for box, low, length, high in zip(boxes, SMALLEST, self._size, LARGEST, strict=True):
            with QSignalBlocker(box):
                box.setDecimals(1 if is_metric else 2)
                box.setSuffix(" cm" if is_metric else " in")
                box.setRange(low / scale, high / scale)
                box.setValue(length / scale)
        self.reset_button.setEnabled(self._view.name in self._sizes)
        pixels = (int(length / CM_PER_INCH * DOTS_PER_INCH + 1e-8) for length in self._size)
        self.format_note.setText(_FORMAT_NOTES[self.file_format.currentText()].format(*pixels))

    def _refresh(self) -> None:
        self._show_size()
        self.message.clear()
        self.preview.show_figure(self.request)
