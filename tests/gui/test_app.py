import os
import subprocess
import sys

# The warm-up never ends, like a compilation that cannot be interrupted.
SCRIPT = """
import sys, threading
from pathlib import Path
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication
from motifloom.engine import warming
from motifloom.gui import app
from motifloom.gui.jobs import Kind

HEAVY = {"matplotlib", "pandas", "logomaker", "scipy", "numba", "Bio"}
folder = Path(sys.argv[1])
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
warming.warm_up = lambda progress: threading.Event().wait()

def close_when_ready():
    window = next(widget for widget in QApplication.topLevelWidgets() if hasattr(widget, "state"))
    if not (window.state.dataset and window.status.warm_up_note.isVisible()):
        return
    if window.state.dataset.title == "given.fa":
        if not window.jobs.is_busy(Kind.READING):
            QApplication.sendEvent(QApplication.instance(), QFileOpenEvent(str(folder / "dropped.fa")))
        return
    print(window.state.dataset.title, HEAVY & set(sys.modules), flush=True)
    window.close()

describe = app.describe_application
app.describe_application = lambda: (describe(), QTimer(QApplication.instance(), timeout=close_when_ready).start(20))
sys.exit(app.run([folder / "given.fa"]))
"""


def test_the_process_opens_its_files_and_ends_on_closing_even_while_compiling(tmp_path):
    for name in ("given.fa", "dropped.fa"):
        (tmp_path / name).write_text(">a\nACGT\n")
    ended = subprocess.run(
        [sys.executable, "-c", SCRIPT, str(tmp_path)],
        env={**os.environ, "QT_QPA_PLATFORM": "offscreen", "MOTIFLOOM_DATA": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (ended.returncode, ended.stdout) == (0, "dropped.fa set()\n"), ended.stderr
    assert "[layout]" in (tmp_path / "MotifLoom" / "MotifLoom.ini").read_text()
