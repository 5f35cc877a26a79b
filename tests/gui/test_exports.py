import pytest

from motifloom.engine.formats.bed import format_bed
from motifloom.engine.formats.meme import format_meme
from motifloom.engine.formats.tables import format_site_table


@pytest.mark.parametrize(
    ("entry", "name", "format_result"),
    [
        ("MEME", "motifs.meme", format_meme),
        ("BED", "sites.bed", format_bed),
        ("TSV", "sites.tsv", format_site_table),
    ],
)
def test_matrices_and_sites_are_saved(user, window, tmp_path, entry, name, format_result):
    result = user.show_result()
    user.choose(window.menus.export, entry)
    assert user.answer_dialog(tmp_path / name) == f"a_b_i_set_i_{name}"
    assert (tmp_path / name).read_text() == format_result(result)
    assert window.status.message.text() == f"Saved {tmp_path / name}"


def test_the_logo_is_saved_as_it_is_shown(user, window, tmp_path):
    user.show_result()
    user.click_cell(window.results.motifs, 1)
    user.click_tab(1)
    user.tick(window.results.logo.probabilities)
    window.menus.colour_blind_safe.trigger()
    user.choose(window.menus.export, "SVG")
    assert user.answer_dialog(tmp_path / "logo").endswith("motif_2.svg")
    drawing = (tmp_path / "logo.svg").read_text()
    assert ">Probability<" in drawing
    assert all(colour in drawing for colour in window.results.logo.canvas.logo.colours)


def test_an_export_that_fails_is_explained(user, window, tmp_path):
    user.show_result()
    user.choose(window.menus.export, "PNG")
    user.answer_dialog(tmp_path / "logo.jpeg")
    assert "SVG, PDF or PNG" in window.banner.message.text()
    assert not (tmp_path / "logo.jpeg").exists()
