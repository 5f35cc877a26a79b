"""Retakes the screenshots in docs/images from the real window.

Run it on a display of at least 1366 × 768: `xvfb-run -s "-screen 0 1600x1000x24" python packaging/screenshots.py`.
"""

import argparse
import os
import tempfile
from pathlib import Path

import numpy as np
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord
from PIL import Image
from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from motifloom.engine.core.result import Settings
from motifloom.engine.sources.bundled import upstream_regions
from motifloom.engine.sources.libraries import load_library, named_motifs
from motifloom.gui.app import describe_application
from motifloom.gui.export.figure_dialog import FigureDialog
from motifloom.gui.widgets.theme import apply_appearance
from motifloom.gui.window import MainWindow

_BLENDED_COLOURS = 224
_GENE_LISTS = {
    "drugs": "PDR3 PDR5 PDR10 PDR15 SNQ2 YOR1 HXT9 HXT11",
    "galactose": "GAL1 GAL2 GAL7 GAL10 GAL80 GCY1",
    "methionine": "MET1 MET2 MET3 MET6 MET14 MET16 MET17 MET30 SAM1 SAM2 MUP3",
    "nitrogen": "DAL5 DAL80 GAP1 MEP1 MEP2 MEP3 PUT4",
    "phosphate": "PHO5 PHO8 PHO11 PHO81 PHO84",
    "unrelated": "ACT1 CDC28 SEC14 RAD52 URA3 TUB2",
}


def settle(window: MainWindow) -> None:
    """Wait for the jobs to end and the window to be painted."""
    is_settled = False
    while not is_settled:
        was_idle, loop = window.jobs.is_idle, QEventLoop()
        QTimer.singleShot(200, loop.quit)
        loop.exec()
        is_settled = was_idle and window.jobs.is_idle
    if window.banner.isVisible():
        raise SystemExit(window.banner.message.text())


def save_picture(widget: QWidget, path: Path) -> None:
    """In 256 colours, which takes a fraction of the room."""
    widget.grab().save(str(path))
    with Image.open(path) as opened:
        picture = opened.convert("RGB")
    reduced = picture.quantize(_BLENDED_COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    palette = np.resize(reduced.getpalette(), (256, 3))
    pixels, indices = np.asarray(picture), np.array(reduced)
    # The commonest colours are kept exactly, or the pale grounds would all become one.
    commonest = sorted(picture.getcolors(pixels.size), reverse=True)
    for index, (_, colour) in zip(range(_BLENDED_COLOURS, 256), commonest, strict=False):
        palette[index], indices[(pixels == colour).all(axis=2)] = colour, index
    reduced = Image.fromarray(indices)
    reduced.putpalette(palette.ravel().tolist())
    reduced.save(path, optimize=True)


def write_gene_lists(folder: Path) -> Path:
    folder.mkdir()
    for name, genes in _GENE_LISTS.items():
        (folder / f"{name}.txt").write_text(genes.replace(" ", "\n"))
    (folder / "protocol.pdf").write_bytes(b"%PDF-1.4")
    return folder


def example_plasmid() -> str:
    """A made-up reporter construct in GenBank format: the GAL1 promoter, and other yeast DNA as filler."""
    bases = "".join(map(upstream_regions("yeast", ["GAL1", "ACT1", "URA3", "TUB2", "CDC28"]).text, range(5)))
    parts = (
        ("GAL1 promoter", 0, 800, 1),
        ("reporter", 800, 1520, 1),
        ("terminator", 1560, 1800, 1),
        ("ori", 2000, 2600, -1),
        ("marker", 2800, 3660, -1),
        ("primer", 760, 780, 1),
    )
    features = [
        SeqFeature(SimpleLocation(*place), "misc_feature", qualifiers={"label": [label]})
        for label, *place in parts
    ]
    annotations = {"molecule_type": "DNA", "topology": "circular"}
    return SeqRecord(Seq(bases), "pReporter", features=features, annotations=annotations).format("genbank")


def take_screenshots(folder: Path) -> None:
    window = MainWindow()
    apply_appearance("light")
    window.resize(1366, 768)
    window.show()

    def save(name: str, part: QWidget = window) -> None:
        settle(window)
        save_picture(part, folder / f"{name}.png")

    def paste(text: str) -> None:
        QApplication.clipboard().setText(text)
        window.paste()
        settle(window)

    def search(example: str | None, method: str) -> None:
        if example:
            window.welcome.example_buttons[example].click()
            settle(window)
        methods = window.sidebar.search.method
        methods.setCurrentIndex(methods.findData(method))
        window.sidebar.find_button.click()
        settle(window)

    save("welcome")
    search("GAL", "auto")
    window.state.select_site(1)
    save("gal")
    window.results.sites.zoom_letters.trigger()
    apply_appearance("dark")
    save("letters")
    apply_appearance("light")
    window.results.tabs.open(window.results.logo)
    window.sidebar.search.disclosure.button.click()
    save("logo")
    window.sidebar.search.disclosure.button.click()
    window.results.tabs.open(window.results.roc)
    if second := window.results.roc.legend.item(1):
        second.setCheckState(Qt.CheckState.Checked)
    save("roc")
    window.results.tabs.open(window.results.ensemble)
    save("ensemble")
    window.results.tabs.open(window.results.matches)
    save("matches", window.results.tabs)
    window.state.select_site(1)
    window.results.tabs.open(window.results.mutations)
    window.results.mutations.suggest_button.click()
    save("mutations", window.results.tabs)
    search("MET", "auto")
    window.results.tabs.open(window.results.enrichment)
    settle(window)
    window.results.enrichment.tree.topLevelItem(1).setExpanded(True)
    save("enrichment")
    window.results.tabs.open(window.results.genes)
    save("genes", window.results.tabs)
    window.results.tabs.open(window.results.sites)
    window.results.sites.tracks.show_motifs([1], True)
    window.exporter.open_figure_dialog()
    for dialog in window.findChildren(FigureDialog):
        next(action for action in dialog.panels.add_menu.actions() if "pair" in action.text()).trigger()
        save("export", dialog)
        dialog.reject()

    search("Fly", "auto")
    window.results.pairs.pointer.click()
    save("pairs")
    paste(example_plasmid())
    window.searches.scan(named_motifs("GAL4", load_library("fungi")), Settings())
    window.results.tabs.open(window.results.sites)
    save("plasmid", window.results.sites.widget(0))

    search("CTCF", "auto")
    window.results.tabs.open(window.results.sites)
    window.results.sites.setSizes([1, 0])
    window.results.sites.overview.trigger()
    save("overview")
    search("Fly", "positional")
    window.results.tabs.open(window.results.position)
    save("position")
    window.results.position.all_words.click()
    save("words")
    paste("PHO5")
    site_map = window.results.map
    window.results.tabs.open(site_map)
    settle(window)
    QTest.keyClick(site_map.canvas, Qt.Key.Key_Down)
    save("map")
    with tempfile.TemporaryDirectory() as scratch:
        window.show_batch()
        window.batch.set_folder(write_gene_lists(Path(scratch, "regulons")))
        window.batch.resize(1200, 500)
        window.batch.run_button.click()
        settle(window)
        for chooser, name in ((window.batch.form.folder, "regulons"), (window.batch.form.out, "results")):
            chooser.field.blockSignals(True)
            chooser.field.setText(name)  # in place of this machine's paths
        window.batch.table.show_selected(1)
        save("batch", window.batch)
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
