import datetime
from dataclasses import replace

import numpy as np
import pytest
from benchmarks import fit_case, fit_coverage
from scipy import optimize, stats
from support import build, command, sir

from epigui import load, simulate
from epigui.cli import main
from epigui.errors import Cancelled, InputError
from epigui.files.fit_setup import read_setup, stored_parts
from epigui.files.scenario_file import scenario_to_text
from epigui.files.session import Session
from epigui.files.session_file import write_session
from epigui.fitting.fit import Fit, Problem
from epigui.fitting.observation import Observation
from epigui.fitting.series import Series
from epigui.solver.jobs import Cancel

SCHOOL, BEDS = fit_case.SCENARIO, fit_case.PROBLEM.observations[0]
TIME = np.arange(1.0, 21.0)


def exact(scenario, observe, time=TIME, factor=1.0, **options):
    run = simulate(scenario, times=[0, *time])
    values = np.diff(run.cumulative(observe)) if observe in scenario.model.flow_names else run[observe][1:]
    return Observation(Series(observe, np.array(time, float), factor * values), observe, **options)


def values(fit):
    return [each.value for each in fit.estimates.values()]


def test_the_boarding_school_agrees_with_scipy():
    assert fit_case.ours() == pytest.approx(fit_case.peer(), rel=1e-5)
    fit = Fit(SCHOOL, fit_case.PROBLEM)
    assert values(fit) == pytest.approx([1.687379407, 0.4769161261], rel=1e-5)
    assert fit.R0.value == pytest.approx(1.687379407 / 0.4769161261, rel=1e-5)
    assert fit.solution.aic == pytest.approx(4 - 2 * stats.poisson.logpmf(fit_case.IN_BED, fit.fitted(0)).sum())
    assert "more than Poisson" in fit.warnings[0]


@pytest.mark.parametrize(("beta", "gamma"), [(0.05, 3), (30, 8), (20, 0.02), (0, 0)])
def test_rough_guesses_do(beta, gamma):
    fit = Fit(SCHOOL.with_parameters(beta=beta, gamma=gamma), fit_case.PROBLEM)
    assert values(fit) == pytest.approx([1.687379, 0.476916], rel=1e-4)


def test_negative_binomial_and_its_profile_agree_with_scipy():
    def cost(beta, gamma, k):
        mean = simulate(SCHOOL.with_parameters(beta=beta, gamma=gamma), times=fit_case.DAYS)["I"]
        return -2 * stats.nbinom.logpmf(fit_case.IN_BED, k, k / (k + mean)).sum()

    def least(function, start):
        return optimize.minimize(function, start, method="Nelder-Mead", options={"xatol": 1e-5, "fatol": 1e-8})

    fit = Fit(SCHOOL, Problem((replace(BEDS, noise="negative-binomial"),), ("beta", "gamma")))
    best = least(lambda x: cost(*x), [1.7, 0.5, 10])
    assert [*values(fit), fit.noise(0)["dispersion"]] == pytest.approx(best.x, rel=1e-3)
    assert fit.solution.aic == pytest.approx(best.fun + 6)
    fit.profile()
    for end in fit.estimates["gamma"][1:]:
        rise = least(lambda x, end=end: cost(x[0], end, x[1]), [1.7, 10]).fun - best.fun
        assert rise == pytest.approx(fit.profiles["gamma"].threshold, rel=0.03)


@pytest.mark.parametrize("noise", ["normal", "poisson", "negative-binomial"])
def test_intervals_cover_about_95_in_100(noise):
    shares = fit_coverage.coverage(noise, 40)
    assert min(shares.values()) >= 0.825  # 3.6 standard errors under 0.95
    assert 0.88 < np.mean(list(shares.values())) < 0.995


def test_incidence_is_integrated_over_uneven_intervals_and_a_missing_report_keeps_its_own():
    observation = exact(sir(), "cases", [1, 2, 4, 5, 8, 9, 13])
    observation.series.values[2] = np.nan
    fit = Fit(sir(beta=1, gamma=3), Problem((observation,), ("beta", "gamma")))
    assert values(fit) == pytest.approx([2, 1], rel=1e-6)
    assert "unevenly spaced" in fit.notes[0]


