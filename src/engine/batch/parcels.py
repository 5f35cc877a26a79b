"""Sends an order to another computer with every file that it needs, and brings its results back."""

import pickle
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ..core.progress import Progress
from ..formats.files import write_atomically
from ..formats.outputs import make_folder
from .ledger import RESULT_FILES
from .orders import Order, Outcome, carry_out
from .side_files import side_files


def pack_order(order: Order) -> bytes:
    """Plain bytes, so that a scheduler can pass them on without having MotifLoom."""
    files = {name: (Path(name).name, Path(name).read_bytes()) for name in side_files(order.settings)}
    # Protocol 5 keeps arrays read-only, which is what the kernels are compiled for.
    return pickle.dumps((replace(order, folder=Path()), files), protocol=5)


def answer_order(parcel: bytes, progress: Progress, threads: int, scratch: str | None = None) -> bytes:
    order, files = pickle.loads(parcel)
    with TemporaryDirectory(prefix="motifloom-", dir=scratch) as folder:
        copies = {}
        for number, (path, (name, content)) in enumerate(files.items()):
            copy = Path(folder, str(number), name)  # results quote the name
            copy.parent.mkdir()
            copy.write_bytes(content)
            copies[path] = str(copy)
        out = Path(folder, "results")
        outcome = carry_out(replace(order, folder=out), progress, threads, copies.__getitem__)
        return pickle.dumps((outcome, {path.name: path.read_bytes() for path in out.glob("*")}))


def unpack_answer(parcel: bytes, folder: Path) -> Outcome:
    """Writes the results into `folder`."""
    answer: tuple[Outcome, dict[str, bytes]] = pickle.loads(parcel)
    outcome, files = answer
    make_folder(folder)
    for name in RESULT_FILES:
        if name in files:
            write_atomically(folder / name, files[name])
    return outcome
