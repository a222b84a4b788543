"""The equilibrium or orbit that the population tends to when nobody is infected, for many rows at once."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from epigui.analysis.linear import NEGLIGIBLE, Indices, eigenvalues, group_inverse, part, times
from epigui.analysis.regime import PERIODIC, Regime
from epigui.language import later, tr
from epigui.solver.engine import TOLERANCE
from epigui.solver.jobs import checkpoint
from epigui.solver.run import Array


class Status(IntEnum):
    """Whether a row has a result, and if not, why."""

    OK = 0
    OUT_OF_RANGE = 1
    NO_REGIME = 2
    NO_INFECTED = 3
    IMPORTED = 4
    NO_STATE = 5
    NOBODY = 6
    UNDEFINED = 7
    UNLISTED = 8


_REASONS = {
    Status.OUT_OF_RANGE: later("A setting is out of range."),
    Status.NO_INFECTED: later("The model has no infected compartments."),
    Status.IMPORTED: later("Cases arise even when nobody is infected, so there is no disease-free state."),
    Status.NO_STATE: later("Without the disease, the population was not found to settle on a non-negative state."),
    Status.UNLISTED: later(
        "Cases come from a state that is not listed as infected. If it carries the infection, list it."
    ),
    Status.NOBODY: later("The population vanishes even without the disease."),
    Status.UNDEFINED: later("The equations of the infected cannot be linearised at the disease-free state."),
}


def reason_for(status: int, regime: Regime) -> str:
    """A sentence; empty for `Status.OK`."""
    return regime.reason if status == Status.NO_REGIME else tr(_REASONS[Status(status)]) if status else ""


@dataclass(frozen=True)
class DiseaseFree:
    """For each row: the state (of an orbit, at the regime's origin), which means nothing unless the status is OK."""

    state: Array
    status: Indices
    #: Directions, tallies aside, in which the state can be moved and stay put. Conserved totals are among them.
    freedom: Indices


def disease_free(regime: Regime, tolerance: float = TOLERANCE) -> DiseaseFree:
    """Start from the initial state with the infected put back, and keep whatever is conserved.

    Newton's method is exact in one step where the healthy follow linear equations. A row where it fails, or lands on
    a state that the population would leave, is integrated for ever longer and tried again.
    """
    rows = len(regime.valid)
    status = np.where(regime.usable, Status.NO_STATE, np.where(regime.valid, Status.NO_REGIME, Status.OUT_OF_RANGE))
    with np.errstate(all="ignore"):
        seed = regime.anatomy.put_back(regime.start)
        found = DiseaseFree(seed.copy(), status, np.zeros(rows, np.intp))
        left = np.flatnonzero(regime.usable)
        for attempt in range(7):
            _newton(regime, left, seed[left], found, tolerance)
            left = left[status[left] == Status.NO_STATE]
            if not len(left) or (regime.kind == PERIODIC and attempt == 4):
                break
            some = regime.take(left)
            span = some.period * 2 * 8**attempt if regime.kind == PERIODIC else regime.scenario.end * 30.0**attempt
            paths = some.advance(seed[left], span, 1e-7, step_limit=20_000)
            seed[left] = paths.state
            seed[:, regime.anatomy.infected] = 0.0
            left = left[paths.ok]
    anatomy, people = regime.anatomy, regime.anatomy.is_compartment
    # A model may leave the healthy implicit, as Ross's does with 1 − x.
    if len(anatomy.infected) and people[anatomy.healthy].any() and not people[anatomy.tallies].any():
        status[(status == Status.OK) & (anatomy.population(found.state) == 0)] = Status.NOBODY
    return found


def _mismatch(regime: Regime, state: Array, tolerance: float) -> tuple[Array, Array, Array]:
    """What must vanish, its derivative by the healthy states, and the rate that rounding errors are relative to."""
    healthy = regime.anatomy.healthy
    if regime.kind == PERIODIC:
        identity = np.eye(regime.engine.n)[:, healthy]
        paths = regime.advance(state, regime.period, tolerance, tangent=identity)
        return np.where(paths.ok[:, None], paths.state - state, np.nan), paths.tangent - identity, np.ones(len(state))
    rates, jacobian = regime.linearise(state)
    speed = abs(np.nan_to_num(jacobian.diagonal(axis1=1, axis2=2), posinf=0.0, neginf=0.0)).max(axis=1)
    speed[speed == 0] = 1 / regime.scenario.end
    rows, places = np.nonzero(regime.held(state))
    jacobian[rows, places, places] = -speed[rows]
    return rates, jacobian[:, :, healthy], speed


def _newton(regime: Regime, rows: Indices, state: Array, found: DiseaseFree, tolerance: float) -> None:
    """Write to ``found`` the rows that converge to a state that does not repel."""
    anatomy = regime.anatomy
    healthy, tallies, own = anatomy.healthy, anatomy.tallies, np.arange(len(anatomy.healthy))
    bounded, floor = anatomy.is_compartment[healthy], anatomy.sizes(regime.start[rows])[:, healthy]
    for _ in range(25):
        if not len(rows):
            return
        checkpoint()
        gap, slope, speed = _mismatch(regime.take(rows), state, tolerance)
        size = np.maximum(anatomy.sizes(state)[:, healthy], floor)
        matrix, residual = part(slope, healthy, own) * size[:, None] / size[..., None], gap[:, healthy] / size
        going = np.isfinite(matrix).all(axis=(1, 2))
        matrix[~going] = 0.0
        inverse, freedom = group_inverse(matrix, NEGLIGIBLE * speed)
        step = -times(inverse, residual)
        drift = abs(times(matrix, step) + residual).max(axis=1, initial=0.0)
        length = abs(step).max(axis=1, initial=0.0)
        going &= drift <= speed * (NEGLIGIBLE + 1e-6 * length)

        # Stop at the first compartment to empty: clipping it instead would change the conserved totals.
        now = state[:, healthy] / size
        short = bounded & (now + step < -NEGLIGIBLE)
        room = np.where(short, np.clip(now / -step, 0.0, 1.0), 1.0).min(axis=1, initial=1.0)
        step *= room[:, None]
        state[:, healthy] = np.where(abs(now + step) > 0.01 * NEGLIGIBLE, state[:, healthy] + step * size, 0.0)
        state[:, healthy[bounded]] = np.maximum(state[:, healthy[bounded]], 0.0)
        if len(tallies):  # what they would gather on the way
            state[:, tallies] += times(slope[:, tallies], times(inverse, step) * size)

        done = going & (length <= 10 * tolerance) & ~short.any(axis=1)
        if done.any():
            values = eigenvalues(matrix[done])
            growth = abs(values + 1) - 1 if regime.kind == PERIODIC else values.real / speed[done, None]
            good = np.flatnonzero(done)[(growth <= 1e-9).all(axis=1)]
            growing = abs(gap[good][:, tallies]) > 1e-9 * speed[good, None] * anatomy.sizes(state[good])[:, tallies]
            state[good[:, None], tallies] = np.where(
                growing, regime.start[rows[good]][:, tallies], state[good][:, tallies]
            )
            found.state[rows[good]], found.freedom[rows[good]] = state[good], freedom[good]
            imported, fed = (
                gap[good][:, anatomy.infected].any(axis=1),
                slope[good][:, anatomy.infected].any(axis=(1, 2)),
            )
            found.status[rows[good]] = np.where(imported, Status.IMPORTED, np.where(fed, Status.UNLISTED, Status.OK))
        going &= ~done & (room > 0)
        rows, state, floor = rows[going], state[going], floor[going]