def test_several_series_a_start_and_a_reporting_fraction():
    observations = (exact(sir(), "cases", factor=0.3, reporting=None), exact(sir(), "I + R"))
    fit = Fit(sir(beta=5).with_settings({"initial.I": 0.1}), Problem(observations, ("beta", "initial.I")))
    assert dict(zip(fit.estimates, values(fit), strict=True)) == pytest.approx(
        {"beta": 2, "initial.I": 0.01, "reporting1": 0.3}, rel=1e-5
    )


def test_dates_meet_a_model_in_weeks_and_people_meet_proportions():
    scenario = sir()
    scenario = replace(scenario, model=replace(scenario.model, time_unit="week"), population=5000)
    observation = exact(scenario, "I", np.arange(10.0), 5000)
    dated = replace(observation, series=replace(observation.series, time=18_000 + 7 * np.arange(10.0), dated=True))
    assert values(Fit(scenario.with_parameters(beta=1), Problem((dated,), ("beta",)))) == pytest.approx([2], rel=1e-6)


def test_a_first_interval_before_time_zero_is_left_out_unless_the_origin_moves():
    observation = exact(sir(), "cases")
    dated = (replace(observation, series=replace(observation.series, dated=True)),)
    fit = Fit(sir(), Problem(dated, ("beta",)))
    assert len(fit.fitted(0)) == 19 and "left out" in " ".join(fit.notes)
    assert values(Fit(sir(beta=1), Problem(dated, ("beta",), origin=datetime.date(1970, 1, 1)))) == pytest.approx([2])


def test_the_phases_of_a_schedule():
    truth = load("influenza-basque")
    guess = truth.with_parameters(beta=replace(truth.parameters["beta"], values=(3e-6, 5e-6, 5e-6, 2e-6)))
    fit = Fit(guess, Problem((exact(truth, "I", np.arange(7.0, 200, 7)),), ("beta",)))
    assert fit.settings["beta"].values == pytest.approx(truth.parameters["beta"].values, rel=1e-5)
    assert fit.R0.value == pytest.approx(0.3352 / (1 / 3 + 3.42e-5), rel=1e-4)


def test_a_pulse_fraction_stays_a_fraction():
    def pulsed(p):
        return sir(strategies=[{"kind": "pulse", "from": "S", "to": "R", "fraction": "p", "every": 2.5}], p=p)

    assert values(Fit(pulsed(0.1), Problem((exact(pulsed(1.0), "I"),), ("p",)))) == pytest.approx([1], rel=1e-6)


def test_bounds_hold_and_are_mentioned():
    fit = Fit(SCHOOL, replace(fit_case.PROBLEM, bounds={"beta": (0.0, 1.6)}))
    assert fit.estimates["beta"].value == fit.estimates["beta"].high == pytest.approx(1.6)
    assert "beta is at its bound" in fit.warnings[0]


def test_what_cannot_be_told_apart_is_said_while_R0_is_still_found():
    flows = [
        {"from": "S", "to": "I", "rate": "a*b*S*I/763", "kind": "infection"},
        {"from": "I", "to": "R", "rate": "g*I"},
    ]
    scenario = build(flows, {"S": 762, "I": 1}, 14, {"a": 1, "b": 1, "g": 0.2, "unused": 1}, infected=["I"])
    fit = Fit(scenario, Problem((BEDS,), ("a", "b", "g", "unused")))
    assert "do not determine a, b, unused" in fit.warnings[0]
    assert pytest.approx(Fit(SCHOOL, fit_case.PROBLEM).R0, rel=1e-4) == fit.R0
    fit.profile()
    assert fit.estimates["a"][1:] == (0, np.inf)


