"""An SIR fitted to influenza in a boarding school (BMJ, 1978) under Poisson noise, from the same eight starts."""

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import least_squares

from epigui.files.scenario_file import scenario_from_table
from epigui.fitting.fit import Fit, Problem
from epigui.fitting.observation import Observation
from epigui.fitting.series import Series

N = 763
DAYS = np.arange(1.0, 15.0)
IN_BED = np.array([3, 8, 28, 76, 222, 293, 257, 237, 192, 126, 70, 28, 12, 5], float)
STARTS = np.array([(1, 0.2), (0.5, 0.1), (3, 0.2), (2, 1), (5, 2), (0.8, 0.5), (4, 0.7), (1.5, 0.05)], float)

FLOWS = [
    {"from": "S", "to": "I", "rate": "beta*S*I/N", "kind": "infection"},
    {"from": "I", "to": "R", "rate": "gamma*I"},
]
SCENARIO = scenario_from_table(
    {
        "model": {"compartments": ["S", "I", "R"], "infected": ["I"], "flows": FLOWS},
        "parameters": {"N": N, "beta": 1, "gamma": 0.2},
        "initial": {"S": "N - 1", "I": 1},
        "time": {"end": 14},
    }
)
PROBLEM = Problem((Observation(Series("in bed", DAYS, IN_BED), "I", "poisson"),), ("beta", "gamma"))


def ours():
    """β and γ. Their intervals are computed too."""
    return Fit(SCENARIO, PROBLEM, STARTS).solution.values


def peer():
    """β and γ by SciPy with its default tolerances, on logarithms and deviance residuals as ours."""

    def rates(state, _, beta, gamma):
        infections = beta * state[0] * state[1] / N
        return -infections, infections - gamma * state[1], gamma * state[1]

    def residuals(logs):
        mean = np.maximum(odeint(rates, (N - 1, 1, 0), np.append(0, DAYS), args=tuple(np.exp(logs)))[1:, 1], 1e-12)
        return np.sign(mean - IN_BED) * np.sqrt(2 * abs(IN_BED * np.log(IN_BED / mean) + mean - IN_BED))

    return np.exp(min((least_squares(residuals, np.log(start)) for start in STARTS), key=lambda fit: fit.cost).x)
