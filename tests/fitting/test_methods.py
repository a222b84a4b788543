import datetime

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.optimize import curve_fit
from support import command, sir

from epigui import load, simulate
from epigui.errors import InputError
from epigui.files.tables.choices import Choices
from epigui.files.tables.reading import read_series
from epigui.fitting.matching import matching, starting_R0
from epigui.fitting.methods import METHODS
from epigui.fitting.preparation import Dataset, Preparation
from epigui.fitting.renewal import serial_weights
from epigui.fitting.series import Series


def dataset(values, time=None, **steps):
    time = np.arange(len(values)) if time is None else time
    return Dataset(Series("cases", np.array(time, float), np.array(values, float)), Preparation(**steps))


def logistic(t, r, N0, K):
    return K / (1 + (K / N0 - 1) * np.exp(-r * t))


def test_preparation():
    total = dataset([0, 3, 9, 8, 20, 26], kind="total", form="new")
    assert total.prepared().present().values.tolist() == [3, 6, -1, 12, 6]
    assert "The largest is -1, at 3" in total.prepared().notes[0]
    assert total.changed(mean=3, first=3.0, last=3.0).prepared().values == pytest.approx([17 / 3])
    assert total.changed(population=200_000).prepared().values[1] == 1.5
    pulse = dataset([8, 0, 0, 0], kind="new", form="active", duration=2.5)
    assert pulse.prepared().values == pytest.approx(8 * np.exp(-np.arange(4) / 2.5))
    assert pulse.changed(survival="fixed").prepared().values.tolist() == [8, 8, 4, 0]


def test_a_gap_in_a_total_is_spread_before_a_mean_and_said():
    series = dataset([0, 2, 4, 10, 12, 14], [0, 1, 2, 5, 6, 7], kind="total", form="new", mean=2).prepared()
    assert series.present().values == pytest.approx(2)
    assert "interpolated across gaps: 2" in series.notes[0]


def test_exponential_growth_agrees_with_a_regression():
    values = 5 * np.exp(0.2 * np.arange(12) + np.random.default_rng(0).normal(0, 0.2, 12))
    found = METHODS["exponential"](dataset(values, kind="new"), {"gamma": 0.1, "N": 1000})[0].estimates
    line = stats.linregress(np.arange(12), np.log(values))
    rates = line.slope + np.array([0, -1, 1]) * stats.t.ppf(0.975, 10) * line.stderr
    assert found["growth"] == pytest.approx(rates)
    assert found["R0"] == pytest.approx(1 + rates / 0.1)
    assert found["beta"] == pytest.approx((rates + 0.1) / 1000)


def test_basque_phases_become_a_schedule_for_any_form_of_infection():
    flu, splits = (
        Dataset(read_series("basque-influenza", Choices())),
        [datetime.date(2014, 12, 8), datetime.date(2015, 1, 26)],
    )
    findings = METHODS["exponential"](flu, {"gamma": 1 / 3, "N": 1e5, "ramp": 14}, splits)
    assert [each.estimates["beta"].value for each in findings] == pytest.approx([3.352e-6, 4.37e-6, 2.88e-6], rel=0.04)
    assert findings[0].schedule.times == (63, 77, 112, 126)
    for scenario in (sir(), load("influenza-basque")):
        applied = scenario.with_parameters(beta=matching(scenario, "beta", findings[0].schedule, True))
        assert starting_R0(applied) == pytest.approx(findings[0].estimates["R0"].value)
    with pytest.raises(InputError, match="not proportional"):
        matching(sir(), "gamma", findings[0].schedule, True)


def test_logistic_agrees_with_scipy():
    time = np.arange(120.0)
    values = logistic(time, 0.06, 600, 3e5) + np.random.default_rng(0).normal(0, 2000, 120)
    found = METHODS["logistic"](dataset(values, kind="total"))[0].estimates
    (r, N0, K), covariance = curve_fit(logistic, time, values, (0.06, 600, 3e5), xtol=1e-13, ftol=1e-13)
    assert [found[name].value for name in ("r", "N0", "K")] == pytest.approx([r, N0, K], rel=1e-6)
    assert np.log(found["K"].high / K) == pytest.approx(stats.t.ppf(0.975, 117) * covariance[2, 2] ** 0.5 / K, rel=1e-3)
    assert found["peak_time"].value == pytest.approx(np.log(K / N0 - 1) / r)
    assert found["peak_height"].value == pytest.approx(r * K / 4)


