"""A scenario's compiled equations, for one run or for thousands at once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epigui.errors import Cancelled
from epigui.model.scenario import Scenario
from epigui.model.structure import Structure
from epigui.model.values import evaluate_settings, range_rules
from epigui.solver.compiled import CompiledSystem
from epigui.solver.kernel import work
from epigui.solver.run import Array
from epigui.solver.system import System

TOLERANCE = 1e-9
STEP_LIMIT = 20_000_000


@dataclass(frozen=True)
class Cases:
    """Variants of a scenario, one in each row."""

    settings: Array
    start: Array
    #: False where a setting is out of range. Such a row holds the scenario's own settings and a start of nan.
    valid: NDArray[np.bool_]
    #: Every setting, as a number or as an array with one entry for each row.
    values: Mapping[str, Any]


@dataclass(frozen=True)
class Paths:
    """What became of each row. Where ``ok`` is false, the rest of that row means nothing."""

    #: With switches, triggers and changed parameters as they ended: pass them on to continue a path.
    settings: Array
    state: Array
    #: (row, state, column): the given tangents carried to the end, through jumps and switches.
    tangent: Array
    #: Over the span, in the order that `System` describes.
    totals: Array
    #: (row, states and then totals, time)
    table: Array
    #: (row, each state and then the total infected, [highest, when, lowest, when]) of the continuous solution.
    extremes: Array
    #: One line for each row, in the columns that `kernel.work` names.
    reports: Array
    log: Array

    @property
    def ok(self) -> NDArray[np.bool_]:
        return self.reports[:, work.STATUS] == work.DONE


class Engine:
    """Get one from `engine_for`. It is safe to use from several threads."""

    def __init__(self, scenario: Scenario) -> None:
        self.system = system = System(scenario)
        #: Where each name is in a row of settings.
        self.slots = system.layout.slots
        self.n = len(system.states)
        self._compiled = CompiledSystem(system, scenario)
        self._watched = len(scenario.structure.changed)
        self._needs_tangents = False

    def settings(self, scenario: Scenario) -> Array:
        """The scenario's own settings, as one row."""
        return self.system.layout.fill(scenario.values)

    def cases(self, scenario: Scenario, overrides: Mapping[str, ArrayLike]) -> Cases:
        """One row for each entry of the arrays in ``overrides``, whose names must be in ``structure.constant``."""
        if not overrides.keys() <= scenario.structure.constant:
            raise ValueError(f"not constant settings: {sorted(overrides.keys() - scenario.structure.constant)}")
        arrays = np.broadcast_arrays(*(np.atleast_1d(np.asarray(each, float)) for each in overrides.values()))
        rows = len(arrays[0]) if arrays else 1
        values = evaluate_settings(scenario, dict(zip(overrides, arrays, strict=True)))
        valid = np.ones(rows, bool)
        for _, holds, _ in range_rules(scenario, values):
            if holds is not True:
                valid &= holds
        settings, start = self.system.layout.fill(values, rows), np.empty((rows, self.n))
        for word, index in self.system.states.items():
            start[:, index] = values[f"initial.{word}"]
        if not valid.all():
            settings[~valid], start[~valid] = self.settings(scenario), math.nan
        return Cases(settings, start, valid, values)

    def integrate(
        self,
        settings: Array,
        start: ArrayLike,
        begin: ArrayLike,
        end: ArrayLike,
        *,
        times: ArrayLike = (),
        tangent: ArrayLike | None = None,
        include_start: bool = True,
        extremes: bool = False,
        log_capacity: int = 0,
        tolerance: float = TOLERANCE,
        step_limit: int = STEP_LIMIT,
    ) -> Paths:
        """Carry each row of ``start`` from ``begin`` to ``end``. Arguments with one row serve all rows.

        A pulse at ``end`` is applied; one at ``begin`` only with ``include_start``. ``times``, shared by all rows,
        ascend within the span. ``tangent`` is (state, column) or (row, state, column); the identity gives the
        derivative of the whole map. Jumps are logged for a single row only. Failures are reported row by row.
        """
        n, system = self.n, self.system
        start, times = np.asarray(start, float), np.ascontiguousarray(times, float)
        directions = np.empty((n, 0)) if tangent is None else np.asarray(tangent, float)
        columns, width = directions.shape[-1], n + system.totals
        rows = max(
            len(settings), start.size // n, np.size(begin), np.size(end), len(directions) ** (directions.ndim - 2)
        )
        spans = np.empty((rows, 3))
        spans[:, 0], spans[:, 1], spans[:, 2] = begin, end, math.inf
        if system.uses_time:  # a long step could miss a brief event that a formula describes
            period = self.slots.get("model.period")
            spans[:, 2] = (spans[:, 1] - spans[:, 0]) / 256 if period is None else settings[:, period] / 8
        table, best = np.empty((rows, width, len(times))), np.empty((rows * extremes, n + 1, 4))
        log = np.empty((log_capacity, 2 + 2 * width + self._watched))
        while True:
            vectors, reports = np.zeros((rows, work.padded(width + n * columns))), np.zeros((rows, work.REPORT_SIZE))
            vectors[:, :n] = start
            if columns:
                vectors[:, n : n + n * columns] = directions.swapaxes(-1, -2).reshape(-1, n * columns)
            ending = self._copied(settings, rows)
            self._compiled.integrate(
                vectors, columns, columns > 0 or self._needs_tangents, settings=ending,
                spans=spans, include_start=include_start, tolerance=tolerance, step_limit=step_limit,
                times=times, time_count=len(times), reports=reports, tables=table,
                extremes=best if extremes else None, log=log, log_capacity=log_capacity,
                rescalable=system.rescalable and not columns,
            )  # fmt: skip
            statuses = reports[:, work.STATUS]
            if not statuses.any():
                break
            if work.CANCELLED in statuses:
                raise Cancelled
            if work.NEEDS_JACOBIAN not in statuses:
                break
            self._needs_tangents = True  # most models never turn stiff, so this half of the code is compiled late
        carried = vectors[:, n : n + n * columns].reshape(rows, columns, n).swapaxes(1, 2)
        if not (finite := np.isfinite(vectors)).all():
            statuses[~finite.all(axis=1) & (statuses == work.DONE)] = work.STALLED
        totals = vectors[:, n + n * columns : width + n * columns]
        log = log[: int(reports[0, work.JUMPS])]
        return Paths(ending, vectors[:, :n], carried, totals, table, best, reports, log)

    def rates(self, settings: Array, state: ArrayLike, time: ArrayLike = 0.0, *, settle: bool = True) -> Array:
        """For each row, the rates of change of the states and then of the totals.

        With ``settle``, switches follow the state; without, they stay as ``settings`` has them.
        """
        return self._evaluate(settings, state, time, settle, False)[0]

    def linearise(
        self, settings: Array, state: ArrayLike, time: ArrayLike = 0.0, *, settle: bool = True
    ) -> tuple[Array, Array]:
        """For each row, the rates of change of the states and their exact Jacobian."""
        out, n = self._evaluate(settings, state, time, settle, True)[0], self.n
        return out[:, :n], out[:, -n * n :].reshape(-1, n, n).swapaxes(1, 2)

    def settled(self, settings: Array, state: ArrayLike, time: ArrayLike = 0.0) -> Array:
        """The settings, with timetables and switches as they are at this state and time."""
        return self._evaluate(settings, state, time, True, False)[1]

    def _evaluate(
        self, settings: Array, state: ArrayLike, time: ArrayLike, settle: bool, jacobian: bool
    ) -> tuple[Array, Array]:
        state, n = np.asarray(state, float), self.n
        rows, width = max(len(settings), state.size // n, np.size(time)), n + self.system.totals
        vectors = np.zeros((rows, work.padded(width)))
        when, out = np.empty(rows), np.empty((rows, width + n * n * jacobian))
        vectors[:, :n], when[:] = state, time
        own = self._copied(settings, rows)
        self._compiled.evaluate(vectors, jacobian, settings=own, spans=when, tables=out, include_start=settle)
        return out, own

    def _copied(self, settings: Array, rows: int) -> Array:
        own = np.empty((rows, self.system.layout.size))
        own[:] = settings
        return own


_engines: WeakKeyDictionary[Structure, Engine] = WeakKeyDictionary()


def engine_for(scenario: Scenario) -> Engine:
    """The engine that serves this scenario and every copy of it with other numbers."""
    engine = _engines.get(scenario.structure)
    if engine is None:
        engine = _engines[scenario.structure] = Engine(scenario)
    return engine
