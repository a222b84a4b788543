"""One period of an orbit, cut into pieces."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from epigui.analysis.linear import spectral_radius
from epigui.analysis.regime import STEPS, Regime
from epigui.errors import NumericalError
from epigui.language import tr
from epigui.solver.engine import Paths
from epigui.solver.jobs import checkpoint
from epigui.solver.run import Array

FINE = 1e-11
#: Takes settings, states and times, one of each in a row, and gives a row of numbers for each.
Measure = Callable[[Array, Array, Array], Array]


@dataclass(frozen=True)
class Cycle:
    """The settings and the state at the ends of equal pieces, just after whatever happens there."""

    regime: Regime
    times: Array
    settings: Array
    states: Array

    @classmethod
    def of(cls, regime: Regime, state: Array, turns: int = 1, pieces: int = 64) -> "Cycle":
        """Raises NumericalError if the orbit cannot be followed."""
        times = regime.origin[0] + turns * regime.period[0] * (np.arange(pieces + 1) / pieces)
        if not regime.scenario.structure.changed:
            paths = _checked(regime.advance(state, turns * regime.period, FINE, times=times[1:]))
            states = np.concatenate([state[None], paths.table[0, : len(state)].T])
            return cls(regime, times, regime.settings.repeat(pieces + 1, axis=0), states)
        cycle = cls(regime, times, regime.settings.repeat(pieces + 1, axis=0), np.tile(state, (pieces + 1, 1)))
        for index in range(pieces):
            paths = cycle.carry(np.array([index]), times[index + 1])
            cycle.settings[index + 1], cycle.states[index + 1] = paths.settings[0], paths.state[0]
        return cycle

    def carry(self, nodes: np.ndarray, ends: Array, tolerance: float = FINE, tangent: Array | None = None) -> Paths:
        paths = self.regime.engine.integrate(
            self.settings[nodes], self.states[nodes], self.times[nodes], ends,
            tangent=tangent, include_start=False, tolerance=tolerance, step_limit=STEPS,
        )  # fmt: skip
        return _checked(paths)

    def fastest(self) -> float:
        """The largest modulus of an eigenvalue of the Jacobian, anywhere along it."""
        jacobians = self.regime.engine.linearise(self.settings, self.states, self.times)[1]
        return float(np.nan_to_num(spectral_radius(jacobians)).max())

    def measure(self, measure: Measure, times: Array) -> Array:
        paths = self.carry(np.searchsorted(self.times, times, "right").clip(1, len(self.times) - 1) - 1, times)
        return measure(self.regime.engine.settled(paths.settings, paths.state, times), paths.state, times)

    def summary(self, measure: Measure) -> dict[str, Array]:
        """The "mean", "min" and "max" of each number over the period.

        Panels are halved until Lobatto's rule agrees with itself, which also closes in on every pulse and switch.
        """
        inner = 0.5 / math.sqrt(5)
        places, weights = np.array([1e-11, 0.5 - inner, 0.5 + inner, 1 - 1e-11]), np.array([1, 5, 5, 1]) / 12
        span, seen = self.times[-1] - self.times[0], []

        def integrals(starts: Array, width: float) -> Array:
            times = (starts[:, None] + width * places).ravel()
            seen.append((times, values := self.measure(measure, times)))
            return width * weights @ values.reshape(len(starts), 4, -1)

        starts, width = self.times[:-1], span / (len(self.times) - 1)
        coarse = integrals(starts, width)
        total, allowed = np.zeros(coarse.shape[1]), 1e-11 * abs(coarse).sum(axis=0)
        for depth in range(30):
            checkpoint()
            width /= 2
            halves = np.stack([starts, starts + width], axis=1)
            fine = integrals(halves.ravel(), width).reshape(len(starts), 2, -1)
            rough = (abs(fine.sum(axis=1) - coarse) > allowed).any(axis=1) & (depth < 29)
            total += fine[~rough].sum(axis=(0, 1))
            starts, coarse = halves[rough].ravel(), fine[rough].reshape(-1, len(total))
            if not len(starts):
                break
            if len(starts) > 20_000:
                raise NumericalError(tr("The mean over the orbit did not converge."))
        times, values = (np.concatenate(each) for each in zip(*seen, strict=True))
        # Look closely around the best samples: a smooth extreme lies between them.
        near = times[np.unique([values.argmin(axis=0), values.argmax(axis=0)])[:64], None]
        near = near + np.linspace(-0.25, 0.25, 201) * (self.times[1] - self.times[0])
        values = np.concatenate([values, self.measure(measure, self.times[0] + (near.ravel() - self.times[0]) % span)])
        return {"mean": total / span, "min": values.min(axis=0), "max": values.max(axis=0)}


def _checked(paths: Paths) -> Paths:
    if not paths.ok.all():
        raise NumericalError(tr("The orbit could not be followed over a whole period."))
    return paths
