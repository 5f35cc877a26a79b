import errno
import os

import pytest

from motifloom.engine.formats.files import safe_file_name, spreadsheet_text, write_atomically
from motifloom.engine.runtime.errors import InputError


def test_a_failed_write_leaves_the_old_file_and_no_scrap(tmp_path, monkeypatch):
    path = tmp_path / "sites.bed"
    write_atomically(path, "old")

    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.parametrize(
    ("text", "name"),
    [("AP-1(bZIP)/x:y", "AP-1(bZIP)_x_y"), ("../..", "motif"), ("con", "_con"), ("<b>x", "b_x")],
)
def test_safe_file_names(text, name):
    assert safe_file_name(text) == name


def test_spreadsheet_cells_are_never_formulas():
    assert [spreadsheet_text(text) for text in ("=1+1", "@x", "a\tb")] == ["'=1+1", "'@x", "a b"]
