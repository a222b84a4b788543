"""One step of the explicit method, and its interpolant."""

import math

from epigui.solver.kernel.accuracy import set_scales
from epigui.solver.kernel.tableau import DENSE_STAGES, DENSE_TERMS, ERROR_3, ERROR_5, SOLUTION, STAGES
from epigui.solver.kernel.work import Work, slope

#: The stage that holds the slope at the end of the step.
LAST = 12


def explicit_step(w: Work, h: float) -> float:
    """Put the vector at ``t + h`` in ``ahead``. Return the error as a multiple of what is allowed."""
    size, active, y, k, stage, ahead, scale = w.size, w.active, w.y, w.k, w.stage, w.ahead, w.scale
    for s, share, combination in STAGES:
        for i in range(active):
            total = 0.0
            for j, weight in combination:
                total += weight * k[j * size + i]
            stage[i] = y[i] + h * total
        slope(w, w.t + share * h, stage, k[s * size :])
    for i in range(size):
        total = 0.0
        for j, weight in SOLUTION:
            total += weight * k[j * size + i]
        ahead[i] = y[i] + h * total
    slope(w, w.t + h, ahead, k[LAST * size :])

    set_scales(w, w.tolerance)
    fifth = third = 0.0
    for i in range(size):
        total = other = 0.0
        for j, weight in ERROR_5:
            total += weight * k[j * size + i]
        for j, weight in ERROR_3:
            other += weight * k[j * size + i]
        fifth += (h * total * scale[i]) ** 2
        third += (h * other * scale[i]) ** 2

    # The last two slopes are taken at the same time, so their difference measures the fastest rate in play.
    change = distance = 0.0
    for i in range(active):
        change += ((k[LAST * size + i] - k[(LAST - 1) * size + i]) * scale[i]) ** 2
        distance += ((ahead[i] - stage[i]) * scale[i]) ** 2
    if distance > 0.0:
        w.stiffness = math.sqrt(change / distance)
    if not distance + third < math.inf:
        return math.inf
    w.interpolating = 0
    return 0.0 if fifth == 0.0 else fifth / math.sqrt(fifth + 0.01 * third)


def prepare_interpolant(w: Work, h: float) -> None:
    """Fill ``dense`` for the step just taken, unless that is done. It costs three more slopes."""
    if w.interpolating:
        return
    w.interpolating = 1
    size, y, k, stage, dense = w.size, w.y, w.k, w.stage, w.dense
    for s, share, combination in DENSE_STAGES:
        for i in range(w.active):
            total = 0.0
            for j, weight in combination:
                total += weight * k[j * size + i]
            stage[i] = y[i] + h * total
        slope(w, w.t + share * h, stage, k[s * size :])
    for i in range(size):
        dense[7 * i] = rise = w.ahead[i] - y[i]
        dense[7 * i + 1] = h * k[i] - rise
        dense[7 * i + 2] = 2.0 * rise - h * (k[i] + k[LAST * size + i])
        for term, weights in DENSE_TERMS:
            total = 0.0
            for j, weight in weights:
                total += weight * k[j * size + i]
            dense[7 * i + term] = h * total
