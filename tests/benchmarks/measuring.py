"""Timing two things in turns, so that whatever else the machine does affects both."""

import time
from typing import NamedTuple

import numpy as np


class Result(NamedTuple):
    work: str
    ours: str
    peer: str
    figure: str
    target: str = ""
    met: bool | None = None


def seconds(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def in_turns(*timers, rounds=15):
    """One row of seconds for each timer, after a round that is thrown away."""
    return np.array([[timer() for timer in timers] for _ in range(rounds + 1)])[1:].T


def ratio(numerator, denominator):
    """The median of the rounds' ratios, and its standard error by the bootstrap."""
    ratios = np.asarray(numerator) / denominator
    resampled = np.random.default_rng(1).choice(ratios, (2000, len(ratios)))
    return np.median(ratios), np.median(resampled, axis=1).std()


def milliseconds(samples):
    value = 1000 * np.median(samples)
    return f"{value:.3g} ms" if value < 1000 else f"{value / 1000:.3g} s"


def speed_up(work, ours, peer, at_least=None, notes=("", "")):
    value, error = ratio(peer, ours)
    target, met = (f"≥ {at_least:g}×", bool(value >= at_least)) if at_least else ("", None)
    times = (milliseconds(each) + note for each, note in zip((ours, peer), notes, strict=True))
    return Result(work, *times, f"{value:.4g} ± {error:.2g}× as fast", target, met)


def slow_down(work, ours, peer, at_most):
    value, error = ratio(ours, peer)
    figure = f"{value:.3g} ± {error:.2g}× the time"
    return Result(work, milliseconds(ours), milliseconds(peer), figure, f"≤ {at_most:g}×", bool(value <= at_most))
