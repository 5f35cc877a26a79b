"""Draws the first table of figures in docs/benchmarks.md as docs/images/accuracy.png.

python packaging/benchmark_plot.py
"""

from pathlib import Path

from matplotlib.figure import Figure

DOCS = Path(__file__).resolve().parent.parent / "docs"
STYLES = {"Auto": ("#0072B2", "o"), "MEME": ("#E69F00", "s"), "STREME": ("#767676", "^")}


def read_rows() -> list[dict[str, str]]:
    section = (DOCS / "benchmarks.md").read_text("utf-8").split("\n## Accuracy\n")[1]
    table = section[section.index("\n|") + 1 :].split("\n\n")[0].splitlines()
    headings, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in table)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def draw(rows: list[dict[str, str]]) -> Figure:
    figure = Figure(figsize=(7.5, 0.28 * len(rows) + 1), layout="constrained")
    axes = figure.subplots()
    for name, (colour, marker) in STYLES.items():
        points = [(float(row[name]) / float(row["best"]), line) for line, row in enumerate(rows) if row[name]]
        is_ours = name == "Auto"
        axes.scatter(
            *zip(*points, strict=True), 60 if is_ours else 24, colour, marker=marker, label=name, zorder=3
        )
    axes.set_yticks(range(len(rows)), [f"{row['data']}: {row['measure']}" for row in rows], fontsize=9)
    axes.set(xlim=(-0.02, 1.02), ylim=(len(rows) - 0.5, -0.5), xlabel="Share of the best possible figure")
    axes.grid(axis="y", color="#e4e4e4")
    axes.tick_params(axis="y", length=0)
    axes.spines[["left", "top", "right"]].set_visible(False)
    axes.legend(ncols=len(STYLES), frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1))
    return figure


if __name__ == "__main__":
    draw(read_rows()).savefig(DOCS / "images" / "accuracy.png", dpi=110)
