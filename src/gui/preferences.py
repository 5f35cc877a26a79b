"""What the window remembers from one launch to the next."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

_MOST_RECENT_FILES = 8


def layout(name: str) -> QByteArray:
    stored = _store().value(f"layout/{name}")
    return stored if isinstance(stored, QByteArray) else QByteArray()


def set_layout(name: str, saved: QByteArray) -> None:
    _store().setValue(f"layout/{name}", saved)


def choice(name: str, default: str = "") -> str:
    return str(_store().value(name, default))


def set_choice(name: str, value: str) -> None:
    _store().setValue(name, value)


def recent_files() -> list[Path]:
    stored = _store().value("recent_files")
    names = stored if isinstance(stored, list) else [stored]  # a list of one may come back as its item
    return [Path(name) for name in names if isinstance(name, str) and name]


def add_recent_files(paths: Sequence[Path]) -> None:
    newest_first = dict.fromkeys([*(path.absolute() for path in paths), *recent_files()])
    _store().setValue("recent_files", [str(path) for path in newest_first][:_MOST_RECENT_FILES])


def clear_recent_files() -> None:
    _store().remove("recent_files")


def _store() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "MotifLoom", "MotifLoom")
