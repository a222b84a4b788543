"""Ten times the work should take no more than ten times the time and memory."""

import datetime
import gc
import tempfile
import tracemalloc
from dataclasses import replace
from functools import partial
from pathlib import Path

import map_case
from measuring import Result, in_turns, milliseconds, ratio, seconds

import epigui
from epigui.files.tables.choices import Choices
from epigui.files.tables.reading import read_series

SEIR = epigui.load("seir")


def peak_memory(work):
    gc.collect()  # which empties the free lists, whose reuse would not be counted
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def with_flows(factor):
    """The same equations, with every flow cut into equal parts. Compiling them counts."""
    turn = iter(range(1, 10**6))

    def run():
        nudge = 1 + next(turn) * 1e-12  # other text each time, so that no cache helps
        flows = [
            replace(flow, rate=f"{flow.rate}*{nudge * (1 + part * 1e-9) / factor}")
            for flow in SEIR.model.flows
            for part in range(factor)
        ]
        epigui.simulate(replace(SEIR, model=replace(SEIR.model, flows=tuple(flows))))

    return run


def with_rows(folder, count):
    path, first = Path(folder, f"{count}.csv"), datetime.date(1700, 1, 1)
    path.write_text("date,cases\n" + "".join(f"{first + datetime.timedelta(k)},{k % 97}\n" for k in range(count)))
    return partial(read_series, path, Choices())


def measure():
    seasonal = epigui.load("siqrs-seasonal")
    with tempfile.TemporaryDirectory() as folder:
        pairs = {
            "duration": [partial(epigui.simulate, seasonal.with_end(100 * k), 2000 * k) for k in (1, 10)],
            "pulses": [partial(epigui.simulate, SEIR.with_parameters(T=1 / k, p=0.02 / k)) for k in (1, 10)],
            "flows": [with_flows(10), with_flows(100)],
            "map cells": [partial(map_case.ours, 2, size) for size in (60, 190)],
            "data rows": [with_rows(folder, count) for count in (10_000, 100_000)],
        }
        for work, pair in pairs.items():
            small, large = in_turns(*(partial(seconds, each) for each in pair), rounds=21)
            (value, error), memory = ratio(large, small), peak_memory(pair[1]) / peak_memory(pair[0])
            figure = f"{value:.3g} ± {error:.2g}× the time, {memory:.3g}× the memory"
            met = bool(value - 2 * error <= 10 and memory <= 10.5)  # containers grow in steps
            yield Result(
                f"Ten times the {work}", f"{milliseconds(small)} → {milliseconds(large)}", "", figure, "≤ 10×", met
            )
