"""The argument parser, and the kinds of value that options take."""

import argparse
import glob
import os
from pathlib import Path
from typing import Any, Literal, NoReturn

from ..engine.runtime.errors import InputError


class Parser(argparse.ArgumentParser):
    """Raises `InputError` where argparse would print its usage and exit."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see “{self.prog} --help”)")


class Files(argparse.Action):
    """Expands ~, * and ?, which cmd and PowerShell pass on as typed. A pattern that matches nothing stays."""

    def __call__(
        self, _parser: object, options: argparse.Namespace, words: Any, _flag: object = None
    ) -> None:
        setattr(options, self.dest, [Path(name) for word in words for name in _expanded(word)])


def _expanded(word: str) -> list[str]:
    if os.path.lexists(word):
        return [word]
    word = os.path.expanduser(word)  # noqa: PTH111 (never raises)
    return sorted(glob.glob(word.replace("[", "[[]"))) or [word]  # noqa: PTH207 (takes absolute patterns)


def assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not “{text}”")
    return name.strip(), value


def anchor(text: str) -> Literal["start", "centre", "end"] | int:
    match text.lower():
        case "start":
            return "start"
        case "centre" | "center":
            return "centre"
        case "end":
            return "end"
    if not text.isdecimal() or len(text) > 9:
        raise argparse.ArgumentTypeError(f"expected start, centre, end or a 0-based position, not “{text}”")
    return int(text)


def probability(text: str) -> float:
    if not 0 < float(text) <= 0.05:
        raise argparse.ArgumentTypeError(f"expected a p-value above 0 and up to 0.05, not “{text}”")
    return float(text)


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not “{text}”")
    return int(text)


def whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number from 0 up, not “{text}”")
    return int(text)
