"""The UMSNH thesis: seasonal models, information-dependent vaccination, and COVID-19 in Mexico."""

import math

import numpy as np
import pytest
from pytest import approx

from epigui import analyze, load, simulate
from epigui.analysis.continuation.diagram import bifurcation_diagram

SATURATED = {"incidence": 2, "delta": 4, "b0": 44, "Lambda": 0.0013, "initial.S": 0.9808, "initial.I": 0.0192}


@pytest.mark.parametrize(
    ("name", "settings", "R0"),
    [("siqrs-seasonal", {}, 1.0234), ("siqrs-seasonal", {"delta": 0}, 1.22239), ("siqrs-seasonal", SATURATED, 1.09996),
     ("sirs-seasonal", {"incidence": 2}, 1.22218), ("sirs-seasonal", {"incidence": 3, "k": 2}, 2.44436),
     ("siqr-seasonal", {}, 400 / 43.02)],
)  # fmt: skip
def test_seasonal_models_have_an_endemic_cycle(name, settings, R0):
    report = analyze(load(name).with_settings(settings))
    assert approx(R0, abs=1e-5) == report.R0
    assert any(not each.disease_free and each.period == 1 for each in report.orbits)


@pytest.mark.parametrize(
    ("incidence", "k", "holds"), [(1, 1, True), (2, 0.048, True), (2, 0.049, False), (3, 9, False), (3, 11, True)]
)
def test_theorem_2_2_6(incidence, k, holds):
    report = analyze(load("siqrs-seasonal").with_settings(SATURATED | {"incidence": incidence, "k": k}))
    assert report.conditions[0].holds == holds


def test_periodic_sis_meets_conditions_3_12():
    report = analyze(load("sis-information"))
    assert report.Rc == approx(1.14691, abs=5e-6)
    assert [each.holds for each in report.conditions] == [True] * 3
    assert [each.sides[0] for each in report.conditions[1:]] == approx([0.59, 0.881442], abs=1e-6)


@pytest.mark.parametrize("response", [1, 2])
def test_theta_is_the_steepest_response(response):
    alarm = np.linspace(0, 1e-3, 200_001)
    x = (5000 * alarm) ** response
    theta = np.gradient(0.24 * x / (1 + x), alarm).max()
    side = analyze(load("sis-information").with_parameters(response=response)).conditions[2].sides[0]
    assert side == approx(2.295 / 4 + theta / 3900, rel=1e-4)


def test_memory_destabilises_between_the_hopf_points():
    points = bifurcation_diagram(load("sir-information"), "a", 0.02, 60).points
    assert [each.type for each in points] == ["hopf", "hopf"]
    assert [each.value for each in points] == approx([0.0391048, 14.26302], rel=1e-6)
    assert not analyze(load("sir-information")).equilibria[1].stable


@pytest.mark.parametrize(
    "name", ["sir-information", "sir-information-strong", "sis-information", "sis-information-strong"]
)
def test_information_is_the_convolution_with_its_kernel(name):
    empty = {f"initial.{word}": 0 for word in load(name).model.auxiliary}
    run = simulate(load(name).with_settings(empty | {"a": 2}).with_end(5), 20_001)
    age = 5 - run.time
    kernel = 2 * np.exp(-2 * age) * (2 * age if name.endswith("strong") else 1)
    assert run.final["M"] == approx(np.trapezoid(run["w*I"] * kernel, run.time), rel=1e-5)


def test_early_phase_of_siqr():
    scenario = load("covid-siqr")
    run = simulate(scenario.with_end(100))
    assert scenario.start[0] == 127_792_286
    assert run["early"] == approx(run["removed"], rel=1e-3)
    assert run.final["I"] / run.final["Q"] == approx(4.4, rel=1e-3)
    assert analyze(scenario).outputs["hidden"] == approx(4.4)


def test_logistic_and_hubbert_curves():
    run = simulate(load("logistic"), 22_001)
    assert run["C"] == approx(run["exact"], rel=1e-7)
    assert run.time[run["daily"].argmax()] == approx(math.log(334408 / 624.7 - 1) / 0.056699, abs=0.01)
    assert run["daily"].max() == approx(0.056699 * 334408 / 4)


def test_each_wave_is_half_done_on_its_peak_day():
    run = simulate(load("logistic-waves"), times=[145, 317])
    assert [run["C1"][0], run["C2"][1]] == approx([687_000 / 2, 1_766_000 / 2])
