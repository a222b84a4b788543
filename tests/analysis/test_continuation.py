import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, fsolve
from support import build, command, sir

import epigui
from epigui.analysis.continuation import tracing
from epigui.analysis.continuation.choices import moved_to
from epigui.analysis.continuation.diagram import bifurcation_diagram
from epigui.analysis.continuation.orbit_diagram import orbit_diagram
from epigui.cli import main
from epigui.errors import InputError


def model(flows, initial, infected="I", strategies=(), tables=None, **parameters):
    """Flows as "S>I: rate", separated by semicolons."""
    parts = [(*ends.strip().split(">"), rate) for ends, rate in (each.split(":") for each in flows.split(";"))]
    flows = [{key: text for key, text in zip(("from", "to", "rate"), part, strict=True) if text} for part in parts]
    return build(flows, initial, 50, parameters, strategies, infected, **tables or {})


def pulses(**fields):
    return [{"kind": "pulse", "from": "S", "to": "R", "fraction": 0.5, "every": 2, **fields}]


def check(scenario, setting, low, high, *expected, rel=1e-8):
    """The diagram has just these (type, value) points."""
    diagram = bifurcation_diagram(scenario, setting, low, high)
    assert [(each.type, each.value) for each in diagram.points] == [
        (kind, pytest.approx(value, rel=rel)) for kind, value in expected
    ]
    assert diagram.complete and all(each.states.min() > -1e-9 for each in diagram.branches)
    return diagram


@pytest.mark.parametrize(("a", "people"), [(2, 1), (1.001, 1e9)])
def test_a_fold_however_close_to_the_threshold(a, people):
    scenario = model("S>I: b*S*I/N*(1 + a*I/N); I>S: I", {"S": "0.9*N", "I": "0.1*N"}, b=1, a=a, N=people)
    diagram = check(scenario, "b", 100, 0.01, ("fold", 4 * a / (1 + a) ** 2), ("transcritical", 1), rel=1e-10)
    assert diagram.points[0].state[1] == pytest.approx(people * (a - 1) / (2 * a), rel=1e-6)
    assert diagram.points[0].Rc == pytest.approx(diagram.points[0].value)
    endemic = max(diagram.branches, key=lambda each: each.peaks[:, -1].max())
    assert sorted(sign for sign, _ in endemic.stretches()) == [-1, 1]


def test_a_closed_branch_in_a_small_part_of_the_range():
    scenario = model("S>I: (3 + 2/(1 + ((p - 3.3)/0.05)^2))*S*I^2; I>S: I", {"S": 0.5, "I": 0.5}, p=0)
    assert len(check(scenario, "p", 0, 10, ("fold", 3.25), ("fold", 3.35)).branches) == 2


def test_a_neutral_saddle_is_not_a_hopf_point():
    def trace(i):  # of the planar Jacobian along the branch, on which b S I = 1 + m
        return 1.02 - 0.12 - 1.02 * i / (1 - i * (1 + 1 / 0.12))

    flows = ">S: m; S>: m*S; S>I: b*S*I^2; I>R: I; I>: m*I; R>: m*R; R>S: d*R"
    scenario, share = model(flows, {"S": 0.9, "I": 0.1, "R": 0}, m=0.02, b=50, d=0.1), 1 + 1 / 0.12
    i = brentq(trace, 1e-3, 0.107, xtol=1e-15)
    check(scenario, "b", 1, 1000, ("fold", 4 * 1.02 * share), ("hopf", 1.02 / (i * (1 - share * i))))
    # With d = 0.8 the trace vanishes at I = 0.14, on the saddles below the fold at I = 0.225.
    check(scenario.with_parameters(d=0.8), "b", 1, 1000, ("fold", 4 * 1.02 * (1 + 1 / 0.82)))


def test_two_hopf_points_closer_than_a_step():
    flows = ">X: 1; X>: (B + 1)*X; >X: X^2*Y; >Y: B*X; Y>: X^2*Y"  # the Brusselator turns unstable at B = 2
    scenario = model(flows, {"X": 1, "Y": 1}, (), p=0, B="2.000001 - 0.01*(p - 3)^2")
    diagram = check(scenario, "p", -5, 9, ("hopf", 2.99), ("hopf", 3.01))
    assert diagram.points[0].period == pytest.approx(2 * math.pi)


