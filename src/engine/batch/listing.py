"""Which files are a batch's inputs, what they are called, and where the results of each go."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, count
from pathlib import Path

from ..formats.files import safe_file_name
from ..runtime.errors import InputError
from .summary import SUMMARY

# Hidden files, editors' and file managers' own files, indexes, and projects.
_NOT_INPUT = re.compile(
    r"\..*|~\$.*|.*~|thumbs\.db|desktop\.ini|.*\.(fai|gzi|tbi|csi|bai|dict|md5|motifloom)",
    re.IGNORECASE | re.DOTALL,
)
_LONGEST_FOLDER_NAME = 60  # letters of up to four bytes, within the usual limit of 255


def list_inputs(paths: Sequence[Path], ignored: Iterable[Path] = ()) -> dict[str, Path]:
    """The inputs by name, among these files and the files directly inside these folders."""
    others = list(ignored)
    # Named files are sifted too, since a shell's * names everything in a folder.
    files = {
        Path(os.path.abspath(file)): None  # noqa: PTH100 (resolving would rename a link)
        for path in paths
        for file in _files_of(path)
        if not _NOT_INPUT.fullmatch(file.name) and not any(_is_same(file, other) for other in others)
    }
    if not files:
        raise InputError(
            f"There is nothing to search in {', '.join(map(str, paths[:3])) or 'an empty list'}. Choose a folder "
            "with files of sequences, peaks or gene names directly inside it."
        )
    names = dict.fromkeys(files, "")
    for depth in count(1):
        tails = {file: "/".join(file.parts[-depth:]) for file, name in names.items() if not name}
        if not tails:
            break
        uses = Counter(tails.values())
        names |= {file: tail for file, tail in tails.items() if uses[tail] == 1}
    return {printable(name): file for file, name in names.items()}


def assign_folders(names: Iterable[str], earlier: Mapping[str, str], out: Path) -> dict[str, str]:
    """A folder name for each input. One that an earlier run gave out stays with its input."""
    files = (path.name for path in out.iterdir() if not path.is_dir())
    taken = {_folded(name) for name in (SUMMARY, *earlier.values(), *files)}
    folders = {}
    for name in names:
        folders[name] = earlier.get(name) or next(
            candidate for candidate in _candidates(name) if _folded(candidate) not in taken
        )
        taken.add(_folded(folders[name]))
    return folders


def printable(text: str) -> str:
    """A file name need not be valid Unicode, but a table must be."""
    return text.encode(errors="backslashreplace").decode()


def _is_same(one: Path, other: Path) -> bool:
    """Also where the two are spelled in different case, on a file system that ignores it."""
    first, second = os.path.realpath(one), os.path.realpath(other)
    try:
        return first == second or (_folded(first) == _folded(second) and one.samefile(other))
    except OSError:
        return False


def _files_of(path: Path) -> list[Path]:
    try:
        if not path.exists():
            raise InputError(f"There is no folder or file {path}. Check its name.")
        if not path.is_dir():
            return [path]
        # A broken link is kept, so that it is reported.
        return sorted((file for file in path.iterdir() if file.is_file() or not file.exists()), key=_in_order)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def _in_order(path: Path) -> tuple[str, str]:
    """set2 comes before set10."""
    return re.sub(r"[0-9]+", lambda number: number[0].zfill(20), path.name.casefold()), path.name


def _candidates(name: str) -> Iterator[str]:
    stem = re.sub(r"(\.\w+)?(\.b?gz)?$", "", name, count=1)
    short, whole = (
        safe_file_name(text)[:_LONGEST_FOLDER_NAME].rstrip(".") for text in (stem, name.replace(".", "_"))
    )
    return chain((short, whole), (f"{whole}_{number}" for number in count(2)))


def _folded(name: str) -> str:
    """As the file systems of macOS and Windows compare names."""
    return unicodedata.normalize("NFKC", name).casefold()
