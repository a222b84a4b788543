"""Dropping the points of a curve that make no difference on the screen."""

import numpy as np

from epigui.solver.run import Array

#: How far, in pixels, the thinned curve may stray.
TOLERANCE = 0.08


def thinned(x: Array, y: Array, pixels_per_x: float, pixels_per_y: float) -> tuple[Array, Array]:
    """Keep points in proportion to how sharply the curve bends. Corners, such as those of a jump, all stay.

    A chord of length L across a bend of curvature k strays by k L²/8, so each point uses up sqrt(turn * length / (8 *
    tolerance)) of the allowance of one chord.
    """
    if len(x) < 200:
        return x, y
    with np.errstate(invalid="ignore", over="ignore"):
        across, up = np.diff(x) * pixels_per_x, np.diff(y) * pixels_per_y
        length = np.sqrt(across * across + up * up)
        turn = abs(np.diff(np.arctan2(up, across)))
        used = np.sqrt(turn * np.maximum(length[1:], length[:-1]) / (8 * TOLERANCE))
    used[~(used < 1) | (turn > 0.2)] = 1.0  # nan too: both edges of a gap stay
    chords = np.cumsum(used).astype(np.intp)
    keep = np.ones(len(x), bool)
    keep[2:-1] = chords[1:] != chords[:-1]
    return x[keep], y[keep]
