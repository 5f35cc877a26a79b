"""ROC curves, the histograms of positions and spacer lengths, and an ensemble's heat map."""

from collections.abc import Sequence

import numpy as np

from ..assess.roc import motif_curve
from ..core.wording import counted
from ..positions.histogram import profile_of_motif
from .canvas import FAINT, INK, LINE, MUTED, SERIES, Canvas, shortened, text_width
from .ensemble import heat_map_order
from .subject import Subject
from .wording import auc_caveat, position_label, probability_text

_BARS = "#9dbdf0"
_MODEL_COLOURS = {"uniform": INK, "normal": SERIES[2], "mixture": SERIES[1]}
_HEAT = ("#f8f9fb", "#e4eef8", "#a9cbea", "#3f7fc6", "#101f4d")


def draw_roc(canvas: Canvas, subject: Subject) -> None:
    _draw_curves(canvas, subject, [subject.selected], "")


def draw_all_rocs(canvas: Canvas, subject: Subject) -> None:
    total = len(subject.result.motifs)
    shown = range(min(total, len(SERIES)))
    _draw_curves(canvas, subject, shown, f"First {len(shown)} of {total} motifs. " * (len(shown) < total))


def _draw_curves(canvas: Canvas, subject: Subject, indices: Sequence[int], limit: str) -> None:
    result = subject.result
    canvas.caption(
        f"{limit}Control: {result.comparison.description}. {auc_caveat(result)} Dot: site threshold."
    )
    curves = [motif_curve(result, index) for index in indices]
    labels = [
        f"{shortened(result.motifs[index].id, 70)}, AUC {curve.auc:.2f}"
        for index, curve in zip(indices, curves, strict=True)
    ]
    canvas.key(list(zip(labels, SERIES, strict=False)), lines_from=0)
    axes = canvas.plot("False positive rate", "Sensitivity", is_square=True)
    axes.plot([0, 1], [0, 1], color=FAINT, linewidth=0.7, linestyle=(0, (4, 3)))
    for index, curve, colour in reversed(list(zip(indices, curves, SERIES, strict=False))):  # the best on top
        x, y, point = (
            curve.false_positive_rate,
            curve.sensitivity,
            curve.point_at(result.motifs[index].threshold),
        )
        axes.plot(x, y, color=colour, linewidth=1.2, clip_on=False, zorder=3)
        axes.plot(x[point], y[point], "o", color=colour, ms=5, mec="white", mew=0.6, clip_on=False, zorder=4)
    ticks = np.linspace(0, 1, 6 if min(canvas.width, canvas.height) > 130 else 3)
    axes.set(xlim=(-0.015, 1), ylim=(-0.015, 1), xticks=ticks, yticks=ticks)


def draw_positions(canvas: Canvas, subject: Subject) -> None:
    from matplotlib.ticker import MaxNLocator

    result, found = subject.result, subject.found
    profile = profile_of_motif(result, found)
    assert profile
    fit, summary = profile.fit, found.sites_anywhere.summary(len(result.sequences))
    canvas.caption(f"{summary}. {fit.sentence.removesuffix('.')} (p = {probability_text(fit.log10_p)}).")
    # A cluster that was not found must not be drawn as if it had been.
    models = ["uniform"] if fit.model == "uniform" else list(profile.curves)
    fits = [
        (f"{name.capitalize()} fit" + " (chosen)" * (name == fit.model), _MODEL_COLOURS[name])
        for name in models
    ]
    kept = [("Range kept", "#fdeec4")] if found.position_range else []
    canvas.key([("Sites", _BARS), *kept, ("Control (dotted)", MUTED), *fits], lines_from=1 + len(kept))
    edges, counts = profile.edges, profile.forward + profile.reverse
    step = round(edges[1] - edges[0])
    axes = canvas.plot(
        position_label(result.sequences), f"Sites per {counted(step, 'base').removeprefix('1 ')}"
    )
    if found.position_range:
        axes.axvspan(*found.position_range, color=kept[0][1], linewidth=0, zorder=0)
    axes.bar(edges[:-1] + step / 2, counts, 0.92 * step, color=_BARS, linewidth=0)
    if profile.control is not None:
        axes.stairs(
            profile.control, edges, baseline=None, color=MUTED, linewidth=0.7, linestyle=(0, (1.5, 1))
        )
    for name in models:
        weight = 1.3 if name == fit.model else 0.6
        axes.plot(profile.curve_positions, profile.curves[name], color=_MODEL_COLOURS[name], linewidth=weight)
    # A rejected model can be a spike on two or three sites, which would flatten the bars.
    scaled = (counts, profile.curves[fit.model], counts if profile.control is None else profile.control)
    axes.set(xlim=(edges[0], edges[-1]), ylim=(0, 1.08 * max(heights.max() for heights in scaled)))
    axes.locator_params("x", nbins=max(2, int(canvas.width / 45)), steps=[1, 2, 5, 10])
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))


