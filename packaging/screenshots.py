"""Retakes the screenshots in docs/images from the real window.

Run it on a display of at least 1366 × 768: `xvfb-run -s "-screen 0 1600x1000x24" python packaging/screenshots.py`.
"""

import argparse
import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

from motifloom.gui.app import describe_application
from motifloom.gui.theme import apply_appearance
from motifloom.gui.window import MainWindow


def settle(window: MainWindow) -> None:
    """Wait for the jobs to end and the window to be painted."""
    while True:
        loop = QEventLoop()
        QTimer.singleShot(200, loop.quit)
        loop.exec()
        if window.jobs.is_idle:
            break
    if window.banner.isVisible():
        raise SystemExit(window.banner.message.text())


def take_screenshots(folder: Path) -> None:
    window = MainWindow()
    apply_appearance("light")
    window.resize(1366, 768)
    window.show()

    def save(name: str) -> None:
        settle(window)
        window.grab().save(str(folder / f"{name}.png"))

    save("welcome")
    window.welcome.example_buttons["GAL"].click()
    settle(window)
    window.sidebar.find_button.click()
    settle(window)
    window.state.select_site(1)
    save("gal")
    window.results.sites.zoom_letters.trigger()
    apply_appearance("dark")
    save("letters")
    apply_appearance("light")
    window.results.tabs.setCurrentWidget(window.results.logo)
    window.sidebar.search.disclosure.button.click()
    save("logo")
    window.sidebar.search.disclosure.button.click()
    window.results.tabs.setCurrentWidget(window.results.roc)
    if second := window.results.roc.legend.item(1):
        second.setCheckState(Qt.CheckState.Checked)
    save("roc")
    window.results.tabs.setCurrentWidget(window.results.ensemble)
    save("ensemble")
    window.welcome.example_buttons["Fly"].click()
    settle(window)
    methods = window.sidebar.search.method
    methods.setCurrentIndex(methods.findData("positional"))
    window.sidebar.find_button.click()
    window.results.tabs.setCurrentWidget(window.results.position)
    save("position")
    window.results.position.all_words.click()
    save("words")
    window.projects.mark_as_saved()
    window.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path(__file__).parents[1] / "docs" / "images")
    folder = parser.parse_args().out
    folder.mkdir(parents=True, exist_ok=True)
    application = QApplication([])
    describe_application()
    with tempfile.TemporaryDirectory() as preferences:  # neither reads nor changes the user's own
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, preferences)
        os.environ["MOTIFLOOM_DATA"] = preferences
        take_screenshots(folder)
    application.quit()


if __name__ == "__main__":
    main()
