"""The manual: its contents or a search's hits beside the page, with back and forward."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QAction, QDesktopServices, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QSplitter,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..widgets.icons import line_icon
from .pages import Place, contents, is_external, load_page, search
from .view import HelpView

_Key = QKeySequence.StandardKey
_PLACE = Qt.ItemDataRole.UserRole
_LIST_STYLE = """
QTreeView { background: transparent; outline: none; }
QTreeView::item { padding: 3px 2px; }
"""


class HelpWindow(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        # Each visit is a place, and how far down it was left.
        self._behind: list[tuple[Place, int]] = []
        self._ahead: list[tuple[Place, int]] = []
        self._listed: list[Place] = []  # an item's data is its index here
        self.place = Place(contents()[0])
        self.view = HelpView()
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.search.setProperty("role", "field")
        self.search.setAccessibleName("Search the manual")
        self.topics = QTreeWidget()
        self.topics.setAccessibleName("Contents")
        self.back_button = self._button("Back", _Key.Back, lambda: self._travel(self._behind, self._ahead))
        self.forward_button = self._button(
            "Forward", _Key.Forward, lambda: self._travel(self._ahead, self._behind)
        )
        self._arrange()
        self._list_topics()
        self._show(self.place)
        self.view.anchorClicked.connect(self._follow)
        self.search.textChanged.connect(self._list_topics)
        self.search.returnPressed.connect(self._next_hit)
        self.topics.currentItemChanged.connect(self._choose)
        QShortcut(_Key.Find, self).activated.connect(self._start_search)
        QShortcut(_Key.Close, self).activated.connect(self.close)
        self.view.setFocus()

    def open_page(self, page: str) -> None:
        self._visit(Place(page))

    def _visit(self, place: Place) -> None:
        if place != self.place:
            self._behind.append((self.place, self.view.verticalScrollBar().value()))
            self._ahead.clear()
        self._show(place)

    def _travel(self, towards: list[tuple[Place, int]], away: list[tuple[Place, int]]) -> None:
        away.append((self.place, self.view.verticalScrollBar().value()))
        place, scrolled = towards.pop()
        self._show(place)
        self.view.verticalScrollBar().setValue(scrolled)

    def _show(self, place: Place) -> None:
        self.place = place
        self.view.show_place(place)
        self.setWindowTitle(f"{load_page(place.page).title} – MotifLoom manual")
        self.back_button.defaultAction().setEnabled(bool(self._behind))
        self.forward_button.defaultAction().setEnabled(bool(self._ahead))
        self._select_topic()

    def _follow(self, url: QUrl) -> None:
        link = url.toString()
        if not is_external(link):
            self._visit(self.place.follow(link))
        elif url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item and item.data(0, _PLACE) is not None:
            self._visit(self._listed[item.data(0, _PLACE)])
            self.view.reveal_mark()

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _next_hit(self) -> None:
        current = self.topics.currentItem()
        if item := (current and self.topics.itemBelow(current)) or self.topics.topLevelItem(0):
            self.topics.setCurrentItem(item)

    def _list_topics(self) -> None:
        words = self.search.text().split()
        self.topics.blockSignals(True)
        self.topics.clear()
        self.topics.blockSignals(False)
        self._listed = []
        self.topics.setRootIsDecorated(not words)
        self.view.mark(words)
        if words:
            for hit in search(self.search.text()):
                title = load_page(hit.place.page).title
                self._add(self.topics, hit.title if hit.level == 1 else f"{hit.title} · {title}", hit.place)
            if not self._listed:
                QTreeWidgetItem(self.topics, ["Nothing found. Try fewer words."]).setDisabled(True)
            return
        for name in contents():
            page = load_page(name)
            item = self._add(self.topics, page.title, Place(name))
            for section in page.sections:
                if section.level == 2:
                    self._add(item, section.title, section.place)
        self._select_topic()

    def _add(self, parent: QTreeWidget | QTreeWidgetItem, title: str, place: Place) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent, [title])
        item.setData(0, _PLACE, len(self._listed))
        item.setToolTip(0, title)
        self._listed.append(place)
        return item

    def _select_topic(self) -> None:
        """The list follows the page: to the section if that is listed, and otherwise to the page itself."""
        every = Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive
        items = dict(zip(self._listed, self.topics.findItems("", every), strict=False))
        item = items.get(self.place) or items.get(Place(self.place.page))
        self.topics.blockSignals(True)
        self.topics.setCurrentIndex(self.topics.indexFromItem(item) if item else self.topics.rootIndex())
        self.topics.blockSignals(False)
        for place, each in items.items():
            each.setExpanded(place.page == self.place.page)

    def _button(self, name: str, key: _Key, do: Callable[[], None]) -> QToolButton:
        action = QAction(line_icon(name.lower()), name, self)
        action.setShortcuts(key)
        action.triggered.connect(do)
        button = QToolButton(autoRaise=True)
        button.setIconSize(QSize(18, 18))
        button.setDefaultAction(action)
        return button

    def _arrange(self) -> None:
        self.topics.setHeaderHidden(True)
        self.topics.setIndentation(14)
        self.topics.setFrameShape(QFrame.Shape.NoFrame)
        self.topics.setStyleSheet(_LIST_STYLE)
        tools = QHBoxLayout()
        tools.setSpacing(2)
        for widget in (self.back_button, self.forward_button, self.search):
            tools.addWidget(widget)
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(8, 10, 8, 8)
        column.addLayout(tools)
        column.addWidget(self.topics)
        halves = QSplitter(childrenCollapsible=False, handleWidth=1)
        halves.addWidget(side)
        halves.addWidget(self.view)
        halves.setStretchFactor(1, 1)
        halves.setSizes([270, 850])
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addWidget(halves)
        room = self.screen().availableSize()
        self.resize(min(1120, room.width() - 60), min(820, room.height() - 80))
