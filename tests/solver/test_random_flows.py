"""Seeded random flow models under pulses, campaigns and vaccination at birth."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from support import build

import epigui

NAMES, END = ("A", "B", "C", "D", "E"), 12


def network(random, people):
    """Flows (source, target, catalyst, constant) between compartments: linear, or by mass action."""
    triples = [random.choice(5, 3, replace=False) for _ in range(8)]
    flows = [(i, j, k if random.random() < 0.5 else None, float(10 ** random.uniform(-2, 0.5))) for i, j, k in triples]
    tables = [
        {"from": NAMES[i], "to": NAMES[j], "rate": f"{c}*{NAMES[i]}" + ("" if k is None else f"*{NAMES[k]}/{people}")}
        for i, j, k, c in flows
    ]
    start = random.random(5) * (random.random(5) < 0.8) + [0.1, 0, 0, 0, 0]
    return flows, tables, people * start / start.sum()


def between(random, kind, among=5, **fields):
    source, target = random.choice(among, 2, replace=False)
    source, target = sorted([source, target]) if kind == "campaign" else (source, target)  # a circle is refused
    return {"kind": kind, "from": NAMES[source], "to": NAMES[target], **fields}


@pytest.mark.parametrize("seed", range(25))
def test_people_are_conserved_and_never_negative(seed):
    random = np.random.default_rng(seed)
    people = float(10 ** random.uniform(0, 8))
    _, tables, start = network(random, people)
    strategies = [
        between(random, "pulse", fraction=float(random.choice([random.random(), 1])), every=random.uniform(0.3, 5)),
        between(random, "campaign", 3, rate=people * random.uniform(0, 0.5), stop=random.uniform(1, 15)),
        between(random, "campaign", 3, rate=people * random.uniform(0, 0.1), start=random.uniform(0, 8)),
        between(random, "pulse", fraction=0.5, when=f"{random.choice(NAMES)} > {0.3 * people}", once=True),
    ]
    run = epigui.simulate(build(tables, dict(zip(NAMES, start, strict=True)), END, {}, strategies), 401)
    states = np.array([run[word] for word in NAMES])
    assert states.sum(axis=0) == approx(people, rel=1e-9)
    assert states.min() >= -1e-9 * people
    assert np.diff(run.cumulative_doses()).min() >= -1e-9 * people


@pytest.mark.parametrize("seed", range(12))
def test_agreement_with_scipy_under_strategies(seed):
    random = np.random.default_rng(100 + seed)
    people = float(10 ** random.uniform(0, 8))
    flows, tables, start = network(random, people)
    tables += [{"to": "A", "rate": 0.1 * people, "kind": "birth"}, *({"from": x, "rate": f"0.1*{x}"} for x in NAMES)]
    fraction, coverage, per_head = random.random(3)
    times, (opens, closes) = np.sort(random.uniform(0, END, 4)), np.sort(random.uniform(0, END, 2))
    pulse = between(random, "pulse", fraction=fraction, times=times.tolist())
    strategies = [
        pulse,
        {"kind": "campaign", "from": "B", "to": "D", "rate": f"{per_head}*B", "start": opens, "stop": closes},
        {"kind": "newborn", "to": "E", "fraction": coverage},
    ]

    def rates(t, y, campaign):
        change = 0.1 * (people * np.array([1 - coverage, 0, 0, 0, coverage]) - y)
        for i, j, k, c in [*flows, (1, 3, None, campaign)]:
            change[[i, j]] += np.array([-1, 1]) * c * y[i] * (1 if k is None else y[k] / people)
        return change

    y, ends = start.copy(), [NAMES.index(pulse["from"]), NAMES.index(pulse["to"])]
    for span in pairwise(sorted([0, *times, opens, closes, END])):
        campaign = per_head * (opens <= span[0] < closes)
        y = solve_ivp(rates, span, y, "DOP853", args=(campaign,), rtol=1e-11, atol=1e-14 * people).y[:, -1]
        y[ends] += np.array([-1, 1]) * fraction * y[ends[0]] * (span[1] in times)
    run = epigui.simulate(build(tables, dict(zip(NAMES, start, strict=True)), END, {}, strategies), 2)
    assert [run.final[word] for word in NAMES] == approx(y, rel=1e-6, abs=1e-10 * people)