def test_strains_that_invade_each_other():
    flows = ">S: m; S>: m*S; S>I: 3*S*I; S>J: b*S*J; I>J: 2*I*J; I>: I; J>: 2*J"
    scenario = model(flows, {"S": 0.9, "I": 0.05, "J": 0.05}, "IJ", m=0.5, b=3)
    diagram = check(scenario, "b", 0.1, 10, *(("transcritical", value) for value in (2, 4, 14 / 3)))
    assert len(diagram.branches) == 4


def test_few_infected_among_billions_over_twelve_decades():
    flows = ">S: m*N; S>: m*S; S>I: b*S*I; I>: (2 + m)*I"
    scenario = model(flows, {"S": "N - 1", "I": 1}, m=1e-5, N=8e9, b=1e-9)
    assert len(check(scenario, "b", 1e-14, 1e-2, ("transcritical", 2.00001 / 8e9)).branches) == 2


def test_a_conserved_total_that_follows_the_setting():
    scenario = model("S>I: S*I/1000; I>R: I/5; R>S: w*R", {"S": "N - 1", "I": 1, "R": 0}, w=0.01, N=1000)
    for branch in check(scenario, "N", 2, 1e5, ("transcritical", 200)).branches:
        assert branch.states.sum(axis=1) == pytest.approx(branch.values)
    check(scenario, "w", 0, 1)  # singular at one end


def test_branches_that_cross_without_any_infected():
    scenario = model(">N: N*(1 - N/K); N>: N*P/(1 + N); >P: N*P/(1 + N); P>: P/2", {"N": 1, "P": 1}, (), K=2)
    check(scenario, "K", 0.1, 10, ("transcritical", 1), ("hopf", 3), rel=1e-6)


def test_kinks_in_the_rates():
    scenario = model(">S: 0.5; S>: 0.5*S; S>I: b*S*I; I>: I + min(2*I, 0.05)", {"S": 0.9, "I": 0.1}, b=2)
    fold = min(0.5 * (i + 0.05) / (i * (0.45 - i)) for i in np.linspace(0.1, 0.11, 1001))
    check(scenario, "b", 0.5, 6, ("fold", fold), ("transcritical", 3), ("fold", 60 / 17), rel=1e-6)
    campaign = sir(mu=0.05, beta=5, strategies=[{"kind": "campaign", "from": "S", "to": "R", "rate": 0.01}])
    diagram = check(campaign, "strategy1.rate", 0, 0.1, ("transcritical", 0.05 * (1 - 1.05 / 5)))
    assert max(each.values.max() for each in diagram.branches) == 0.1  # S stays empty from 0.05 on


@pytest.mark.parametrize("start", [{}, {"start": 3}])
def test_the_time_between_pulses(start):
    def mean_susceptible(every):
        kept = math.exp(-0.05 * every)
        return 1 - 0.5 * (1 - kept) / (0.05 * every * (1 - 0.5 * kept))

    longest = brentq(lambda every: 5 * mean_susceptible(every) - 1.05, 1, 10, xtol=1e-13)
    scenario = sir(mu=0.05, beta=5, strategies=pulses(**start))
    diagram = check(scenario, "strategy1.every", 0, 12, ("transcritical", longest))
    assert len(diagram.branches) == 2 and "only goes from" in diagram.warnings[0]


def multipliers(rates, jump, guess, period):
    """By SciPy, of the fixed point of a stroboscopic map near the guess, and that point."""

    def stroboscope(state):
        return jump(solve_ivp(rates, (0, period), state, "DOP853", rtol=1e-12, atol=1e-14, max_step=0.02).y[:, -1])

    state = fsolve(lambda state: stroboscope(state) - state, guess, xtol=1e-10, full_output=True)[0]
    columns = [(stroboscope(state + h) - stroboscope(state - h)) / (2 * h.max()) for h in np.diag(1e-5 * abs(state))]
    return np.linalg.eigvals(columns), state


