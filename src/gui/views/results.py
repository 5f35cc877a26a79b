"""The right side of the window: the motif list above, and a tab for each view of the selected motif."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QAction, QPalette, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QSplitter, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from ...engine.factors.site_map import can_be_mapped
from ..jobs import JobRunner, Kind
from ..state import State
from ..widgets.banner import Banner
from ..widgets.labels import empty_view_label, one_line_label, plain_tooltip
from ..widgets.overflow import Overflow
from .compare.known_sites_view import KnownSitesView
from .compare.runs_view import CompareView
from .editing.editor import Editor
from .ensemble.member_progress import MemberProgress
from .ensemble.view import EnsembleView
from .factors.enrichment_view import EnrichmentView
from .factors.map_view import MapView
from .factors.matches_view import MatchesView
from .factors.mutations_view import MutationsView
from .logo.view import LogoView
from .motif_list.panel import MotifPanel
from .motif_list.table import MATCH, MotifList
from .position.view import PositionView
from .roc.view import RocView
from .shared.result_jobs import ResultJobs
from .sites.view import SitesView

_FEWEST_TO_SEARCH = 3  # sequences
_LEAST_COMPARISON_ROOM = 150  # pixels; a few words are of no use
_BEFORE_SEARCH = "Press Find motifs. The motifs that these sequences share will be listed here, best first."
_TOO_FEW = (
    "Find motifs looks for what many sequences share, and needs more than these.\n"
    "To see which known factors could bind them, use the Map below."
)
_SEARCHING = "Searching. The motifs will be listed here, best first."
_SEARCHING_COLD = (
    "\n\nThis search is slow because MotifLoom is still preparing its search engine for this computer. "
    "Only the first launch takes long."
)
_NOTHING_FOUND = (
    "No motif was found.\n\n"
    "Try more sequences, or shorter ones centred on where the factor should bind; choose your species under "
    "Compare with; or loosen the method's Settings."
)


class ResultsView(QWidget):
    def __init__(self, state: State, jobs: JobRunner) -> None:
        super().__init__()
        self._state = state
        self._jobs = jobs
        self.member_progress = MemberProgress(jobs)
        self.warnings = Banner("warning")
        self.comparison = one_line_label(muted=True)
        self.notes = Banner("note")
        self.motifs = MotifList(state)
        self.motif_panel = MotifPanel(state, self.motifs)
        self.empty = empty_view_label()
        self.sites = SitesView(state)
        self.logo = LogoView(state)
        self.roc = RocView(state, jobs)
        self.position = PositionView(state, jobs)
        self.known = KnownSitesView(state)
        self.ensemble = EnsembleView(state)
        self._work = ResultJobs(jobs, self)
        self.matches = MatchesView(state, self._work)
        self.mutations = MutationsView(state, jobs, self._work)
        self.enrichment = EnrichmentView(state, jobs, self._work)
        self.map = MapView(state, jobs)
        self.compare = CompareView(state)
        self.editor = Editor(state, self._work, self)
        self.tabs = QTabWidget()
        self._list_or_empty = QStackedWidget()
        self._arrange()  # before the tabs are filled, since Qt restyles all that is in a widget when it is moved
        self.tabs.addTab(self.sites, "Sites")
        self.tabs.addTab(self.logo, "Logo")
        self.tabs.addTab(self.roc, "ROC")
        self.tabs.addTab(self.position, "Position")
        self.tabs.addTab(self.known, "Known sites")
        self.tabs.addTab(self.ensemble, "Ensemble")
        self.tabs.addTab(self.matches, "Matches")
        self.tabs.addTab(self.mutations, "Mutations")
        self.tabs.addTab(self.compare, "Compare runs")
        self.tabs.addTab(self.enrichment, "Enrichment")
        self.tabs.addTab(self.map, "Map")
        self.tabs.tabBar().setAccessibleName("Views of the motif")
        self.comparison.setContentsMargins(0, 0, 14, 6)
        self.tabs.setCornerWidget(self.comparison)
        self.menu_actions: dict[str, list[QAction | None]] = self._offer_actions()  # None is a separator
        self._list_or_empty.addWidget(self.empty)
        self._list_or_empty.addWidget(self.motif_panel)
        self.motifs.activated.connect(self._open_motif)
        self._work.changed.connect(self._hold_site_controls)
        self.enrichment.library.chosen.connect(self.matches.use_library)
        self.enrichment.opened.connect(lambda: self.tabs.setCurrentWidget(self.sites))
        self.map.mutation_wanted.connect(lambda: self.tabs.setCurrentWidget(self.mutations))
        state.dataset_changed.connect(self._offer_map)
        state.run_changed.connect(self._show_run)
        jobs.changed.connect(self._explain_emptiness)
        self.tabs.currentChanged.connect(self._size_by_open_tab)
        self._size_by_open_tab()
        self._show_run()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_comparison()

    def _offer_actions(self) -> dict[str, list[QAction | None]]:
        editor, controls = self.editor, self.sites.controls
        for view in (self.motifs, self.logo.canvas):
            editor.offer(editor.motif_menu, view)
        for table_or_tracks in (self.sites.table, self.sites.tracks):
            editor.offer(editor.site_menu, table_or_tracks)
        editor.mutation_wanted.connect(lambda: self.tabs.setCurrentWidget(self.mutations))
        controls.find_action.triggered.connect(self._find_sequence)
        return {
            "Edit": [*editor.history_actions, None, *editor.motif_actions, None, *editor.site_actions],
            "View": [
                controls.find_action,
                controls.align_action,
                controls.motif_menu.menuAction(),
                self.sites.table.sort_menu.menuAction(),
            ],
        }

    def _offer_map(self) -> None:
        dataset = self._state.dataset
        self.tabs.setTabVisible(
            self.tabs.indexOf(self.map), bool(dataset and can_be_mapped(dataset.sequences))
        )
        if self._is_too_few_to_search() and self._state.run is None:
            self.tabs.setCurrentWidget(self.map)

    def _is_too_few_to_search(self) -> bool:
        dataset = self._state.dataset
        return bool(
            dataset and len(dataset.sequences) < _FEWEST_TO_SEARCH and can_be_mapped(dataset.sequences)
        )

    def _find_sequence(self) -> None:
        self.tabs.setCurrentWidget(self.sites)
        self.sites.controls.search.setFocus()
        self.sites.controls.search.selectAll()

    def _size_by_open_tab(self) -> None:
        """Otherwise the largest tab would make all the others scroll."""
        for index in range(self.tabs.count()):
            policy = (
                QSizePolicy.Policy.Preferred
                if index == self.tabs.currentIndex()
                else QSizePolicy.Policy.Ignored
            )
            if page := self.tabs.widget(index):
                page.setSizePolicy(policy, policy)
        self.tabs.updateGeometry()

    def _hold_site_controls(self) -> None:
        """A threshold or a range that was set during a trim would be lost."""
        for view in (self.roc, self.position):
            view.setEnabled(not self._work.is_running)

    def _show_comparison(self) -> None:
        run = self._state.run
        text = f"Compared with {run.result.comparison.description}" if run else ""
        room = min(400, self.width() - self.tabs.tabBar().sizeHint().width() - 30)
        shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room)
        self.comparison.setText(shown if room >= _LEAST_COMPARISON_ROOM else "")
        self.comparison.setToolTip(plain_tooltip(text))

    def _arrange(self) -> None:
        self._list_or_empty.setBackgroundRole(QPalette.ColorRole.Base)
        self._list_or_empty.setAutoFillBackground(True)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        splitter.setObjectName("results")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.member_progress)
        column.addWidget(self.warnings)
        column.addWidget(self.notes)
        column.addWidget(Overflow(splitter), 1)
        splitter.addWidget(self._list_or_empty)
        splitter.addWidget(self.tabs)
        splitter.setSizes([1000, 1750])

    def _show_run(self) -> None:
        run = self._state.run
        self.warnings.show_text("\n".join(f"Warning: {text}" for text in run.result.warnings) if run else "")
        self._show_comparison()
        self.notes.show_text("\n".join(run.result.notes) if run else "")
        self._list_or_empty.setCurrentWidget(self.motif_panel if self._state.motif else self.empty)
        self._explain_emptiness()

    def _explain_emptiness(self) -> None:
        if self._jobs.is_busy(Kind.SEARCH):
            self.empty.setText(_SEARCHING + (_SEARCHING_COLD if self._jobs.is_busy(Kind.WARM_UP) else ""))
        else:
            before = _TOO_FEW if self._is_too_few_to_search() else _BEFORE_SEARCH
            self.empty.setText(_NOTHING_FOUND if self._state.run else before)

    def _open_motif(self, cell: QModelIndex) -> None:
        self.tabs.setCurrentWidget(self.matches if cell.column() == MATCH else self.logo)
