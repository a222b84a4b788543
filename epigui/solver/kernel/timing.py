"""Timetables and clocks: everything that happens at a time known in advance."""

import math

from epigui.solver.kernel.work import LISTED, REGULAR, SAME_TIME
from epigui.solver.native.types import Floats, Ints


def count_until(times: Floats, count: int, t: float) -> int:
    """How many of the ascending times are at most ``t``."""
    low, high = 0, count
    while low < high:
        middle = (low + high) // 2
        if times[middle] <= t:
            low = middle + 1
        else:
            high = middle
    return low


def follow_tracks(tracks: Ints, track_count: int, p: Floats, t: float) -> float:
    """Set the slots of every timetable for the stretch that starts at ``t``, and return when that stretch ends."""
    end = math.inf
    for track in range(track_count):
        slot, times, count = p[tracks[4 * track] :], p[tracks[4 * track + 1] :], tracks[4 * track + 2]
        values, passed = times[count:], count_until(times, count, t + SAME_TIME * abs(t))
        piece = max(passed - 1, 0)
        slot[0] = values[piece]
        if tracks[4 * track + 3]:  # a ramp also has a slope, and the time from which it counts
            slot[1], slot[2] = 0.0, times[piece]
            if 0 < passed < count:
                slot[1] = (values[passed] - values[piece]) / (times[passed] - times[piece])
        if passed < count:
            end = min(end, times[passed])
    return end


def next_tick(clock: Ints, p: Floats, after: float) -> float:
    """The first time of a clock that is later than ``after``, or infinity."""
    record, count = p[clock[1] :], clock[2]
    start, every, stop = record[0], record[1], record[2]
    tick = math.inf
    if clock[0] == REGULAR:
        # Counting from the start keeps rounding errors from piling up over a million pulses.
        turns = max(math.floor((after - start) / every), 0.0)
        for extra in range(2, -1, -1):
            if start + (turns + extra) * every > after:
                tick = start + (turns + extra) * every
    elif clock[0] == LISTED:
        passed = count_until(record[3:], count, max(after, start - SAME_TIME * start - 1e-300))
        if passed < count:
            tick = record[3 + passed]
    return tick if tick <= stop + SAME_TIME * stop else math.inf
