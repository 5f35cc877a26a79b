"""Checks that a window can open. Qt itself would abort with a message that names no remedy."""

import ctypes
import os
import sys

from .engine.runtime.errors import InputError

# Each library that Qt loads from the system, and its package on Debian and Ubuntu.
_ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_ON_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def require_desktop() -> None:
    """Raise `InputError` with the remedy if Linux has no display or lacks one of Qt's libraries."""
    if not sys.platform.startswith("linux"):
        return
    platform = os.environ.get("QT_QPA_PLATFORM") or (
        "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    )
    if platform == "xcb" and not os.environ.get("DISPLAY"):
        raise InputError(
            "There is no display to open the window on. Start it from a desktop or over “ssh -X”, "
            "or work without a window: motifloom find INPUT --out DIR"
        )
    needed = _ALWAYS | (_ON_X11 if platform == "xcb" else {})
    if missing := [library for library in needed if not _can_load(library)]:
        raise InputError(
            f"The window needs system libraries that are missing: {', '.join(missing)}. On Debian or Ubuntu, "
            f"run: sudo apt install {' '.join(needed[library] for library in missing)}"
        )


def _can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


if __name__ == "__main__":  # the start script asks before it runs the tests
    try:
        require_desktop()
    except InputError as error:
        sys.exit(str(error))