def draw_spacers(canvas: Canvas, subject: Subject) -> None:
    from matplotlib.ticker import MaxNLocator

    found = subject.found
    spacers = found.motif.spacers
    canvas.caption(f"{found.sites.summary(len(subject.result.sequences))}.")
    colours = [SERIES[number % len(SERIES)] for number in range(len(spacers))]
    if len(spacers) > 1:
        canvas.key([(f"Spacer {number}", colour) for number, colour in enumerate(colours, 1)])
    axes, width = canvas.plot("Spacer length (bases)", "Sites"), 0.8 / len(spacers)
    for number, column in enumerate(found.sites.spacer_lengths.T):
        lengths, counts = np.unique(column, return_counts=True)
        axes.bar(lengths - 0.4 + (number + 0.5) * width, counts, width, color=colours[number], linewidth=0)
    axes.set_xlim(min(each.shortest for each in spacers) - 0.7, max(each.longest for each in spacers) + 0.7)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))


def draw_heat_map(canvas: Canvas, subject: Subject) -> None:
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.patches import Rectangle

    result, ensemble = subject.result, subject.result.ensemble
    assert ensemble
    similarity = np.nan_to_num(ensemble.similarity).clip(0, 1)
    order = heat_map_order(similarity, [found.cluster for found in result.motifs])
    canvas.caption(f"{counted(len(order), 'proposal')}. Each box holds those merged into one motif.")
    label_width = min(max((text_width(found.id) for found in result.motifs), default=0), 0.2 * canvas.width)
    side, left = min(canvas.width - label_width - 48, canvas.height - 3), canvas.left + label_width + 4
    axes = canvas.axes(left, canvas.top + 2, side, side)
    heat = LinearSegmentedColormap.from_list("heat", _HEAT)
    cells = axes.imshow(similarity[np.ix_(order, order)], cmap=heat, vmin=0, vmax=1, interpolation="none")
    axes.set_axis_off()
    labelled = -np.inf
    for found in result.motifs:
        inside = np.isin(order, found.cluster)
        stretches = np.flatnonzero(np.diff(inside, prepend=False, append=False)).reshape(-1, 2).tolist()
        for start, end in stretches:
            corner, length = (start - 0.5, start - 0.5), end - start
            axes.add_patch(Rectangle(corner, length, length, fill=False, ec=SERIES[1], lw=0.8, clip_on=False))
        if stretches:
            y = canvas.top + 2 + side * sum(stretches[-1]) / 2 / len(order)
            if y - labelled >= 0.75 * LINE:
                canvas.text(left - 4, labelled := y, found.id, label_width, align="right")
    bar = canvas.figure.colorbar(
        cells, canvas.axes(left + side + 8, canvas.top + 2, 6, side), ticks=[0, 0.5, 1]
    )
    bar.set_label(shortened(ensemble.measure, side))
    bar.ax.spines[:].set_visible(False)