def test_each_wave_starts_anew():
    growth = build([{"to": "C", "rate": "r*C"}], {"C": 1}, parameters={"r": 0.1})
    series = Series("", TIME, np.where(TIME < 11, np.exp(0.3 * TIME), 5 * np.exp(0.2 * (TIME - 10))))
    problems = Problem((Observation(series, "C"),), ("r", "initial.C")).waves([11.0])
    assert [values(Fit(growth, each)) for each in problems] == [pytest.approx([0.3, 1]), pytest.approx([0.2, 5])]


def test_cancel():
    cancel = Cancel()
    with cancel.watching(), pytest.raises(Cancelled):
        Fit(SCHOOL, fit_case.PROBLEM, progress=lambda share: cancel.request())


@pytest.fixture
def school(tmp_path):
    (tmp_path / "beds.csv").write_text("day;n\n" + "".join(f"{d:g};{n:g}\n" for d, n in enumerate(fit_case.IN_BED, 1)))

    def write(**changes):
        table = {"data": "beds.csv", "observe": "I", "noise": "poisson", "free": ["beta", "gamma"], **changes}
        (tmp_path / "school.toml").write_text(scenario_to_text(replace(SCHOOL, sections={"fit": table})))
        return tmp_path / "school.toml"

    return write


def test_the_verb_on_a_scenario_and_on_a_session_without_the_file(capsys, school, tmp_path):
    reply = command(capsys, "fit", path := school(bounds={"beta": [0, float("inf")]}))
    assert reply["estimates"]["beta"] == pytest.approx({"value": 1.6874, "low": 1.657, "high": 1.719}, abs=1e-3)
    write_session(saved := tmp_path / "school.epigui", Session(load(path), stored_parts(load(path))))
    (tmp_path / "beds.csv").unlink()
    assert command(capsys, "fit", saved) == reply


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"free": ["gama"]}, 'Did you mean "gamma"'),
        ({"free": []}, "between 1 and 30"),
        ({"observe": "J"}, 'unknown name "J"'),
        ({"noise": "gauss"}, "negative-binomial"),
        ({"data": "none.csv"}, "none.csv"),
        ({"last": 2}, "too few"),
        ({"first": datetime.date(2020, 1, 1)}, "no dates"),
        ({"bounds": {"beta": [2, 1]}}, "lower bound"),
        ({"bounds": {"N": [1, 2]}}, "not estimated"),
        ({"obsevre": "I"}, "unknown key"),
    ],
)
def test_a_wrong_table_is_refused(capsys, school, changes, words):
    assert main(["fit", str(school(**changes))]) == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize("time", [[2, 1], [1], [[1, 2]], ["a", "b"], [1, float("nan")], [1, 1e30]])
def test_a_damaged_stored_series_is_refused(time):
    with pytest.raises(InputError):
        read_setup({"series": [{"stored": {"name": "", "time": time, "values": [1, 2], "dated": True}}]})


def test_the_deeper_of_two_hollows_in_a_narrow_valley_is_found():
    flows = [
        {"from": "S", "to": "E", "rate": "beta*S*I/1e5"},
        {"from": "E", "to": "I", "rate": "0.3*E"},
        {"from": "I", "rate": "gamma*I"},
    ]
    seir = build(flows, {"S": 1e5 - 8, "I": 8}, 140, {"beta": 1, "rho": 1, "gamma": 0.5}, infected="EI")
    reports = np.array([45, 14, 226, 117, 727, 1744, 3887, 5215, 4017, 2295, 1149, 451,
                        240, 241, 55, 31, -25, -169, 81, -186], float)  # fmt: skip
    problem = Problem((Observation(Series("ill", 7 * TIME, reports), "rho*I"),), ("beta", "rho", "gamma"))
    near, far = Fit(seir, problem, starts=[1, 1, 0.5]), Fit(seir, problem, starts=[0.6, 0.3, 0.2])
    assert far.solution.cost < near.solution.cost - 3
    assert values(Fit(seir, problem)) == pytest.approx(values(far), rel=1e-3)
