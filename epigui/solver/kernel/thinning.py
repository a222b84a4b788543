"""Dropping the points of a curve that a straight line would replace."""

import math

from epigui.solver.native.types import Floats, Record


class Curve(Record):
    x: Floats
    y: Floats
    count: int
    tolerance: float


def thin_curve(curve: Curve) -> None:
    """In place. From each point kept, narrow the fan of slopes that pass near all the points since."""
    x, y, kept = curve.x, curve.y, 1
    low, high = -math.inf, math.inf
    for i in range(1, curve.count - 1):
        run, rise = x[i] - x[kept - 1], y[i] - y[kept - 1]
        low, high = max(low, (rise - curve.tolerance) / run), min(high, (rise + curve.tolerance) / run)
        onward = (y[i + 1] - y[kept - 1]) / (x[i + 1] - x[kept - 1])
        # Comparisons with nan fail, so both edges of a gap stay, as do both ends of a jump.
        if not (x[kept - 1] < x[i] < x[i + 1] and low <= onward <= high and abs(rise) < math.inf):
            x[kept], y[kept] = x[i], y[i]
            kept += 1
            low, high = -math.inf, math.inf
    x[kept], y[kept] = x[curve.count - 1], y[curve.count - 1]
    curve.count = kept + 1
