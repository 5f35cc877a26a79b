import random

from PySide6.QtCore import QPoint, Qt

from motifloom.gui.loading.pattern_dialog import PatternDialog
from motifloom.gui.views.factors import enrichment_tree as tree_columns
from motifloom.gui.views.motif_list import table as list_columns
from support import random_dna

MET_GENES = "MET1 MET2 MET3 MET6 MET14 MET16 MET17 MET30 SAM1 SAM2 MUP3"
PROMOTER = f"{random_dna(random.Random(1), 700)}GGTGACGTCACC{random_dna(random.Random(2), 288)}"


def click_heading(user, header, column):
    user.click(header.viewport(), QPoint(header.sectionViewportPosition(column) + 12, 8))


def test_from_one_promoter_to_a_map_and_a_safe_mutant(user, window):
    user.paste(f">promoter\n{PROMOTER}")
    view, mutations = window.results.map, window.results.mutations
    assert view.isVisible() and "Which kind of organism" in view.empty.text()
    user.pick(view.library, "vertebrates")
    user.wait()
    usual = len(view.canvas.lines)
    assert "Chance alone would give about" in view.summary.text()
    user.qtbot.keyClick(view.stringency, Qt.Key.Key_Right)
    assert 0 < len(view.canvas.lines) < usual
    user.qtbot.keyClick(view.stringency, Qt.Key.Key_Left)
    user.type_into(view.filter, "creb1")
    line = view.canvas.lines[0]
    assert line.label.startswith("CREB1") and abs(line.marks[0].start - 701) < 4
    user.click(view.canvas.viewport(), view.canvas.place_of(0, line.marks[0]).center().toPoint())
    assert "TGACGTCA" in view.site.text()
    user.click(view.zoom_in)
    assert view.canvas.span == 500
    user.click(view.mutate_button)
    user.wait()
    user.click(mutations.suggest_button)
    user.wait()
    outcome = mutations.outcome.toPlainText()
    assert "Destroys" in outcome and "Creates none." in outcome
    assert "TGACGTCA" not in mutations.mutant.text().upper()


def test_two_alleles_are_compared(user, window):
    user.paste(f">usual\n{PROMOTER}\n>variant\n{PROMOTER.replace('TGACGTCA', 'TGAAGTCA')}")
    view = window.results.map
    user.pick(view.library, "vertebrates")
    user.wait()
    user.tick(view.differences)
    marks = [mark for line in view.canvas.lines for mark in line.marks]
    assert marks and all(mark.start <= 705 < mark.end for mark in marks)


def test_find_motifs_also_ranks_the_known_ones_and_a_row_opens(user, window):
    user.paste(MET_GENES)
    user.find_motifs()
    view = user.open_view("enrichment")
    user.wait()
    tree = view.tree
    best = [tree.topLevelItem(row) for row in range(3)]
    assert any("CBF1" in item.text(tree_columns.FACTOR).upper() for item in best)
    assert best[0].text(tree_columns.NOTE).startswith("Found as CBF1-like") and best[0].childCount() > 1
    click_heading(user, tree.header(), tree_columns.FACTOR)
    names = [tree.topLevelItem(row).text(0).lower() for row in range(tree.topLevelItemCount())]
    assert names == sorted(names)
    user.type_into(view.filter, "met31")
    (shown,) = (item for item in map(tree.topLevelItem, range(len(names))) if not item.isHidden())
    user.click(tree.viewport(), tree.visualItemRect(shown).center())
    user.click(view.open_button)
    user.wait()
    assert window.results.sites.isVisible()
    assert window.state.motif.motif.name.upper().startswith("MET") and len(window.state.motif.sites) >= 5
    assert window.state.runs[0].result.settings.method == "auto"


def test_a_factors_name_is_completed_and_scanned_for(user, window):
    user.paste(MET_GENES)
    user.choose_in("Search", "Scan for a factor")
    dialog = user.dialog(PatternDialog)
    user.type_into(dialog.field, "CACGTG, cbf")
    popup = dialog.field.completer().popup()
    user.click(popup.viewport(), popup.visualRect(popup.model().index(0, 0)).center())
    assert dialog.field.text().upper() == "CACGTG, CBF1"
    user.click(dialog.scan_button)
    user.wait()
    assert [found.id.upper()[:4] for found in window.state.run.result.motifs] == ["CACG", "CBF1"]


def test_a_long_list_sorts_and_filters(user, window):
    absent = [f"GGGTTT{random_dna(random.Random(seed), 6)}" for seed in range(16)]
    user.show_result(patterns=(*absent, "CACGTG", "GATTACA"))
    table, panel = window.results.motifs, window.results.motif_panel
    click_heading(user, table.horizontalHeader(), list_columns.SITES)
    user.click_cell(table, 0)
    assert window.state.motif.motif.to_consensus() == "GATTACA"
    user.tick(panel.with_sites)
    assert table.motifs.order == [17, 16]
    user.type_into(panel.filter, "cacg")
    user.click_cell(table, 0)
    assert (table.motifs.order, window.state.motif_index) == ([16], 16)
