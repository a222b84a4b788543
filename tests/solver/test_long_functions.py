"""Generated functions that are too long to compile in one piece."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm
from support import build

import epigui
from epigui.solver.compiled import PACKED_ROWS
from epigui.solver.engine import engine_for
from epigui.solver.native.plan import LONGEST


@pytest.mark.parametrize("count", [LONGEST // 2, 5 * LONGEST])
def test_a_dense_linear_network_follows_its_matrix_exponential(count):
    random, size = np.random.default_rng(count), 30
    matrix, flows = np.zeros((size, size)), []
    for _ in range(count):
        (source, target), rate = random.choice(size, 2, replace=False), random.random()
        matrix[[source, target], source] += -rate, rate
        flows.append({"from": f"X{source}", "to": f"X{target}", "rate": f"{rate}*X{source}"})
    start = random.random(size)
    scenario = build(flows, {f"X{at}": value for at, value in enumerate(start)}, 1)
    engine, ends = engine_for(scenario), np.linspace(0.1, 1, PACKED_ROWS)
    assert engine.linearise(engine.settings(scenario), start)[1][0] == approx(matrix, rel=1e-13)
    paths = engine.integrate(engine.settings(scenario), start, 0.0, ends)
    assert paths.state == approx(np.array([expm(matrix * end) @ start for end in ends]), rel=1e-8)


def test_a_long_change_reads_every_state_before_it_writes_any():
    size = LONGEST + 20
    shifted = {f"X{at}": f"X{(at + 1) % size}" + ("*2 + 1" if at % 4 else "") for at in range(size)}
    strategy = {"kind": "change", "times": [0.5], "set": shifted}
    scenario = build([{"from": "X0", "rate": 0}], {f"X{at}": at for at in range(size)}, 1, {}, [strategy])
    expected = [(at + 1) % size * 2 + 1 if at % 4 else (at + 1) % size for at in range(size)]
    assert list(epigui.simulate(scenario).final.values()) == expected
