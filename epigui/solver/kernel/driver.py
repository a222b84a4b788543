"""The loop over steps and events, and the entry points that Python calls."""

import math

from epigui.solver.kernel.accuracy import DEEPEST, rescale
from epigui.solver.kernel.events import (
    find_crossing,
    follow_crossing,
    happen,
    leave_crossing,
    next_stop,
    wind_clocks,
)
from epigui.solver.kernel.explicit import LAST, explicit_step
from epigui.solver.kernel.implicit import implicit_step
from epigui.solver.kernel.output import (
    clear_extremes,
    interpolate,
    note_extremes,
    note_turns,
    unit_of,
    write_inside,
    write_now,
)
from epigui.solver.kernel.timing import follow_tracks
from epigui.solver.kernel.work import (
    CANCELLED,
    CHATTER,
    DONE,
    JUMPS,
    NEEDS_JACOBIAN,
    RATES,
    REACHED,
    REPORT_SIZE,
    SETTLE,
    STALLED,
    STATUS,
    STEPS,
    STIFF_STEPS,
    TOO_LONG,
    TOO_MANY_JUMPS,
    VANISHED,
    Work,
    copy,
    divide_scratch,
    jacobian,
    slope,
)
from epigui.solver.native.types import Floats

#: A step times the fastest rate: above the first, stability is taken to be holding the explicit method back; below
#: the second, the implicit method is not earning its cost.
STRAINED, RELAXED = 1.5, 8.0
#: Steps in a row before a change of method. A trial of the implicit method that fails makes the next wait longer.
PATIENCE = 30
#: An implicit step costs some ten explicit ones, so it is tried only with this many of those still ahead.
WORTH_CHANGING = 1000.0
#: This many crossings within a billionth of the run mean that a switch is flipping back and forth for ever.
CHATTER_COUNT = 200


def first_step(w: Work, span: float) -> float:
    size = speed = 0.0
    for i in range(w.active):
        size += abs(w.y[i])
        speed += abs(w.k[i])
    return min(0.1 * span, 0.05 * size / speed) if 0.0 < speed < math.inf and size > 0.0 else 1e-3 * span


def accept(w: Work, h: float, arrival: float) -> int:
    """Move to the end of the step, or to the first crossing in it. Return the guard crossed, or -1."""
    reach, guard = find_crossing(w, h) if w.guard_count else 2.0, -1
    if reach <= 1.0:
        guard, arrival = w.crossed, w.crossed_at
    write_inside(w, h, arrival)
    if w.best:
        note_turns(w, h, min(reach, 1.0))
    if guard >= 0:
        interpolate(w, reach, w.y, w.size)
        copy(w.crossing, w.y, w.n)
    else:
        copy(w.ahead, w.y, w.size)
        copy(w.k[LAST * w.size :], w.k, w.size)
    w.t = arrival
    note_extremes(w)
    return guard