def test_folds_and_doublings_of_a_pulsed_orbit_with_deep_troughs():
    def rates(t, y):
        return [0.02 * (1 - y[0]) - 1800 * y[0] * np.exp(y[1]), 1800 * y[0] - 100.02]

    flows = ">S: 0.02; S>: 0.02*S; S>I: 1800*S*I; I>: 100.02*I"
    scenario = model(flows, {"S": 0.06, "I": 1e-4, "R": 0}, strategies=pulses())
    points = bifurcation_diagram(scenario, "strategy1.every", 1, 5).points
    doubling = "period-doubling"
    assert [each.type for each in points] == ["transcritical", doubling, "fold", doubling, doubling, "fold"]
    assert min(each.state[1] for each in points[1:]) < 1e-10
    for point in points[1:]:
        guess = [point.state[0], math.log(point.state[1])]
        found, state = multipliers(rates, lambda y: y * [0.5, 1], guess, point.value)
        assert state == pytest.approx(guess, rel=1e-4)
        assert abs(found - (1 if point.type == "fold" else -1)).min() < 2e-3


def test_a_torus_point():
    def rates(t, y):
        return [
            1 - (value + 1) * y[0] + y[0] ** 2 * y[1] + 0.5 * np.cos(2 * np.pi * t),
            value * y[0] - y[0] ** 2 * y[1],
        ]

    flows = ">X: 1 + 0.5*cos(2*pi*t); X>: (B + 1)*X; >X: X^2*Y; >Y: B*X; Y>: X^2*Y"
    (point,) = bifurcation_diagram(model(flows, {"X": 1, "Y": 1}, (), tables={"period": 1}, B=1), "B", 1, 3).points
    value = point.value
    found, _ = multipliers(rates, lambda y: y, point.state, 1)
    assert point.type == "torus" and abs(found) == pytest.approx([1, 1], abs=1e-7)
    assert point.period == pytest.approx(2 * math.pi / abs(np.angle(found[0])), rel=1e-6)


def test_the_threshold_of_a_seasonal_orbit():
    flows = "S>I: b*(1 + 0.5*cos(2*pi*t))*S*I; I>S: 2*I"
    check(model(flows, {"S": 0.9, "I": 0.1}, tables={"period": 1}, b=1), "b", 0.1, 30, ("transcritical", 2))


def test_a_population_that_grows_without_bound_at_one_end():
    flows = ">S: 1; S>: m*S; S>I: (1 + 0.3*cos(2*pi*t))*S*I; I>: (2 + m)*I"
    scenario = model(flows, {"S": 1, "I": 0.1}, tables={"period": 1}, m=0.3)
    diagram = check(scenario, "m", 0, 1, ("transcritical", math.sqrt(2) - 1))
    assert max(each.states.max() for each in diagram.branches) < 1e5


def test_a_disease_that_wipes_out_its_host():
    flows = ">S: S + I; S>: (0.5 + (S + I)/200)*S; S>I: b*S*I/(S + I); I>: (1.5 + (S + I)/200)*I"
    diagram = check(model(flows, {"S": 90, "I": 1}, b=3), "b", 0.1, 10, ("transcritical", 2))
    (endemic,) = (each for each in diagram.branches if each.peaks[:, -1].any())
    assert endemic.values.max() == pytest.approx(3, abs=1e-3)


def test_a_continuum_at_one_value_has_no_folds():
    flows = ">S: b*(S + I); S>: (0.1 + (b - 0.1)*(S + I)/1000)*S; S>I: S*I/250; I>: (1.4 + (b - 0.1)*(S + I)/1000)*I"
    points = bifurcation_diagram(model(flows, {"S": 300, "I": 1}, b=0.5), "b", 0.05, 1).points
    assert {(each.type, round(each.value, 6)) for each in points} == {("transcritical", 0.1)}


def test_a_lost_branch_is_reported(monkeypatch):
    monkeypatch.setattr(tracing, "_MOST_STEPS", 12)
    diagram = bifurcation_diagram(sir(mu=0.5), "beta", 1, 3)
    assert not diagram.complete and "was lost" in diagram.warnings[0]


def test_a_continuum_has_no_branches():
    diagram = bifurcation_diagram(sir(), "beta", 0.1, 3)
    assert not diagram.branches and not diagram.points and "continuum" in diagram.warnings[0]


