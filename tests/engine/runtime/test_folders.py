import os
import subprocess
import sys

SCRIPT = """
from motifloom.engine.runtime.folders import cache_folder
(cache_folder() / "index").write_text("kept")
print((cache_folder() / "index").read_text())
"""


def test_without_a_cache_folder_one_temporary_folder_serves_and_is_removed(tmp_path):
    (tmp_path / "file").touch()
    places = {"MOTIFLOOM_CACHE": str(tmp_path / "file" / "cache"), "TMPDIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], env=os.environ | places, text=True)
    assert printed.strip() == "kept"
    assert list(tmp_path.iterdir()) == [tmp_path / "file"]
