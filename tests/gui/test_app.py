import os
import subprocess
import sys

# The warm-up never ends, like a compilation that cannot be interrupted.
SCRIPT = """
import sys, threading
from pathlib import Path
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
from motifloom.engine import analysis
from motifloom.gui.app import run

HEAVY = {"matplotlib", "pandas", "logomaker", "scipy", "numba", "Bio"}
folder = Path(sys.argv[1])
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
analysis.warm_up = lambda progress: threading.Event().wait()
application = QApplication([])

def close_when_ready():
    window = next(widget for widget in application.topLevelWidgets() if hasattr(widget, "state"))
    if window.state.dataset and window.status.warm_up_note.isVisible():
        print(window.state.dataset.title, HEAVY & set(sys.modules), flush=True)
        timer.stop()
        window.close()

timer = QTimer(interval=20, timeout=close_when_ready)
timer.start()
sys.exit(run([folder / "given.fa"]))
"""


def test_the_process_opens_its_files_and_ends_on_closing_even_while_compiling(tmp_path):
    (tmp_path / "given.fa").write_text(">a\nACGT\n")
    ended = subprocess.run(
        [sys.executable, "-c", SCRIPT, str(tmp_path)],
        env={**os.environ, "QT_QPA_PLATFORM": "offscreen", "MOTIFLOOM_DATA": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (ended.returncode, ended.stdout) == (0, "given.fa set()\n"), ended.stderr
    assert "[layout]" in (tmp_path / "MotifLoom" / "MotifLoom.ini").read_text()
