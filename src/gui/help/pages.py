"""The manual's pages: finding them, turning their Markdown into HTML, and searching them. No Qt."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import metadata, resources
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token

CONTENTS = "README.md"
_LICENCE = "../LICENSE"
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


class Place(NamedTuple):
    page: str  # its path from the manual's folder
    anchor: str = ""

    def follow(self, link: str) -> "Place":
        """Where a relative link on this page leads."""
        path, _, anchor = link.partition("#")
        page = posixpath.normpath(posixpath.join(posixpath.dirname(self.page), unquote(path)))
        return Place(page if path else self.page, unquote(anchor))


class Section(NamedTuple):
    place: Place
    title: str
    level: int
    text: str


@dataclass(frozen=True)
class Page:
    html: str
    sections: tuple[Section, ...]
    links: tuple[str, ...]
    images: tuple[str, ...]

    @property
    def title(self) -> str:
        return self.sections[0].title if self.sections else ""


def manual_folder() -> Path:
    return Path(str(resources.files("motifloom.docs")))


def contents() -> list[str]:
    """The pages that the contents page links to, in its order."""
    linked = (
        Place(CONTENTS).follow(link).page for link in load_page(CONTENTS).links if not is_external(link)
    )
    return list(dict.fromkeys(linked))


def is_external(link: str) -> bool:
    return bool(re.match(r"[a-z][a-z0-9+.-]*:", link, re.IGNORECASE))


@cache
def load_page(name: str) -> Page:
    return parse_page(name, _read(name))


def parse_page(name: str, markdown: str) -> Page:
    tokens = _MARKDOWN.parse(markdown)
    inline = [child for token in tokens for child in token.children or ()]
    sections = tuple(_sections(name, tokens))
    for token, section in zip(
        (token for token in tokens if token.type == "heading_open"), sections, strict=True
    ):
        token.attrSet("id", section.place.anchor)
    return Page(
        _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}),
        sections,
        tuple(str(token.attrs["href"]) for token in inline if token.type == "link_open"),
        tuple(str(token.attrs["src"]) for token in inline if token.type == "image"),
    )


def search(query: str) -> list[Section]:
    """The sections that hold every word: first those with the words in their heading, then by their number."""
    words = query.casefold().split()

    def rank(section: Section) -> tuple[int, int]:
        title, text = section.title.casefold(), section.text.casefold()
        return -sum(word in title for word in words), -sum(map(text.count, words))

    sections = (section for name in contents() for section in load_page(name).sections)
    return sorted(
        (each for each in sections if all(word in each.text.casefold() for word in words)), key=rank
    )


def _sections(name: str, tokens: list[Token]) -> Iterator[Section]:
    starts = [index for index, token in enumerate(tokens) if token.type == "heading_open"]
    uses: Counter[str] = Counter()
    for start, end in pairwise([*starts, len(tokens)]):
        title = _plain(tokens[start + 1])
        slug = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")  # as on GitHub, so links work in both
        anchor = f"{slug}-{uses[slug]}" if uses[slug] else slug
        uses[slug] += 1
        yield Section(
            Place(name, anchor), title, int(tokens[start].tag[1]), " ".join(map(_plain, tokens[start:end]))
        )


def _plain(token: Token) -> str:
    if token.children is None:
        return " " if token.type == "softbreak" else token.content
    return "".join(_plain(child) for child in token.children if child.type != "image")


def _read(name: str) -> str:
    """Any file as Markdown. An installed MotifLoom has few of those outside the manual's folder."""
    text = None
    with suppress(OSError, UnicodeDecodeError):
        text = (manual_folder() / name).read_text(encoding="utf-8")
    with suppress(metadata.PackageNotFoundError):
        if text is None and name == _LICENCE:
            text = metadata.distribution("motifloom").read_text("licenses/LICENSE")
    if text is not None and name.endswith(".md"):
        return text
    shown = "Licence" if name == _LICENCE else f"`{name.removeprefix('../')}`"
    if text is None:
        return f"# {shown}\n\nThis is not part of the manual. It comes with MotifLoom’s source code."
    return f"# {shown}\n\n" + "".join(f"    {line}\n" for line in text.splitlines())
