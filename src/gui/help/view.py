"""Shows a page of the manual. Qt's rich text knows little CSS, so some of the layout is done here."""

import re

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, QUrl
from PySide6.QtGui import QColor, QImage, QPalette, QResizeEvent, QTextCursor, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser, QTextEdit

from ..widgets.theme import colours, sequence_font
from .pages import Place, load_page, manual_folder

_WIDEST_PAGE = 920
_MARGIN = 24
_STYLE = """
h1 {{ font-size: xx-large; font-weight: 600; margin-bottom: 10px; }}
h2 {{ font-size: x-large; font-weight: 600; margin-top: 26px; margin-bottom: 4px; }}
h3 {{ font-size: large; font-weight: 600; margin-top: 18px; margin-bottom: 2px; }}
p {{ margin-top: 8px; margin-bottom: 8px; line-height: 125%; }}
p.picture {{ line-height: 100%; }}
li {{ margin-bottom: 4px; line-height: 125%; }}
a {{ color: {site}; text-decoration: none; }}
code, pre {{ font-family: "{fixed}"; }}
pre {{ white-space: pre-wrap; margin: 0; }}
table {{ border-collapse: collapse; margin-top: 8px; margin-bottom: 10px; }}
th, td {{ padding: 5px 8px; border-bottom: 1px solid {border}; }}
th {{ background-color: {window}; text-align: left; font-weight: 600; }}
td.code {{ background-color: {window}; padding: 10px; border-bottom: none; }}
"""
# A block of code sits in a table, since nothing else has padding.
_LAYOUT = {
    "<table>": '<table width="100%">',
    "<pre>": '<table width="100%"><tr><td class="code"><pre>',
    "\n</code></pre>": "</code></pre></td></tr></table>",
    "<p><img": '<p class="picture"><img',
}


class HelpView(QTextBrowser):
    page = ""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.setAccessibleName("Page of the manual")
        self._words: list[str] = []
        self._drawn_for = 0  # the width that the pictures were fitted to
        self._top = 0  # the character to scroll back to after redrawing
        self._redrawing = QTimer(self, singleShot=True, interval=60)
        self._redrawing.timeout.connect(self._redraw)

    def show_place(self, place: Place) -> None:
        if place.page != self.page or self._redrawing.isActive():
            self.page = place.page
            self._draw()
        self.verticalScrollBar().setValue(0)
        if place.anchor not in ("", *(section.place.anchor for section in load_page(self.page).sections[:1])):
            self.scrollToAnchor(place.anchor)

    def mark(self, words: list[str]) -> None:
        self._words = words
        marks = []
        for word in words:
            cursor = QTextCursor(self.document())
            while not (cursor := self.document().find(word, cursor)).isNull():
                mark = QTextEdit.ExtraSelection()
                mark.cursor = cursor
                mark.format.setBackground(QColor(colours().warning))
                marks.append(mark)
        self.setExtraSelections(marks)

    def reveal_mark(self) -> None:
        """Scroll on to the next marked word, if none is in view."""
        tops = [self.cursorRect(mark.cursor).top() for mark in self.extraSelections()]
        below, height = min((top for top in tops if top >= 0), default=0), self.viewport().height()
        if below > height - 3 * self.fontMetrics().height():
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() + below - height // 3)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._text_width() != self._drawn_for:
            self._redraw_soon()
        super().resizeEvent(event)
        side = max(0, self.width() - _WIDEST_PAGE) // 2  # long lines are hard to read
        self.setViewportMargins(side, 0, side, 0)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.page:
            self._redraw_soon()

    def _text_width(self) -> int:
        """Whether or not the scroll bar shows, or showing it could start another layout."""
        bar = self.verticalScrollBar().sizeHint().width()
        return max(100, min(_WIDEST_PAGE, self.width()) - bar - 2 * _MARGIN - 2)

    def _redraw_soon(self) -> None:
        if not self._redrawing.isActive():
            is_scrolled = self.verticalScrollBar().value() > 0
            self._top = self.cursorForPosition(QPoint(_MARGIN, 8)).position() if is_scrolled else 0
        self._redrawing.start()

    def _redraw(self) -> None:
        """The same text stays at the top."""
        self._draw()
        if self._top:
            cursor, bar = QTextCursor(self.document()), self.verticalScrollBar()
            cursor.setPosition(self._top)
            bar.setValue(bar.value() + self.cursorRect(cursor).top())

    def _draw(self) -> None:
        self._redrawing.stop()
        self._drawn_for = self._text_width()
        document = self.document()
        document.clear()
        document.setDocumentMargin(_MARGIN)
        document.setDefaultStyleSheet(_STYLE.format(fixed=sequence_font().family(), **colours()._asdict()))
        page = re.sub(r'<img src="([^"]*)"', self._fit_picture, load_page(self.page).html)
        page = re.sub(r'<(h\d) id="([^"]*)">', r'<\1><a name="\2"></a>', page)
        for plain, styled in _LAYOUT.items():
            page = page.replace(plain, styled)
        self.setHtml(page)
        document.size()  # lays it all out now, so that it can be scrolled
        self.mark(self._words)

    def _fit_picture(self, tag: re.Match[str]) -> str:
        """Qt's own scaling is too coarse for a screenshot's text."""
        name = Place(self.page).follow(tag[1]).page
        picture = QImage(str(manual_folder() / name))
        width = min(picture.width(), self._drawn_for)
        if width:
            pixels = round(width * self.devicePixelRatioF())
            picture = picture.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
        address = f"picture:{width}/{tag[1]}"
        self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(address), picture)
        return f'<img src="{address}" width="{width}"'
