"""Dropping the points of a curve that make no difference on the screen."""

import numpy as np

from epigui.solver.kernel.thinning import Curve, thin_curve
from epigui.solver.native.types import allocate
from epigui.solver.run import Array

#: How far, in pixels, the thinned curve may stray.
TOLERANCE = 0.1


def thinned(x: Array, y: Array, pixels_per_y: float) -> tuple[Array, Array]:
    """``x`` must not descend. Corners, jumps and gaps (nan) stay."""
    from epigui.solver.compiled import KERNEL

    if len(x) < 3:
        return x, y
    x, y = np.array(x, float), np.array(y, float)
    curve = allocate(Curve, x=x, y=y, count=len(x), tolerance=TOLERANCE / pixels_per_y)
    KERNEL.call(thin_curve, curve)
    return x[: curve.count], y[: curve.count]
