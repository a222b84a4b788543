"""How large an error each component may have."""

from epigui.solver.kernel.work import Pack, Work

TINY = 1e-300
#: An infected compartment that starts empty fills like a power of time, which no step size follows to a relative
#: accuracy. It is "young", and judged against this share of all the infected, until it has outgrown that share.
YOUNG_SHARE = 1e-20
#: Any other state is judged relatively down to this share of the sum of the states.
STATE_SHARE = 1e-10
#: A tangent's components pass through zero, so each is judged against this share of its column, at least.
TANGENT_SHARE = 1e-3
DEEPEST = 1000
#: The next step is this share of the one that would just meet the tolerance.
SAFETY = 0.9


def set_scales(w: Work | Pack, tolerance: float) -> None:
    """Fill ``scale`` with the reciprocal of the error allowed in the step from ``y`` to ``ahead``."""
    n, y, ahead, scale, infected = w.n, w.y, w.ahead, w.scale, w.infected
    for column in range(w.columns + 1):
        first = column * n
        everyone = sick = 0.0 * y[0]  # a float, or Lanes
        for i in range(n):
            scale[first + i] = size = max(abs(y[first + i]), abs(ahead[first + i]))
            everyone += size
            if infected[i]:
                sick += size
        if column > 0:
            for i in range(n):
                floor = TANGENT_SHARE * (sick if infected[i] else everyone)
                scale[first + i] = 1.0 / (tolerance * (scale[first + i] + floor) + TINY)
            continue
        for i in range(n):
            floor = STATE_SHARE * everyone
            if infected[i]:
                w.young[i] = max(1.0 * (y[i] == 0.0), w.young[i] * (abs(y[i]) < YOUNG_SHARE * sick))
                floor = w.young[i] * YOUNG_SHARE * sick
            scale[i] = 1.0 / (tolerance * (scale[i] + floor) + TINY)
        for i in range(w.active, w.size):
            scale[i] = 1.0 / (tolerance * (max(abs(y[i]), abs(ahead[i])) + STATE_SHARE * everyone) + TINY)


def rescale(w: Work) -> bool:
    """Keep the infected within the range of a double, and say whether they were changed.

    An epidemic can come back from 1e-400. That far down the equations are linear in the infected, so a multiple of
    them follows the same equations, and they are still too few to affect anything else.
    """
    sick = 0.0
    for i in range(w.n):
        if w.infected[i]:
            sick += abs(w.y[i])
    if 0.0 < sick < 1e-200:
        w.depth += 1
        factor = 1e100 if w.depth <= DEEPEST else 0.0
    elif w.depth > 0 and sick > 1e-80:
        w.depth -= 1
        factor = 1e-100
    else:
        return False
    w.unit = 1e-100**w.depth
    for i in range(w.n):
        if w.infected[i]:
            w.y[i] *= factor
    return True
