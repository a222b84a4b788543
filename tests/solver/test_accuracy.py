import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.special import lambertw
from scipy.stats import poisson
from support import build, sir

import epigui
from epigui.solver.engine import engine_for
from epigui.solver.kernel.work import STIFF_STEPS
from epigui.solver.simulate import RUN_TOLERANCE


def close(value, rel=1e-7):
    return approx(value, rel=rel, abs=0)


def test_closed_sir_matches_its_final_size_and_peak():
    run = epigui.simulate(sir(end=80))
    assert run.final["S"] == close(-lambertw(-2 * 0.99 * math.exp(-2)).real / 2)
    assert run.peak["I"].value == close(1 - 0.5 * (1 + math.log(2 * 0.99)))
    assert epigui.simulate(sir(), times=[run.peak["I"].time])["S"][0] == close(0.5, 1e-6)
    assert run.totals["cases"] == close(0.99 - run.final["S"])
    assert run["S + I + R"] == approx(1, abs=1e-13)


def test_results_do_not_depend_on_the_output_grid():
    scenario = epigui.load("seir")
    coarse, fine = epigui.simulate(scenario, 2), epigui.simulate(scenario, 10007)
    assert (coarse.final, coarse.peak, coarse.doses) == (fine.final, fine.peak, fine.doses)


def test_pulsed_seir_agrees_with_scipy_at_every_output_time():
    def rates(t, y):
        s, e, i, r = y
        return [
            0.0045 - 0.57 * s * i - 0.005 * s,
            0.57 * s * i - 0.135 * e,
            0.13 * e - 0.082 * i,
            0.067 * i - 0.005 * r,
        ]

    run = epigui.simulate(epigui.load("seir").with_end(300), 301)
    state = np.array([1 - 1 / 4e7, 0, 1 / 4e7, 0])
    for start in range(0, 300, 30):
        piece = solve_ivp(rates, (0, 30), state, "DOP853", np.arange(31), rtol=1e-12, atol=1e-30).y
        assert run.table[:4, start : start + 30] == close(piece[:, :30])
        state = piece[:, 30] + 0.6 * piece[0, 30] * np.array([-1, 0, 0, 1])
    assert list(run.final.values()) == close(state)


def test_the_error_follows_the_tolerance():
    scenario = build([{"to": "C", "rate": "C*(1 - C)"}], {"C": 1e-3}, 9)
    engine, exact = engine_for(scenario), 1 / (1 + 999 * math.exp(-9))
    for tolerance in (1e-5, 1e-8, 1e-11):
        paths = engine.integrate(engine.settings(scenario), scenario.start, 0, 9, tolerance=tolerance)
        assert paths.state[0, 0] == close(exact, 10 * tolerance)


@pytest.mark.parametrize("depth", [50, 600, 5000])
def test_the_infected_come_back_from_any_depth(depth):
    growth = {"times": [0, depth], "values": [0, 2]}
    flows = [{"to": "I", "rate": "b*I"}, {"from": "I", "rate": "I"}]
    run = epigui.simulate(build(flows, {"I": 1}, 2 * depth, {"b": growth}, infected=["I"]), 201)
    assert run.final["I"] == close(1, 1e-5)
    assert run["I"] == approx(np.exp(abs(run.time - depth) - depth), rel=1e-5, abs=1e-300)


def test_imported_cases_are_not_magnified_after_a_deep_trough():
    flows = [{"to": "I", "rate": "if(t > 900, 1, 0)"}, {"from": "I", "rate": "I"}]
    assert epigui.simulate(build(flows, {"I": 1}, 901, infected=["I"])).final["I"] == close(1 - math.exp(-1))


def test_a_strain_stays_accurate_far_below_another():
    flows = [{"from": "A", "rate": "0.01*A"}, {"from": "B", "rate": "3*B"}]
    run = epigui.simulate(build(flows, {"A": 1, "B": 1}, 100, infected=["A", "B"]))
    assert run["B"] == close(np.exp(-3 * run.time), 1e-6)


def test_a_chain_of_two_hundred_stages():
    stages = [f"I{k}" for k in range(200)]
    flows = [{"from": a, "to": b, "rate": a} for a, b in pairwise(stages)]
    run = epigui.simulate(build(flows, {"I0": 1}, 120, infected=stages))
    assert [run.final[word] for word in stages[:-1]] == close(poisson.pmf(range(199), 120), 1e-6)


def test_robertson_switches_to_the_stiff_method():
    flows = [
        {"from": "A", "to": "B", "rate": "0.04*A"},
        {"from": "B", "to": "A", "rate": "1e4*B*C"},
        {"from": "B", "to": "C", "rate": "3e7*B^2", "name": "made"},
    ]

    def rates(t, y):
        first, second = 0.04 * y[0] - 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
        return [-first, first - second, second]

    run = epigui.simulate(build(flows, {"A": 1}, 1e5), 101)
    exact = solve_ivp(rates, (0, 1e5), [1, 0, 0], "Radau", run.time, rtol=1e-11, atol=1e-20).y
    assert run.table[:3] == close(exact, 1e-6)
    assert run.totals["made"] == close(run.final["C"])
    assert 0 < run.stiff_steps < run.steps + run.stiff_steps < 3000


