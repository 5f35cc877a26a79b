"""Replacing a file in one step, so that nobody ever reads half of it."""

import os
import secrets
from pathlib import Path


def replace_file(path: Path, content: bytes, durable: bool = True) -> None:
    """A failure raises `OSError` and leaves the old file whole. `durable` waits for the disk."""
    scratch = path.parent / f".motifloom-{secrets.token_hex(8)}.tmp"
    try:
        with scratch.open("xb") as stream:
            stream.write(content)
            if durable:
                stream.flush()
                os.fsync(stream.fileno())
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
