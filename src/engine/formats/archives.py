"""Unwraps a file: gzip, zip, Word and RTF, within limits that are checked before anything is held in memory."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple
from xml.etree import ElementTree

from ..runtime.errors import InputError

MOST_SEQUENCES = 1_000_000
MOST_BASES = 500_000_000
MOST_BYTES = 1_200_000_000
MOST_DOCUMENT_BYTES = 200_000_000  # of the XML in a Word or Excel file
GENOME_HINT = "If this is a genome, load peaks or gene names instead, and give this file as their genome."
_CHUNK = 1 << 24
_HEADER = re.compile(rb">[^\r\n]*")
_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_RTF_TOKEN = re.compile(
    r"\\([a-z]+)(-?\d+)? ?|\\'([0-9a-f]{2})|\\(.)|([{}])|([^\\{}\r\n]+)", re.DOTALL | re.IGNORECASE
)
_RTF_TEXT = {"par": "\n", "line": "\n", "row": "\n", "tab": "\t", "cell": "\t"}
_RTF_HIDDEN = {"fonttbl", "colortbl", "stylesheet", "info", "pict", "header", "footer"}


class Member(NamedTuple):
    name: str
    content: bytes


def unpack(path: Path) -> list[Member]:
    """The file itself, or each file in it if it is a zip archive. Workbooks and projects stay whole."""
    if path.is_dir():
        raise InputError(f"{path.name or path} is a folder. Choose a sequence file inside it.")
    try:
        with path.open("rb") as stream:
            head = stream.read(4)
        if head == b"PK\x03\x04":
            return _unzip(path)
        return [Member(path.name, _read(lambda: path.open("rb"), path.name, _Budget(path.name)))]
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and folder.") from None
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        ValueError,
        NotImplementedError,
        ElementTree.ParseError,
    ):
        raise InputError(
            f"{path.name} is a truncated or damaged zip archive. Copy or download it again."
        ) from None
    except RuntimeError:
        raise InputError(f"{path.name} is locked with a password. Unpack it first.") from None
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror or error}.") from None


def rtf_text(document: str) -> str:
    """The visible text, with table cells between tabs."""
    pieces: list[str] = []
    hidden, after_unicode = [False], False
    for word, number, byte, symbol, brace, text in _RTF_TOKEN.findall(document):
        if brace:
            hidden = [*hidden, hidden[-1]] if brace == "{" else hidden[:-1] or [False]
        elif word in _RTF_HIDDEN or symbol == "*":
            hidden[-1] = True
        elif not hidden[-1]:
            piece = bytes.fromhex(byte).decode("cp1252", "replace") or text or _RTF_TEXT.get(word, "")
            piece = piece or {"\r": "\n", "~": " ", "-": ""}.get(symbol, symbol)
            # A Unicode character is followed by a stand-in for old readers.
            pieces.append(chr(int(number) % 0xD800) if word == "u" and number else piece[after_unicode:])
        after_unicode = word == "u"
    return "".join(pieces)


class _Budget:
    """Counts what a file holds as it streams past, and refuses it as soon as a limit is passed."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._bytes = self._bases = self._sequences = 0

    def spend(self, chunk: bytes, is_fastq: bool) -> None:
        self._bytes += len(chunk)
        lines = chunk.count(b"\n")
        self._sequences += lines // 4 if is_fastq else chunk.count(b">")
        if self._sequences > MOST_SEQUENCES:
            raise InputError(
                f"{self._source} holds more than the limit of {MOST_SEQUENCES:,} sequences. Load the best of them."
            )
        letters = len(chunk) - lines - chunk.count(b"\r") - sum(map(len, _HEADER.findall(chunk)))
        self._bases += letters // 3 if is_fastq else letters
        if self._bases > MOST_BASES or self._bytes > MOST_BYTES:
            raise InputError(
                f"{self._source} holds more than the limit of {MOST_BASES // 10**6:,} Mb. {GENOME_HINT}"
            )


def _read(open_stream: Callable[[], IO[bytes]], name: str, budget: _Budget) -> bytes:
    """A large file is read twice: once to measure it, and once to keep it."""
    try:
        with open_stream() as raw:
            is_gzip = raw.read(2) == b"\x1f\x8b"
        with open_stream() as raw, gzip.GzipFile(fileobj=raw) if is_gzip else raw as stream:
            first = chunk = stream.read(_CHUNK)
            while chunk:
                budget.spend(chunk, first.startswith(b"@"))
                chunk = stream.read(_CHUNK)
        if len(first) < _CHUNK:
            return first
        with open_stream() as raw, gzip.GzipFile(fileobj=raw) if is_gzip else raw as stream:
            return stream.read()
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{name} is a truncated or damaged gzip file. Copy or download it again.") from None


def _unzip(path: Path) -> list[Member]:
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        is_document = "word/document.xml" in names or "xl/workbook.xml" in names
        if is_document and sum(entry.file_size for entry in archive.infolist()) > MOST_DOCUMENT_BYTES:
            raise InputError(
                f"{path.name} is over the limit of {MOST_DOCUMENT_BYTES // 10**6} MB for documents. Save it as text."
            )
        if "word/document.xml" in names:
            return [Member(path.name, _word_text(archive.read("word/document.xml")).encode())]
        if is_document or "project.json" in names:
            return [Member(path.name, path.read_bytes())]
        wanted = [
            name
            for name in names
            if not name.endswith("/") and not re.search(r"(^|/)(__MACOSX/|\.[^/]*$|Thumbs\.db$)", name)
        ]
        if not wanted:
            raise InputError(f"{path.name} is an empty zip archive. Choose one with sequence files in it.")
        budget = _Budget(path.name)
        labels = {name: f"{path.name} ({Path(name).name})" for name in wanted}
        return [
            Member(labels[name], _read(partial(archive.open, name), labels[name], budget)) for name in wanted
        ]


def _word_text(document: bytes) -> str:
    marks = {f"{_WORD}p": "\n", f"{_WORD}br": "\n", f"{_WORD}cr": "\n"}
    return "".join(
        element.text or "" if element.tag == f"{_WORD}t" else marks.get(element.tag, "")
        for element in ElementTree.parse(io.BytesIO(document)).iter()
    )
