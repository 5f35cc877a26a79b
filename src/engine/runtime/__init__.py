"""What the algorithms run on: numba kernels and their cache, vector code, the thread pool, progress and folders.

Nothing here knows of motifs. A hot loop is a function over plain arrays, marked `@kernel`. Tasks of about a tenth of a
second go through `Workers.map`, which reports to a `Progress` and looks for cancellation between them.
"""