@pytest.mark.parametrize("sigma", [1e4, 1e7, 1e10])
def test_a_very_short_latency_with_pulses_is_cheap_and_tends_to_sir(sigma):
    seir = epigui.load("seir").with_parameters(sigma=sigma, p=0.9)
    flows = [
        {"to": "S", "rate": "0.0045 - 0.005*S"},
        {"from": "S", "to": "I", "rate": "0.57*S*I"},
        {"from": "I", "rate": "0.082*I"},
    ]
    pulse = {"kind": "pulse", "from": "S", "to": "R", "fraction": 0.9, "every": 30}
    limit = epigui.simulate(build(flows, {"S": 1 - 1 / 4e7, "I": 1 / 4e7, "R": 0}, 1400, None, [pulse], ["I"]))
    run = epigui.simulate(seir)
    assert limit.final["I"] < 1e-20  # far below any absolute tolerance
    assert run["I"] == close(limit["I"], 1e-5 + 20 / sigma)
    assert run.steps + run.stiff_steps < 20_000


def test_a_brief_event_in_a_formula_is_not_stepped_over():
    box = build([{"to": "X", "rate": "if(700 < t < 700.001, 1000, 0)"}], {"X": 0}, 1000)
    bump = build([{"to": "X", "rate": "exp(-(t - 700)^2)"}], {"X": 1}, 1000)
    terms = build([{"to": "X", "rate": "mod(t, 1) < 0.25"}], {"X": 0}, 40)
    assert epigui.simulate(box).final["X"] == close(1)
    assert epigui.simulate(bump).final["X"] == close(1 + math.sqrt(math.pi))
    assert epigui.simulate(terms).final["X"] == close(10)


TANGENT_CASES = {
    "feedback pulse": [{"kind": "pulse", "from": "S", "to": "R", "fraction": "0.1 + 0.3*S", "every": 2}],
    "triggered pulse": [{"kind": "pulse", "from": "S", "to": "R", "fraction": "0.1 + t/50", "when": "I > 0.1"}],
    "triggered change": [{"kind": "change", "when": "I > 0.1", "set": {"beta": 1.5}}],
    "emptying campaign": [{"kind": "campaign", "from": "S", "to": "R", "rate": 0.3, "stop": 5}],
}


@pytest.mark.parametrize("case", [*TANGENT_CASES, "stiff"])
def test_tangents_match_finite_differences_through_every_kind_of_event(case):
    scenario = sir(7, TANGENT_CASES.get(case, ()), mu=0.05)
    if case == "stiff":
        scenario = epigui.load("seir").with_parameters(sigma=1e5, T=3).with_settings({"initial.I": 0.1})
    engine, start = engine_for(scenario), np.array(scenario.start) + 0.01
    settings, identity = engine.settings(scenario), np.eye(engine.n)
    paths = engine.integrate(settings, start, 0, 7, tangent=identity)
    up, down = (engine.integrate(settings, start + h * identity, 0, 7, tolerance=1e-13).state for h in (1e-6, -1e-6))
    assert paths.ok.all()
    assert paths.tangent[0] == approx((up - down).T / 2e-6, abs=2e-6)


def test_a_batch_matches_single_runs_and_isolates_bad_rows():
    scenario = epigui.load("seir")
    engine = engine_for(scenario)
    cases = engine.cases(scenario, {"p": [0.3, 1.5, 0.7], "T": [20, 30, 45]})
    paths = engine.integrate(cases.settings, cases.start, 0, scenario.end, tolerance=RUN_TOLERANCE)
    assert cases.valid.tolist() == paths.ok.tolist() == [True, False, True]
    assert paths.state[2].tolist() == list(epigui.simulate(scenario.with_parameters(p=0.7, T=45)).final.values())


def test_the_jacobian_is_exact():
    scenario = sir()
    engine = engine_for(scenario)
    rates, jacobian = engine.linearise(engine.settings(scenario), [0.5, 0.25, 0.25])
    assert rates[0].tolist() == [-0.25, 0, 0.25]
    assert jacobian[0].tolist() == [[-0.5, -1, 0], [0.5, 0, 0], [0, 1, 0]]


def test_a_switch_is_crossed_wherever_the_steps_happen_to_end():
    scenario = build([{"to": "X", "rate": "mod(t, 1) < 0.25"}], {"X": 0})
    engine, ends = engine_for(scenario), np.arange(1.0, 400)
    paths = engine.integrate(engine.settings(scenario), scenario.start, 0, ends, step_limit=10_000)
    assert paths.ok.all()
    assert paths.state[:, 0] == close(ends / 4)


@pytest.mark.parametrize("k", [2, 1e6])
def test_tangents_through_functions_whose_values_they_take_from_the_rates(k):
    flows = [{"from": "X", "rate": "k*(sinh(X) - (2 + cos(t))*Y^1.5)"}, {"from": "Y", "rate": "exp(-X)*log1p(Y)"}]
    scenario = build(flows, {"X": 1, "Y": 2}, 5, {"k": k})
    engine, start = engine_for(scenario), np.array(scenario.start)
    settings, identity = engine.settings(scenario), np.eye(2)
    exact = [[-k * math.cosh(1), 4.5 * k * math.sqrt(2)], [math.log(3) / math.e, -1 / 3 / math.e]]
    assert engine.linearise(settings, start)[1][0] == approx(np.array(exact), rel=1e-14)
    paths = engine.integrate(settings, start, 0, 5, tangent=identity)
    up, down = (engine.integrate(settings, start + h * identity, 0, 5, tolerance=1e-13).state for h in (1e-4, -1e-4))
    assert paths.tangent[0] == approx((up - down).T / 2e-4, abs=1e-6)
    assert (paths.reports[0, STIFF_STEPS] > 0) == (k > 2)
