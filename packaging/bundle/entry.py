"""What the bundle's executable runs."""

import os
import sys

from motifloom.__main__ import run

if sys.platform == "linux":
    # The loader has read it already, and a browser or file manager that we start must not get our libraries.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original

if "MPLCONFIGDIR" in os.environ:
    from motifloom.engine.runtime.folders import cache_folder

    # PyInstaller gives matplotlib a new folder at every start, where it would index the system's fonts each time.
    os.environ["MPLCONFIGDIR"] = str(cache_folder() / "matplotlib")

run()
