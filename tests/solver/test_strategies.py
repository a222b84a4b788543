import math

import numpy as np
import pytest
from pytest import approx
from support import build, sir

import epigui

BIRTHS = [{"to": "S", "rate": 2, "kind": "birth", "name": "born"}]


def run_with(*strategies, flows=(), end=10, points=101, **parameters):
    return epigui.simulate(build(list(flows), {"S": 1, "V": 0, "W": 0}, end, parameters, strategies), points)


def pulse(**fields):
    return {"kind": "pulse", "from": "S", "to": "V", "fraction": 0.5, **fields}


def campaign(rate, **fields):
    return {"kind": "campaign", "from": "S", "to": "V", "rate": rate, **fields}


@pytest.mark.parametrize(
    ("fields", "end", "times"),
    [
        ({"every": 4}, 10, [4, 8]),
        ({"every": 4, "start": 0}, 8, [0, 4, 8]),
        ({"every": 0.1}, 0.3, [0.1, 0.2, 0.3]),
        ({"every": 2, "start": 1, "stop": 5}, 10, [1, 3, 5]),
        ({"times": [0, 2.5, 7, 11]}, 10, [0, 2.5, 7]),
        ({"times": [1, 2, 3, 4], "start": 2, "stop": 3}, 10, [2, 3]),
        ({"when": "t >= 4"}, 10, [4]),
        ({"every": 4, "enabled": False}, 10, []),
    ],
)
def test_pulse_times(fields, end, times):
    run = run_with(pulse(**fields), end=end)
    assert run.jumps.time.tolist() == approx(times)
    assert run.final["S"] == run["S"][-1] == 0.5 ** len(times)
    assert run["S"] == approx(0.5 ** np.searchsorted(times, run.time + 1e-9))


def test_efficacy_wastes_doses():
    run = run_with(pulse(every=10, efficacy=0.8))
    assert (run.final["V"], run.doses, run.coverage[0]) == approx((0.4, 0.5, 0.5))


def test_simultaneous_pulses_go_in_order():
    run = run_with(pulse(every=10), pulse(every=5, start=10, **{"from": "V", "to": "W"}))
    assert list(run.final.values()) == [0.5, 0.25, 0.25]


def test_a_curve_has_both_sides_of_a_jump():
    time, values = run_with(pulse(every=5), points=3).curve("S")
    assert list(zip(time, values, strict=True)) == [
        (0, 1),
        (5, 1),
        (5, 0.5),
        (5, 0.5),
        (10, 0.5),
        (10, 0.25),
        (10, 0.25),
    ]


def test_a_million_pulses():
    run = run_with(pulse(every=1e-5, fraction=1e-6))
    assert run.jumps.count == 1_000_000
    assert run.final["S"] == approx((1 - 1e-6) ** 1_000_000, rel=1e-8)


def test_newborns_within_a_window():
    newborn = {"kind": "newborn", "to": "V", "fraction": 0.5, "efficacy": 0.9, "start": 2, "stop": 5}
    run = run_with(newborn, flows=BIRTHS)
    assert (run.final["V"], run.doses, run.coverage[0], run.totals["born"]) == approx((2.7, 3, 0.5, 20))


def test_a_mass_campaign_takes_only_the_inflow_once_empty_and_lets_go_when_it_stops():
    run = run_with(campaign(3, stop=6), flows=BIRTHS)
    assert run["S"] == approx(np.maximum(1 - run.time, 0) + 2 * np.maximum(run.time - 6, 0), abs=1e-12)
    assert run.doses == approx(3 + 2 * 5)
    assert run.steps < 40
    assert not run.warnings


def test_a_compartment_refills_when_the_demand_falls():
    run = run_with(campaign("8 - t"), flows=BIRTHS, end=8)
    assert run.final["S"] == approx(2)
    assert run["S"].min() == 0


def test_campaigns_share_an_empty_compartment_and_feed_one_another():
    shared = run_with(campaign(3), campaign(9, to="W"), flows=BIRTHS)
    assert list(shared.final.values()) == approx([0, 21 / 4, 63 / 4])
    chained = run_with(campaign(9, to="W", **{"from": "V"}), campaign(3), flows=BIRTHS)
    assert list(chained.final.values()) == approx([0, 0, 21])


def test_a_per_head_campaign_is_exponential():
    assert run_with(campaign("z*S"), z=0.3).final["S"] == approx(math.exp(-3))


def test_the_textbook_campaign_goes_negative_with_a_warning():
    run = run_with(campaign(1, allow_negative=True))
    assert run.final["S"] == approx(-9)
    assert "S goes negative, down to -9 at t = 10" in run.warnings[-1]


def test_a_pulse_triggered_by_a_level_repeats_unless_told_once():
    assert run_with(pulse(when="S > 4"), flows=BIRTHS, end=4).jumps.time == approx([1.5, 2.5, 3.5])
    assert run_with(pulse(when="S > 4", once=True), flows=BIRTHS, end=4).jumps.time == approx([1.5])


def test_a_trigger_that_holds_from_the_outset():
    assert run_with(pulse(when="S > 0.1")).jumps.time.tolist() == [0]
    assert run_with(pulse(when="S > 0.1", at_start=False)).jumps.count == 0


def test_a_level_that_is_only_grazed_still_triggers():
    peak = epigui.simulate(sir()).peak["I"]
    for margin, count in ((1e-6, 1), (-1e-6, 0)):
        trigger = {"kind": "change", "when": f"I > {peak.value * (1 - margin)}", "set": {"beta": 0}}
        assert epigui.simulate(sir(strategies=[trigger])).jumps.count == count


def test_a_lockdown_with_two_levels_changes_a_parameter_and_those_defined_from_it():
    on, off = ({"kind": "change", "when": when, "set": {"r": r}} for when, r in (("S > 3", -1), ("S < 2", 1)))
    run = run_with(on, off, flows=[{"to": "S", "rate": "twice"}], end=2.25, points=4, r=1, twice="2*r")
    assert run.jumps.time == approx([0, 1, 1.5, 2])
    assert run["twice"].tolist() == [2, 2, 2, -2]
    assert run.final["S"] == approx(2.5)


@pytest.mark.parametrize(("interpolate", "area"), [("step", 2 + 2 + 18), ("linear", 2 + 4 + 18)])
def test_schedules_are_constant_outside_their_ends(interpolate, area):
    run = run_with(flows=[{"to": "V", "rate": "r"}], r={"times": [2, 4], "values": [1, 3], "interpolate": interpolate})
    assert run.final["V"] == approx(area)
    assert run["r"][[0, 40, -1]].tolist() == [1, 3, 3]


def test_a_campaign_may_empty_an_infected_compartment():
    treatment = {"kind": "campaign", "from": "I", "to": "R", "rate": 0.05, "stop": 5}
    run = epigui.simulate(sir(strategies=[treatment], mu=0.05))
    assert not run["I"][run.time > 0.3].any()
    assert run["S + R"][-1] == approx(1)