@pytest.mark.parametrize(
    ("name", "setting", "ends", "words"),
    [
        ("seir", "beta", (1, 1), "two different"),
        ("seir", "beta", (1, math.inf), "two different"),
        ("seir", "bta", (0, 1), '"beta"'),
        ("seir", "p", (2, 3), "outside 0..1"),
        ("sir-lockdown", "gamma", (0.1, 1), "course of the epidemic"),
    ],
)
def test_refusals(name, setting, ends, words):
    with pytest.raises(InputError, match=words):
        bifurcation_diagram(epigui.load(name), setting, *ends)


@pytest.mark.parametrize("start", [{}, {"start": 0}, {"start": 0.7}])
def test_a_run_from_a_point_of_a_branch_stays_on_its_orbit(start):
    scenario = sir(mu=0.05, beta=9, strategies=pulses(**start))
    branch = max(bifurcation_diagram(scenario, "beta", 8, 10).branches, key=lambda each: each.peaks[0, -1])
    run = epigui.simulate(moved_to(scenario, "beta", branch.values[5], branch.states[5]).with_end(20))
    assert list(run.final.values()) == pytest.approx(branch.states[5], rel=1e-6)
    assert run.infected_peak.value == pytest.approx(branch.peaks[5, -1], rel=1e-6)


def test_lyapunov_exponents_of_the_logistic_map():
    change = {"kind": "change", "every": 2, "set": {"X": "r*X*(1 - X)"}}
    scenario = model("X>: 0*X", {"X": 0.3}, (), [change], r=3)
    found = orbit_diagram(scenario, "r", 2.5, 4, count=16, recorded=600)
    assert found.cycles[[0, 7, 10, 15]].tolist() == [1, 2, 4, 0]
    assert found.samples[0, -1, 0] == pytest.approx(0.6)
    assert 2 * found.exponents[[0, 7]] == pytest.approx([math.log(0.5), math.log(4 + 6.4 - 3.2**2) / 2])
    assert 2 * found.exponents[15] == pytest.approx(math.log(2), abs=1e-3)


def test_the_exponent_is_that_of_the_leading_multiplier_without_conserved_totals():
    flows = "S>I: b*(1 + 0.3*cos(2*pi*t))*S*I; I>R: 2*I; R>S: R"
    scenario = model(flows, {"S": 900, "I": 100, "R": 0}, tables={"period": 1}, b=0.005)
    found = orbit_diagram(scenario, "b", 0.0015, 0.005, count=2)
    assert found.exponents[0] == pytest.approx(-0.5, rel=1e-5)
    assert found.exponents[1] == pytest.approx(math.log(abs(epigui.analyze(scenario).orbits[1].multipliers[1])), 1e-3)


def test_a_run_that_fails_leaves_the_rest():
    scenario = model(">X: k*X^2 + 1 + cos(2*pi*t); X>: X", {"X": 1}, (), tables={"period": 1}, k=0)
    found = orbit_diagram(replace(scenario, end=1), "k", 0, 1, count=2, transient=40, recorded=16)
    assert found.exponents[0] == pytest.approx(-1, rel=1e-5) and np.isnan(found.exponents[1])
    assert found.warnings[0].endswith(": 1.")


def test_the_verbs(capsys):
    reply = command(capsys, "continue", "quarantine-vaccine", "--vary", "beta", "--between", 0.5, 2.5)
    expected = [("fold", pytest.approx(1.2311403696)), ("transcritical", pytest.approx(1.6262206083))]
    assert [(each["type"], each["value"]) for each in reply["points"]] == expected
    assert reply["complete"] and set(reply["branches"][0]["stable"]) == {True, False, None}
    assert main(["continue", "sir-information", "--vary", "a", "--between", "0.02", "60"]) == 0
    assert "Hopf  14.263024" in capsys.readouterr().out

    measles = ["orbit-diagram", "measles-seasonal", "--vary", "b1", "--between", "0.02", "0.28", "--count", "3"]
    reply = command(capsys, *measles)
    assert reply["cycle"] == [1, 2, None] and reply["lyapunov"][1] < 0 < 0.1 < reply["lyapunov"][2]
    assert main(measles) == 0 and "chaotic" in capsys.readouterr().out
    assert main([*measles, "--keep", "99999999"]) == 2
    assert main(["orbit-diagram", "sir-births", "--vary", "beta", "--between", "0", "1"]) == 2
