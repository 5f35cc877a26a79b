import math
from dataclasses import replace

import numpy as np
import pytest

from motifloom.engine.core.motif import Motif, Spacer
from motifloom.engine.figures.logo import Logo, LogoStyle, SpacerMark
from motifloom.engine.figures.logo_figure import draw_logo, render_logo, save_logo
from motifloom.engine.runtime.errors import InputError

ACGT = Motif.from_consensus("ACGT", sites=4)
SPACED = replace(Motif.from_consensus("TTGAAAACR"), spacers=(Spacer(3, 3, (1, 5, 2)),))


def test_four_copies_of_a_word_give_one_letter_a_column():
    assert np.array_equal(Logo.from_motif(ACGT, LogoStyle()).heights, 2 * np.eye(4))
    corrected = Logo.from_motif(ACGT, LogoStyle(small_sample_correction=True))
    assert np.allclose(corrected.heights, (2 - 3 / (8 * math.log(2))) * np.eye(4))


def test_a_variable_spacer_is_blank_and_marked_on_either_strand():
    forward = Logo.from_motif(SPACED, LogoStyle(probabilities=True))
    assert forward.heights.sum(axis=1).tolist() == [1, 1, 1, 0, 0, 0, 0, 1, 1]
    assert forward.spacers == (SpacerMark(3, 7, "3–5"),)
    assert Logo.from_motif(SPACED, LogoStyle(reverse_complement=True)).spacers == (SpacerMark(2, 6, "3–5"),)


def test_the_figure_has_the_logos_heights_and_colours():
    from matplotlib.colors import to_hex

    logo = Logo.from_motif(SPACED, LogoStyle(colour_blind_safe=True), "ACGU")
    drawn = []
    for patch in draw_logo(logo).axes[0].patches:
        box = patch.get_path().get_extents()
        drawn.append((round(box.intervalx.mean()) - 1, to_hex(patch.get_facecolor()), round(box.height, 6)))
    expected = [
        (column, logo.colours[base], logo.heights[column, base]) for column, base in np.argwhere(logo.heights)
    ]
    assert sorted(drawn) == sorted(expected)


def test_svg_text_is_editable_and_plain():
    drawing = render_logo(Logo.from_motif(SPACED, LogoStyle()), "svg", "$a_b$ <b>x</b>").decode()
    for text in ("$a_b$ &lt;b&gt;x&lt;/b&gt;", "Bits", "3–5 bases"):
        assert f">{text}</text>" in drawing


@pytest.mark.parametrize(
    ("name", "mark"), [("a.pdf", b"/FontFile2"), ("a.PNG", b"\x89PNG"), ("a.svg", b"<svg")]
)
def test_the_extension_chooses_the_format_and_matplotlib_is_left_as_it_was(tmp_path, name, mark):
    from matplotlib import pyplot, rcParams

    save_logo(Logo.from_motif(ACGT, LogoStyle()), tmp_path / name)
    assert mark in (tmp_path / name).read_bytes()
    assert pyplot.get_fignums() == []
    assert rcParams["svg.hashsalt"] is None


@pytest.mark.filterwarnings("ignore:Attempting to set identical")
def test_a_motif_without_information_gives_empty_axes():
    assert b">Bits<" in render_logo(Logo.from_motif(Motif.from_consensus("N"), LogoStyle()), "svg")


def test_another_extension_is_refused(tmp_path):
    with pytest.raises(InputError, match="SVG, PDF or PNG"):
        save_logo(Logo.from_motif(ACGT, LogoStyle()), tmp_path / "logo.jpeg")