def advance(w: Work, end: float, longest: float, report: Floats) -> int:
    """Integrate the row in hand up to ``end``, and return how that ended."""
    span, stop, h = end - w.t, w.t, 0.0
    stiff = rescued = rejected = False
    streak, patience, guard = 0, PATIENCE, -1
    crossings, crossings_since = 0, w.t
    if not abs(span) + abs(w.y[0]) < math.inf:
        return STALLED
    while True:
        if w.cancel[0]:
            return CANCELLED
        if w.t >= stop or guard >= 0:
            if guard >= 0 and w.columns:
                follow_crossing(w, guard)
            status = happen(w)
            if status != DONE:
                return status
            if guard >= 0 and w.columns:
                leave_crossing(w)
            write_now(w)
            if w.t >= end:
                return DONE
            if w.t - crossings_since > 1e-9 * span:
                crossings, crossings_since = 0, w.t
            crossings += guard >= 0
            if crossings > CHATTER_COUNT:
                return CHATTER
            if w.jumps > w.jump_limit:
                return TOO_MANY_JUMPS
            stop, guard = next_stop(w, end), -1
            slope(w, w.t, w.y, w.k)
            h = h if h > 0.0 else first_step(w, span)
        if w.rescalable and rescale(w):
            slope(w, w.t, w.y, w.k)
        if report[STEPS] + report[STIFF_STEPS] > w.step_limit:
            return TOO_LONG
        if stiff and not w.tangents:
            return NEEDS_JACOBIAN

        # Equal steps up to the stop, rather than long ones and a sliver.
        h, left = min(h, longest), stop - w.t
        pieces = max(-math.floor(0.02 - left / h), 1.0)
        step = left / pieces if pieces < 100.0 else h
        error = implicit_step(w, step) if stiff else explicit_step(w, step)
        factor = 0.9 / math.sqrt(math.sqrt(error if stiff else math.sqrt(error)))
        if not error <= 1.0:
            h, rejected = step * (factor if factor > 0.2 else 0.2), True
            if h <= 4e-16 * abs(w.t) + 1e-100 * span:
                if rescued or not w.tangents:
                    return STALLED if rescued else NEEDS_JACOBIAN
                stiff, rescued, h = not stiff, True, 1e-6 * span
            continue

        report[STIFF_STEPS if stiff else STEPS] += 1.0
        if pieces > 1.0 and w.t + step == w.t:
            return STALLED
        guard = accept(w, step, stop if pieces == 1.0 else w.t + step)
        grown = step * min(factor, 1.0 if rejected else 6.0)
        h, rejected = max(grown, h) if factor > 6.0 else grown, False

        strain = step * w.stiffness
        if stiff and strain > 10.0 * RELAXED:
            patience = PATIENCE
        streak = streak + 1 if (strain < RELAXED if stiff else strain > STRAINED) else max(streak - 2, 0)
        if stiff and streak > PATIENCE:
            stiff, streak, patience = False, 0, min(4 * patience, 10_000)
        elif not stiff and streak > patience and stop - w.t > WORTH_CHANGING * step:
            stiff, streak = True, 0


def select_row(w: Work, row: int) -> None:
    w.p, w.y = w.settings[row * w.settings_size :], w.vectors[row * w.size :]
    w.table = w.tables[row * (w.n + w.totals) * w.time_count :]


def integrate_rows(w: Work) -> None:
    """Carry each vector over its span, in place. The settings end with their switches as they were left."""
    divide_scratch(w)
    for row in range(w.rows):
        select_row(w, row)
        span, report = w.spans[3 * row :], w.reports[REPORT_SIZE * row :]
        if w.extremes:
            w.best = w.extremes[4 * (w.n + 1) * row :]
        w.t, w.unit, w.stiffness = span[0], 1.0, 0.0
        w.written = w.jumps = w.depth = 0
        for i in range(w.n):
            w.young[i] = 0.0
        for column in range(w.columns):
            w.shifts[column] = 0.0
        wind_clocks(w)
        clear_extremes(w)
        note_extremes(w)
        report[STATUS] = advance(w, span[1], span[2], report)
        report[REACHED], report[JUMPS], report[VANISHED] = w.t, w.jumps, w.depth > DEEPEST
        for i in range(w.n):
            w.y[i] *= unit_of(w, i)
        if report[STATUS] == CANCELLED or report[STATUS] == NEEDS_JACOBIAN:
            return


def evaluate_rows(w: Work) -> None:
    """For each row, write to ``tables`` the rates and, if there are ``tangents``, the Jacobian by columns.

    ``spans`` holds one time for each row. With ``include_start``, the switches are first set from the state.
    """
    divide_scratch(w)
    for row in range(w.rows):
        select_row(w, row)
        t, out = w.spans[row], w.tables[row * (w.n + w.totals + (w.n * w.n if w.tangents else 0)) :]
        follow_tracks(w.tracks, w.track_count, w.p, t)
        if w.include_start:
            copy(w.y, w.ahead, w.size)
            w.functions[SETTLE](t, w.ahead, w.p, w.fired, w.ahead[w.n :])
        w.functions[RATES](t, w.y, w.p, out, out[w.n :])
        if w.tangents:
            jacobian(w, t, w.y, out[w.n + w.totals :])
