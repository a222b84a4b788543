"""One step of the explicit method, and its interpolant."""

import math

from epigui.solver.kernel.accuracy import set_scales
from epigui.solver.kernel.tableau import DENSE_STAGES, DENSE_TERMS, ERROR_3, ERROR_5, SOLUTION, STAGES
from epigui.solver.kernel.work import Work, slope
from epigui.solver.native.types import LANES, gather, lane_sum, scatter, spread

#: The stage that holds the slope at the end of the step.
LAST = 12


def explicit_step(w: Work, h: float) -> float:
    """Put the vector at ``t + h`` in ``ahead``. Return the error as a multiple of what is allowed."""
    size, active, t, y, k, stage, ahead, scale = w.size, w.active, w.t, w.y, w.k, w.stage, w.ahead, w.scale
    for s, share, combination in STAGES:
        for i in range(0, active, LANES):
            total = gather(y, i)
            for j, weight in combination:
                total += h * weight * gather(k, j * size + i)
            scatter(stage, i, total)
        slope(w, t + share * h, stage, k[s * size :])
    for i in range(0, size, LANES):
        total = spread(0.0)
        for j, weight in SOLUTION:
            total += weight * gather(k, j * size + i)
        scatter(ahead, i, gather(y, i) + h * total)
    slope(w, t + h, ahead, k[LAST * size :])

    set_scales(w, w.tolerance)
    fifth = third = change = distance = 0.0
    for i in range(0, size, LANES):
        total, other, inverse = spread(0.0), spread(0.0), gather(scale, i)
        for j, weight in ERROR_5:
            total += weight * gather(k, j * size + i)
        for j, weight in ERROR_3:
            other += weight * gather(k, j * size + i)
        total, other = h * total * inverse, h * other * inverse
        fifth, third = fifth + lane_sum(total * total), third + lane_sum(other * other)
        if i < active:
            # The last two slopes are taken at the same time, so their difference measures the fastest rate in play.
            total = (gather(k, LAST * size + i) - gather(k, (LAST - 1) * size + i)) * inverse
            other = (gather(ahead, i) - gather(stage, i)) * inverse
            change, distance = change + lane_sum(total * total), distance + lane_sum(other * other)
    if distance > 0.0:
        w.stiffness = math.sqrt(change / distance)
    if not distance + third < math.inf:
        return math.inf
    w.interpolating = 0
    return 0.0 if fifth == 0.0 else fifth / math.sqrt(fifth + 0.01 * third)


def prepare_interpolant(w: Work, h: float) -> None:
    """Fill ``dense``, seven vectors, for the step just taken, unless that is done. It costs three more slopes."""
    if w.interpolating:
        return
    w.interpolating = 1
    size, y, k, stage, dense = w.size, w.y, w.k, w.stage, w.dense
    for s, share, combination in DENSE_STAGES:
        for i in range(0, w.active, LANES):
            total = gather(y, i)
            for j, weight in combination:
                total += h * weight * gather(k, j * size + i)
            scatter(stage, i, total)
        slope(w, w.t + share * h, stage, k[s * size :])
    for i in range(0, size, LANES):
        rise = gather(w.ahead, i) - gather(y, i)
        scatter(dense, i, rise)
        scatter(dense, size + i, h * gather(k, i) - rise)
        scatter(dense, 2 * size + i, 2.0 * rise - h * (gather(k, i) + gather(k, LAST * size + i)))
        for term, weights in DENSE_TERMS:
            total = spread(0.0)
            for j, weight in weights:
                total += weight * gather(k, j * size + i)
            scatter(dense, term * size + i, h * total)
