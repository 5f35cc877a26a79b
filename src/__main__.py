"""The start of the process: settings that must precede every heavy import, then the command line."""

import errno
import gc
import io
import os
import sys
from pathlib import Path
from typing import NoReturn, TextIO

from .cli import main


def tune_interpreter() -> None:
    """Call it before NumPy is imported."""
    # Our matrices are tiny, and the linear algebra library's idle threads would spin on the cores that we need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(500_000)  # imports make many lasting objects, and no garbage
    # A thread that returns from a kernel, or paints the window, must not wait 5 ms for one that runs Python.
    sys.setswitchinterval(0.0005)


class _Output(io.TextIOWrapper):
    """A reader that has gone, as `head` does, must not cost the results."""

    def write(self, text: str) -> int:
        try:
            return super().write(text)
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is what Windows says
                raise
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())
            return len(text)


def _tolerant(stream: TextIO | None) -> TextIO:
    """Windows gives no streams to a program without a console, and few letters, such as cp1252's, to a pipe."""
    if stream is None:
        return _Output(Path(os.devnull).open("wb"), "utf-8", "backslashreplace")
    return _Output(stream.buffer, stream.encoding, "backslashreplace", line_buffering=True)


def run() -> NoReturn:
    """The `motifloom` command."""
    tune_interpreter()
    sys.stdout, sys.stderr = _tolerant(sys.stdout), _tolerant(sys.stderr)
    status = main()
    gc.freeze()  # spares the interpreter a slow last collection
    sys.exit(status)


if __name__ == "__main__":
    run()