@pytest.mark.parametrize("method", ["logistic", "hubbert"])
def test_each_wave_has_its_own_curve(method):
    time = np.arange(200.0)
    values = logistic(time, 0.3, 1, 1000) + logistic(time - 100, 0.2, 1, 5000)
    waves = METHODS[method](dataset(values), splits=[90.0])
    assert [each.estimates["K"].value for each in waves] == pytest.approx([1000, 5000], rel=1e-3)
    assert waves[1].estimates["peak_time"].value == pytest.approx(100 + np.log(4999) / 0.2, abs=0.01)


def test_siqr_recovers_the_rates_of_the_full_model():
    scenario = load("covid-siqr")
    run, values = simulate(scenario, times=np.arange(61.0)), scenario.values
    options = {"I0": values["initial.I"], "eta": values["eta"], "gamma": values["gamma"]}
    found = METHODS["siqr"](dataset(run["Q + R"]), options)[0].estimates
    assert [found["beta"].value, found["alpha"].value] == pytest.approx([values["beta"], values["alpha"]], rel=1e-3)
    assert found["undetected"].value == pytest.approx(4.4, rel=1e-3) == run["I/Q"][-1]


def test_the_recursion_converges_to_R0_and_Re_of_an_sir_at_first_order():
    errors = []
    for step in (0.2, 0.1):
        run = simulate(sir(end=200, beta=0.2, gamma=0.1), times=np.arange(0, 200, step))
        active = dataset(1e6 * run["I"], run.time, kind="active")
        curves = METHODS["recursion"](active, {"gamma": 0.1, "N": 1e6, "u0": 0.99, "mean": step})[0].curves
        assert curves["Re"].values == pytest.approx(run["S"][:-1] + run["S"][1:], rel=1e-5)
        errors.append(abs(curves["R0"].values / 2 - 1).max())
    assert errors[0] / errors[1] == pytest.approx(2, rel=0.02) and errors[1] < 0.01


def test_serial_weights_against_quadrature():
    density = stats.gamma((3.7 / 2.9) ** 2, loc=1, scale=2.9**2 / 3.7).pdf
    exact = [
        integrate.quad(lambda x, k=k: density(x) * (1 - abs(x - k)), k - 1, k + 1, points=[k])[0] for k in range(8)
    ]
    weights = serial_weights(4.7, 2.9, 100)
    assert weights[:8] == pytest.approx(exact, abs=1e-8)
    assert weights @ np.arange(100) == pytest.approx(4.7)


def test_coris_interval_covers_the_true_R():
    random, weights, hits = np.random.default_rng(0), serial_weights(4.7, 2.9, 70), []
    for _ in range(300):
        cases = [50]
        for day in range(1, 50):
            cases.append(random.poisson((1.8 if day < 30 else 0.8) * weights[day:0:-1] @ cases))
        _, low, high = METHODS["cori"](dataset(cases, kind="new"), {"serial": 4.7, "deviation": 2.9})[0].estimates[
            "R_last"
        ]
        hits.append(low < 0.8 < high)
    assert 0.91 < np.mean(hits) < 0.99


def test_the_verb(capsys):
    window = ["--first", "2014-10-20", "--last", "2015-01-26"]
    reply = command(capsys, "estimate", "exponential", "basque-influenza", "--set", "gamma=1/3", *window)
    assert reply["estimates"]["growth"]["value"] == pytest.approx(0.041915, abs=1e-5)
    reply = command(capsys, "estimate", "cori", "basque-influenza", "--set", "serial=8", "--set", "deviation=2")
    assert reply["curves"]["R"].keys() == {"time", "values", "low", "high"}
    assert reply["estimates"]["below_one_time"]["value"] == "2015-02-02"
