"""The axis of positions that the tracks and the histogram share."""

from itertools import count

import pyqtgraph


def round_step(least: float) -> int:
    """1, 2 or 5 times a power of ten."""
    return next(step for power in count() for digit in (1, 2, 5) if (step := digit * int(10**power)) >= least)


class PositionAxis(pyqtgraph.AxisItem):  # type: ignore[misc]
    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        """One level of ticks, about 64 pixels apart or more."""
        return [(round_step((high - low) * 64 / max(size, 1)), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{round(value):,}".replace("-", "−") for value in values]
