"""Paints the visible part of the tracks: lines and arrows from afar, letters from close up."""

import math
from typing import NamedTuple

import numpy as np
import pyqtgraph
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QPolygonF, QTransform

from ....engine.core.result import Result
from ....engine.figures.logo import LogoStyle
from ....engine.figures.tracks.features import PlacedFeature, features_of
from ....engine.figures.tracks.layout import TrackLayout
from ....engine.runtime.arrays import Integers
from ...widgets.theme import colours, sequence_font
from ..shared.motif_colours import motif_colour
from .track_features import ABOVE_LANES, paint_features, placed_features

_NARROWEST_SITE = 11  # pixels, so that the arrow still shows its strand
_VOTE_PITCH = 3


class _Row(NamedTuple):
    sequence: int
    middle: float  # in pixels
    view: QRectF  # in bases and rows
    to_pixels: QTransform

    def x(self, position: float) -> float:
        return self.to_pixels.m11() * float(position) + self.to_pixels.dx()

    def sites_of(self, tracks: TrackLayout) -> Integers:
        """Those in view."""
        return tracks.sites_in(self.sequence, self.view.left(), self.view.right())


def pixels_per_letter() -> float:
    """The least room for a base in which its letter is drawn."""
    return QFontMetricsF(sequence_font()).horizontalAdvance("A")


class ViewFillingItem(pyqtgraph.GraphicsObject):  # type: ignore[misc]
    def boundingRect(self) -> QRectF:
        return QRectF(self.viewRect() or QRectF())

    def viewTransformChanged(self) -> None:
        super().viewTransformChanged()
        self.prepareGeometryChange()


