"""Peaks and other genomic intervals: BED, narrowPeak, MACS's xls and HOMER's peak file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..core.sequences import Region
from ..runtime.errors import InputError
from .archives import MOST_SEQUENCES

_SKIPPED = re.compile(r"#|(track|browser)(\s+\D|$)")
_NUMBER = re.compile(r"[0-9]{1,12}")
_LOCUS = re.compile(r"([\w.]+):([\d,]{1,15})-([\d,]{1,15})")
_MOST_TITLE_LINES = 6


class Interval(NamedTuple):
    name: str  # may be empty
    region: Region
    summit: int | None  # on the chromosome, 0-based


@dataclass(frozen=True)
class Intervals:
    source: str
    rows: tuple[Interval, ...]
    notes: tuple[str, ...] = ()

    @property
    def has_summits(self) -> bool:
        return all(row.summit is not None for row in self.rows)


def read_intervals(text: str, source: str) -> Intervals | None:
    """None unless the first rows, after any title, are intervals."""
    rows: list[Interval] = []
    heading: list[str] = []
    for count, (line, cells) in enumerate(_cells(text)):
        interval = _interval(cells, heading)
        if interval is None and not rows:
            if count >= _MOST_TITLE_LINES:
                return None
            heading = [cell.lower() for cell in cells]
        elif interval is None:
            raise InputError(
                f"{source}, line {line}: this is not an interval. Give a chromosome, a start and an end."
            )
        elif not 0 <= interval.region.start < interval.region.end:
            raise InputError(
                f"{source}, line {line}: the end is not after the start. Put the smaller number first."
            )
        else:
            rows.append(interval)
        if len(rows) > MOST_SEQUENCES:
            raise InputError(
                f"{source} holds more than the limit of {MOST_SEQUENCES:,} intervals. Load the best of them."
            )
    return Intervals(source, tuple(rows)) if rows else None


def _cells(text: str) -> Iterator[tuple[int, list[str]]]:
    for line, match in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        row = match[0].strip()
        if not _SKIPPED.match(row.lstrip('"')):
            delimiter = (
                None
                if _LOCUS.fullmatch(row)
                else next((each for each in "\t;,|" if row.count(each) >= 2), None)
            )
            cells = [cell.strip().strip('"').strip() for cell in row.split(delimiter)]
            if any(cells):
                yield line, cells


def _interval(cells: list[str], heading: list[str]) -> Interval | None:
    def are_numbers(*columns: int) -> bool:
        return len(cells) > max(columns) and all(_NUMBER.fullmatch(cells[column]) for column in columns)

    if len(cells) == 1 and (locus := _LOCUS.fullmatch(cells[0])):  # as a genome browser shows it, from 1
        first, last = (int("0" + number.replace(",", "")) for number in locus.groups()[1:])
        return Interval("", Region(locus[1], first - 1, last), None)
    if are_numbers(2, 3) and cells[4:5] in (["+"], ["-"]):  # HOMER, from 1
        return Interval(
            cells[0], Region(cells[1], int(cells[2]) - 1, int(cells[3]), int(cells[4] + "1")), None
        )
    if not are_numbers(1, 2) or not cells[0]:
        return None
    start, end = int(cells[1]), int(cells[2])
    if heading[1:4] == ["start", "end", "length"]:  # MACS, from 1
        named = dict(zip(heading, cells, strict=False))
        summit = (
            int(cells[4]) - 1 + (start - 1) * ("summit" in named)
            if are_numbers(4) and "summit" in "".join(heading[4:5])
            else None
        )
        return Interval(named.get("name", ""), Region(cells[0], start - 1, end), summit)
    summit = start + int(cells[9]) if len(cells) == 10 and are_numbers(9) else None
    name = cells[3] if len(cells) > 3 and cells[3] != "." else ""
    return Interval(name, Region(cells[0], start, end, -1 if cells[5:6] == ["-"] else 1), summit)
