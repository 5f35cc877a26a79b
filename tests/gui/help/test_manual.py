import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QTextDocument

from motifloom.gui.help.pages import Place, contents, load_page
from motifloom.gui.widgets.theme import DARK, apply_appearance


@pytest.fixture
def manual(user, window):
    user.qtbot.keyClick(window, Qt.Key.Key_F1)
    assert window.manual.isVisible()
    return window.manual


def fragments(view):
    block = view.document().begin()
    while block.isValid():
        yield from (each.fragment() for each in block.begin())
        block = block.next()


def click_link(user, manual, address):
    cursor = manual.view.textCursor()
    link = next(each for each in fragments(manual.view) if each.charFormat().anchorHref() == address)
    cursor.setPosition(link.position() + 1)
    manual.view.setTextCursor(cursor)
    scrolled = manual.view.verticalScrollBar().value()
    user.click(manual.view.viewport(), manual.view.cursorRect(cursor).center())
    return scrolled


def click_topic(user, manual, title):
    (item,) = manual.topics.findItems(title, Qt.MatchFlag.MatchExactly)
    manual.topics.scrollToItem(item)
    user.click(manual.topics.viewport(), manual.topics.visualItemRect(item).center())


def top_line(manual):
    return manual.view.cursorForPosition(QPoint(30, 10)).block().text()


def test_links_lead_to_headings_and_back_and_forward_retrace_them(user, manual):
    assert manual.place == Place(contents()[0])
    assert not manual.back_button.isEnabled()
    click_topic(user, manual, "Batches")
    scrolled = click_link(user, manual, "command-line.md#options")
    assert top_line(manual) == manual.topics.currentItem().text(0) == "Options"
    user.click(manual.back_button)
    assert (manual.place.page, manual.view.verticalScrollBar().value()) == ("batch.md", scrolled)
    user.click(manual.forward_button)
    assert top_line(manual) == "Options"
    user.click(manual.back_button)
    click_link(user, manual, "#on-a-cluster")
    assert top_line(manual) == "On a cluster"
    assert not manual.forward_button.isEnabled()


def test_a_search_lists_sections_and_marks_the_words(user, manual):
    user.type_into(manual.search, "CLUSTER dask")
    user.qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    assert manual.place == Place("batch.md", "on-a-cluster")
    assert {mark.cursor.selectedText().lower() for mark in manual.view.extraSelections()} == {
        "cluster",
        "dask",
    }
    user.type_into(manual.search, "<b>zzz(")
    user.qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    assert manual.topics.topLevelItem(0).text(0).startswith("Nothing found")
    user.qtbot.keyClick(manual.search, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    user.qtbot.keyClick(manual.search, Qt.Key.Key_Delete)
    assert manual.topics.topLevelItemCount() == len(contents())
    assert manual.view.extraSelections() == []


def test_every_page_shows_its_pictures_within_a_narrow_window(user, manual):
    manual.resize(760, 500)
    view = manual.view
    for name in contents():
        click_topic(user, manual, load_page(name).title)
        pictures = [
            each.charFormat().toImageFormat() for each in fragments(view) if each.charFormat().isImageFormat()
        ]
        assert len(pictures) == len(load_page(name).images)
        for picture in pictures:
            loaded = view.document().resource(QTextDocument.ResourceType.ImageResource, QUrl(picture.name()))
            assert 0 < loaded.width() <= view.viewport().width() * view.devicePixelRatioF()
        assert view.toPlainText().startswith(load_page(name).title)


def test_only_a_web_link_leaves_the_window(user, manual, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    click_topic(user, manual, "Licence")
    assert "Permission is hereby granted" in manual.view.toPlainText()
    manual.open_page("../not-installed.py")
    assert "not part of the manual" in manual.view.toPlainText()
    click_topic(user, manual, "Batches")
    assert opened == []
    click_link(user, manual, "https://distributed.dask.org")
    assert (opened, manual.place.page) == ([QUrl("https://distributed.dask.org")], "batch.md")


def test_the_page_follows_the_palette_and_keeps_its_place(user, manual):
    click_topic(user, manual, "Batches")
    click_link(user, manual, "#on-a-cluster")
    apply_appearance("dark")
    user.qtbot.waitUntil(lambda: DARK.site in manual.view.toHtml())
    assert top_line(manual) == "On a cluster"


def test_the_manual_and_batches_are_not_loaded_with_the_window():
    script = "import sys, motifloom.gui.app; print(*sys.modules)"
    modules = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "motifloom.gui.window" in modules
    assert not modules & {"markdown_it", "motifloom.gui.help.window", "motifloom.engine.batch"}
