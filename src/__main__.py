"""The start of the process: settings that must precede every heavy import, then the command line."""

import gc
import os
import sys
from typing import NoReturn

from .cli import main


def tune_interpreter() -> None:
    """Call it before NumPy is imported."""
    # Our matrices are tiny, and the linear algebra library's idle threads would spin on the cores that we need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(500_000)  # imports make nearly that many lasting objects, and no garbage
    # A thread that returns from a kernel, or paints the window, must not wait 5 ms for one that runs Python.
    sys.setswitchinterval(0.0005)


def run() -> NoReturn:
    """The `motifloom` command."""
    tune_interpreter()
    status = main()
    gc.freeze()  # spares the interpreter a slow last collection
    sys.exit(status)


if __name__ == "__main__":
    run()
