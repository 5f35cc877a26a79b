"""The Matches tab: the known motifs that the selected one resembles, aligned under it."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFileDialog, QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from ...engine.core.result import FoundMotif, Result
from ...engine.figures.logo import Logo, LogoStyle, consensus_in
from ...engine.libraries import TAXA, load_library, with_matches
from .. import preferences
from ..labels import empty_view_label, one_line_label, plain_label
from ..state import State
from .aligned_logos import AlignedLogos, LogoRow
from .motif_names import given_name
from .run_work import RunWork

_NO_MOTIF = "The known factors whose motifs resemble the selected one are listed here."
_NO_LIBRARY = (
    "Choose a JASPAR collection or a motif file above, to see which known motifs this one resembles."
)


class MatchesView(QWidget):
    def __init__(self, state: State, work: RunWork) -> None:
        super().__init__()
        self._state, self._work = state, work
        self.library = QComboBox(placeholderText="Choose known motifs")
        self.library.setAccessibleName("Known motifs")
        for taxon in TAXA:
            self.library.addItem("JASPAR, all species" if taxon == "all" else f"JASPAR {taxon}", taxon)
        self.library.insertSeparator(len(TAXA))
        self.library.addItem("A motif file…")
        self.library.setMinimumWidth(210)
        self.summary = one_line_label(muted=True)
        self.logos = AlignedLogos(widest_label=380)
        self.empty = empty_view_label()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.empty)
        self._pages.addWidget(self.logos)
        row = QHBoxLayout()
        row.setSpacing(10)
        row.addWidget(plain_label("Known motifs", wrap=False))
        row.addWidget(self.library)
        row.addWidget(self.summary, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(14, 8, 14, 4)
        column.addLayout(row)
        column.addWidget(self._pages, 1)
        self.library.activated.connect(self._choose)
        state.motif_changed.connect(self._refresh)
        state.logo_style_changed.connect(self._refresh)
        work.changed.connect(self._show_library)
        self._refresh()

    def _choose(self) -> None:
        if taxon := self.library.currentData():
            self._match(taxon)
            return
        dialog = QFileDialog(
            self.window(), "Choose a motif file", preferences.choice("folder", str(Path.home()))
        )
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.fileSelected.connect(self._match)
        dialog.rejected.connect(self._show_library)
        dialog.open()

    def _match(self, choice: str) -> None:
        if (run := self._state.run) is None:
            return
        result = run.result

        def deliver(matched: Result) -> None:
            # The anchor may have moved meanwhile, so only the matches are taken over.
            pairs = zip(run.result.motifs, matched.motifs, strict=True)
            motifs = tuple(replace(found, matches=other.matches) for found, other in pairs)
            settings = replace(run.result.settings, library=choice)
            self._state.replace_sites(
                run, replace(run.result, motifs=motifs, library=matched.library, settings=settings)
            )

        self._work.start(
            "Comparing with known motifs",
            lambda progress: with_matches(result, load_library(choice), progress),
            deliver,
        )

    def _show_library(self) -> None:
        self.library.setEnabled(self._state.motif is not None and self._work.can_start)
        if self._work.is_running:
            return
        title = self._state.run.result.library if self._state.run else ""
        self.library.setPlaceholderText(title or "Choose known motifs")
        words = title.split()
        is_jaspar = len(words) > 1 and words[0] == "JASPAR" and words[1].isdigit()
        self.library.setCurrentIndex(self.library.findData((*words, "all")[2]) if is_jaspar else -1)

    def _refresh(self) -> None:
        run, found = self._state.run, self._state.motif
        self._show_library()
        if run is None or found is None or not found.matches:
            nothing = (
                f"Nothing in {run.result.library} resembles this motif." if run and run.result.library else ""
            )
            self.empty.setText((nothing or _NO_LIBRARY) if found else _NO_MOTIF)
            self.summary.clear()
            self.logos.set_rows(())
            self._pages.setCurrentWidget(self.empty)
            return
        self.summary.setText(
            f"Most like {found.best_match.motif.name}. Related factors often share a motif."
            if found.best_match
            else f"No convincing match in {run.result.library}. These are the closest."
        )
        style = replace(self._state.logo_style, probabilities=False, reverse_complement=False)
        self.logos.set_rows(_rows(run.result, found, style))
        self._pages.setCurrentWidget(self.logos)


def _rows(result: Result, found: FoundMotif, style: LogoStyle) -> list[LogoRow]:
    letters, margin = result.sequences.letters, -min(0, *(match.offset for match in found.matches))
    rows = [
        LogoRow(
            given_name(found) or f"Motif {result.motifs.index(found) + 1}",
            consensus_in(found.motif, letters),
            "The p-value is the chance that an unrelated motif matches this well.\n"
            "The E-value is how many of the known motifs would do so by chance.",
            Logo.from_motif(found.motif, style, letters),
            margin,
            ("p-value", "E-value"),
        )
    ]
    for rank, match in enumerate(found.matches, 1):
        motif = match.motif if match.strand > 0 else match.motif.reverse_complement()
        title = f"{rank}. {match.motif.name}" + ("" if match.strand > 0 else " (reversed)")
        rows.append(
            LogoRow(
                title,
                match.description,
                "\n".join(filter(None, (title, match.description, consensus_in(motif, letters)))),
                Logo.from_motif(motif, style, letters),
                margin + match.offset,
                (_chance(match.p_value), _chance(match.e_value)),
                is_faint=match.e_value >= found.match_limit,
            )
        )
    return rows


def _chance(value: float) -> str:
    return f"{value:.1e}" if value < 0.01 else f"{float(f'{value:.2g}'):g}"
