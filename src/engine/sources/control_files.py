"""Controls that were cut from an organism, kept as FASTA files. The search itself then needs no genome."""

import hashlib
import os
import re
import shutil
import time
from collections.abc import Callable
from dataclasses import replace

from ..core.sequences import SequenceSet
from ..formats.fasta import format_fasta
from ..formats.files import write_atomically
from ..formats.results.folder import make_folder
from ..runtime.folders import cache_folder
from .options import InputOptions

_KEPT_SECONDS = 30 * 24 * 3600  # since it was last used


def is_cached_control(background: str) -> bool:
    return bool(re.search(r"controls[/\\][0-9a-f]{16}[/\\][^/\\]+$", background))


def cached_control(name: str, key: object, options: InputOptions, make: Callable[[], SequenceSet]) -> str:
    """The file's path. Its name is what results call the control, and `key` is all that its content depends on."""

    def content() -> bytes:
        sequences = make()
        if options.mask_lower_case and sequences.lower_case is not None:
            sequences = sequences.masked(sequences.lower_case)
        return format_fasta(replace(sequences, names=("",) * len(sequences))).encode()

    digest = hashlib.sha256(repr((key, options.mask_lower_case)).encode()).hexdigest()
    return stored_control(name, digest, content)


def stored_control(name: str, digest: str, content: Callable[[], bytes]) -> str:
    """The path of a file in the cache, which is written unless it is there."""
    path = cache_folder() / "controls" / digest[:16] / re.sub(r'[<>:"/\\|?*]', "_", name).rstrip(". ")
    if not path.exists():
        make_folder(path.parent)
        write_atomically(path, content())
        for other in path.parent.parent.iterdir():
            if time.time() - other.stat().st_mtime > _KEPT_SECONDS:
                shutil.rmtree(other, ignore_errors=True)
    os.utime(path.parent)
    return str(path)