class TrackItem(ViewFillingItem):
    def __init__(self) -> None:
        super().__init__()
        self.tracks = TrackLayout()
        self.known = TrackLayout()  # the same sequences, with the verified sites
        self.result: Result | None = None
        self.has_features = False
        self.motif = 0  # the index of the one whose sites `tracks` has
        self.others: dict[int, TrackLayout] = {}  # the other motifs on show
        self.selected_site: int | None = None
        self.vote_counts: Integers | None = None  # for each site, from an ensemble
        self.base_colours = LogoStyle().colours

    def paint(self, painter: QPainter, *_: object) -> None:
        view, to_pixels = self.boundingRect(), painter.transform()
        shows_letters = to_pixels.m11() >= pixels_per_letter()
        painter.save()
        painter.resetTransform()  # shapes and letters keep their size at any zoom
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for index in self.tracks.rows_between(view.top(), view.bottom()):
            top = to_pixels.map(QPointF(0, index)).y()
            middle = top + (ABOVE_LANES if self.has_features else to_pixels.m22()) / 2
            row = _Row(int(self.tracks.order[index]), round(middle), view, to_pixels)
            if (
                self.selected_site is not None
                and self.tracks.sites.sequence[self.selected_site] == row.sequence
            ):
                band = to_pixels.mapRect(QRectF(view.left(), index, view.width(), 1))
                painter.fillRect(band, QColor(colours().selection))
            self._paint_known_sites(painter, row)
            if not shows_letters:
                self._paint_line(painter, row)
            self._paint_sites(painter, row, shows_letters)
            self._paint_others(painter, row, shows_letters)
            if shows_letters:
                self._paint_letters(painter, row)
            if self.has_features:
                placed = self.features_in(row.sequence, to_pixels.m22(), to_pixels.m11())
                paint_features(
                    painter, placed, QPointF(row.x(self.tracks.lefts[row.sequence]), top), to_pixels.m11()
                )
        painter.restore()

    def features_in(self, sequence: int, row_height: float, pixels_per_base: float) -> list[PlacedFeature]:
        view, origin = self.boundingRect(), self.tracks.lefts[sequence]
        features = features_of(self.tracks.sequences, sequence)
        return placed_features(
            features, view.left() - origin, view.right() - origin, row_height, pixels_per_base
        )

    def _ink(self, motif: int) -> QColor:
        assert self.result
        return QColor(motif_colour(self.result, motif))

    def _paint_line(self, painter: QPainter, row: _Row) -> None:
        left = max(self.tracks.lefts[row.sequence], row.view.left())
        right = min(self.tracks.rights[row.sequence], row.view.right())
        if left < right:
            painter.setPen(QPen(QColor(colours().faint), 2, c=Qt.PenCapStyle.FlatCap))
            painter.drawLine(QLineF(row.x(left), row.middle, row.x(right), row.middle))

    def _paint_known_sites(self, painter: QPainter, row: _Row) -> None:
        """Boxes taller than the arrows and behind them, so that agreement shows as an arrow in a box."""
        ink = QColor(colours().known_site)
        painter.setPen(QPen(ink, 1))
        ink.setAlpha(60)
        painter.setBrush(ink)
        half_height = min(12.0, row.to_pixels.m22() / 2 - 0.5)
        for site in _thinned(self.known, row.sites_of(self.known), row):
            left, right = map(row.x, self.known.edges(site))
            painter.drawRect(QRectF(left, row.middle - half_height, max(right - left, 2), 2 * half_height))

    def _paint_sites(self, painter: QPainter, row: _Row, shows_letters: bool) -> None:
        tracks, theme = self.tracks, colours()
        sites = row.sites_of(tracks)
        shown = _thinned(tracks, sites, row)
        for site in [*shown[shown != self.selected_site], *sites[sites == self.selected_site]]:
            ink = QColor(theme.selected_site) if site == self.selected_site else self._ink(self.motif)
            left, right = map(row.x, tracks.edges(site))
            tail, head = (left, right) if tracks.sites.strand[site] > 0 else (right, left)
            if shows_letters:
                painter.setPen(QPen(ink, 1.5))
                painter.setBrush(QColor(theme.base))
                half_height = QFontMetricsF(sequence_font()).height() / 2 + 1
                painter.drawPolygon(
                    _arrow(tail, head + math.copysign(3, head - tail), row.middle, half_height)
                )
            else:
                painter.setPen(QPen(QColor(theme.base), 1))
                painter.setBrush(ink)
                has_votes = self.vote_counts is not None
                half_height = min(7, row.to_pixels.m22() / 2 - 4) if has_votes else 7
                painter.drawPolygon(_arrow(tail, head, row.middle, half_height))
                if self.vote_counts is not None:
                    _paint_votes(
                        painter,
                        int(self.vote_counts[site]),
                        (tail + head) / 2,
                        row.middle - half_height - 2.2,
                    )

    def _paint_others(self, painter: QPainter, row: _Row, shows_letters: bool) -> None:
        """Slimmer than the selected motif's sites, so that both show where they overlap."""
        drop = QFontMetricsF(sequence_font()).height() / 2 + 1 if shows_letters else 0
        painter.setPen(QPen(QColor(colours().base), 0.5))
        for motif, tracks in self.others.items():
            painter.setBrush(self._ink(motif))
            for site in _thinned(tracks, row.sites_of(tracks), row):
                left, right = map(row.x, tracks.edges(site))
                tail, head = (left, right) if tracks.sites.strand[site] > 0 else (right, left)
                painter.drawPolygon(_arrow(tail, head, row.middle + drop, 2.5 if shows_letters else 4.5))

    def _paint_letters(self, painter: QPainter, row: _Row) -> None:
        tracks, sequences = self.tracks, self.tracks.sequences
        origin = tracks.lefts[row.sequence]
        first = max(0, math.floor(row.view.left() - origin))
        text = sequences.text(
            row.sequence, first, math.ceil(min(row.view.right(), tracks.extent[1]) - origin)
        )
        in_site = np.zeros(len(text), dtype=bool)
        for site in row.sites_of(tracks):
            in_site[max(0, tracks.sites.start[site] - first) : tracks.sites.end[site] - first] = True
        inks = {letter: QColor(ink) for letter, ink in zip(sequences.letters, self.base_colours, strict=True)}
        font, muted = sequence_font(), QColor(colours().muted)
        metrics = QFontMetricsF(font)
        left = row.x(origin + first + 0.5) - metrics.horizontalAdvance("A") / 2
        baseline, step = row.middle + metrics.capHeight() / 2, row.to_pixels.m11()
        for is_site in (False, True):
            font.setBold(is_site)
            painter.setFont(font)
            painter.setPen(muted)
            for offset in np.flatnonzero(in_site == is_site).tolist():
                if is_site:
                    painter.setPen(inks.get(text[offset], muted))
                painter.drawText(QPointF(left + offset * step, baseline), text[offset])


def _thinned(tracks: TrackLayout, sites: Integers, row: _Row) -> Integers:
    """Of sites that fall on the same few pixels, one is enough."""
    slots = (tracks.sites.start[sites] * row.to_pixels.m11() // 3).astype(np.int64)
    return sites[np.unique(slots, return_index=True)[1]]


def _paint_votes(painter: QPainter, votes: int, x: float, y: float) -> None:
    """A dot each: a number here would be taken for the motif's."""
    painter.setPen(Qt.PenStyle.NoPen)
    for vote in range(votes):
        painter.drawEllipse(QPointF(x + (vote - (votes - 1) / 2) * _VOTE_PITCH, y), 1.1, 1.1)


def _arrow(tail: float, head: float, middle: float, half_height: float) -> QPolygonF:
    direction = math.copysign(1, head - tail)
    padding = max(0.0, _NARROWEST_SITE - abs(head - tail)) / 2 * direction
    tail, head = tail - padding, head + padding
    neck = head - 5 * direction
    top, bottom = middle - half_height, middle + half_height
    corners = ((tail, top), (neck, top), (head, middle), (neck, bottom), (tail, bottom))
    return QPolygonF([QPointF(x, y) for x, y in corners])
