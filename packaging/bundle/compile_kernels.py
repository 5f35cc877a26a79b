"""Compiles every listed kernel for each common processor of this architecture, into the folder that is named."""

import sys

from motifloom.engine.runtime.compiling import listed_kernels, run_helpers
from motifloom.engine.runtime.processors import common_processors, target_processor
from motifloom.engine.runtime.progress import Progress

kernels = listed_kernels()
for processor in common_processors(target_processor().architecture):
    settings = {**processor.environment(), "NUMBA_CACHE_DIR": sys.argv[1]}
    if run_helpers(kernels, Progress(), environment=settings) < len(kernels):
        sys.exit(
            f"Not every kernel compiled for {processor.name}. Run packaging/list_kernels.py, and the tests."
        )
