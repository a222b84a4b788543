"""An export is valid SBML, and runs the same in libRoadRunner and when it is read back."""

import re
from dataclasses import replace

import libsbml
import numpy as np
import pytest
from sbml_support import opened, peer
from support import build, command, sir

import epigui
from epigui.cli import main
from epigui.files.sbml.writing import sbml_ids, to_sbml
from epigui.files.scenario_file import built_in_models
from epigui.language import Text, use_language

PULSE = {"kind": "pulse", "from": "S", "to": "R", "fraction": 0.3}
CAMPAIGN = {"kind": "campaign", "from": "S", "to": "R"}
NEWBORN = {"kind": "newborn", "to": "R"}
STRATEGIES = {
    "newborn": [NEWBORN | {"fraction": "0.2 + I", "efficacy": 0.8, "start": 2, "stop": 9}, NEWBORN | {"fraction": 0.1}],
    "pulses at both ends": [PULSE | {"every": 5, "start": 0, "efficacy": 0.9}],
    "pulses that stop": [PULSE | {"every": 0.1, "stop": 0.3}],
    "listed pulses": [PULSE | {"times": [0, 1, 4.5, 12, 20], "start": 1, "stop": 12}],
    "order at one instant": [
        {"kind": "change", "when": "t >= 6", "set": {"S": "S + 0.1", "R": "S"}},
        PULSE | {"every": 3},
        {"kind": "change", "every": 6, "set": {"S": "S + 0.2"}},
    ],
    "triggers": [
        {"kind": "change", "when": "I > 0.03", "set": {"beta": 0.5}},
        {"kind": "change", "when": "I < 0.015", "at_start": False, "once": True, "set": {"beta": 3}},
        PULSE | {"when": "S > 0.5 and not(I > 0.5)", "start": 1, "stop": 15},
    ],
    "campaign that empties": [CAMPAIGN | {"rate": 0.3, "efficacy": 0.9, "start": 1, "stop": 12}],
    "campaign that empties twice": [CAMPAIGN | {"rate": "0.4*sin(t/2)"}],
    "empty from the outset, then refilled": [
        CAMPAIGN | {"from": "R", "to": "S", "rate": 0.2},
        PULSE | {"every": 7, "fraction": 0.9},
    ],
    "campaigns that share and feed": [
        CAMPAIGN | {"rate": 0.3},
        CAMPAIGN | {"to": "I", "rate": "0.1 + I/9", "stop": 10},
        CAMPAIGN | {"from": "I", "rate": 0.09},
    ],
    "other campaigns": [CAMPAIGN | {"rate": "0.1*S"}, CAMPAIGN | {"rate": 0.07, "allow_negative": True}],
    "switched off": [PULSE | {"every": 1, "enabled": False}],
}


def without_annotation(text):
    return re.sub(r"(?s)<annotation>.*</annotation>", "", text)


def check_export(folder, scenario):
    text, ids = to_sbml(scenario), sbml_ids(scenario)
    document = libsbml.readSBMLFromString(text)
    document.checkConsistency()
    errors = map(document.getError, range(document.getNumErrors()))
    assert [each.getMessage() for each in errors if each.getSeverity() >= libsbml.LIBSBML_SEV_ERROR] == []
    assert opened(folder, text) == replace(scenario, sections={})

    times = np.append(np.linspace(0, scenario.end * 0.99123, 30), scenario.end)
    ours, theirs = epigui.simulate(scenario, times=times), peer(text, times, tiny=1e-25)
    again = epigui.simulate(opened(folder, without_annotation(text)).with_end(scenario.end), times=times)
    for word in scenario.model.states:
        for other in (theirs, again):
            np.testing.assert_allclose(other[ids[word]], ours[word], atol=1e-5 * abs(ours[word]).max() + 1e-12, rtol=0)


@pytest.mark.parametrize("name", built_in_models())
def test_built_in_models(tmp_path, name):
    check_export(tmp_path, epigui.load(name))


@pytest.mark.parametrize("case", STRATEGIES)
def test_strategies(tmp_path, case):
    check_export(tmp_path, sir(20, STRATEGIES[case], mu=0.05))


def test_an_emptied_compartment_in_a_model_that_counts_people(tmp_path):
    scenario = sir(20, [CAMPAIGN | {"rate": 3e6}, CAMPAIGN | {"rate": "0.3*I", "start": 2}], mu=0.05, beta=2e-7)
    flows = tuple(replace(x, rate="mu*(S + I + R)") if x.kind == "birth" else x for x in scenario.model.flows)
    check_export(tmp_path, replace(scenario, model=replace(scenario.model, flows=flows), initial={"S": 1e7, "I": 1e4}))


@pytest.mark.parametrize("interpolate", ["step", "linear"])
def test_schedules_and_what_derives_from_them(tmp_path, interpolate):
    contacts = {"times": [2, 5, 5.5, 11], "values": [2, 0.5, 3, 1], "interpolate": interpolate}
    check_export(tmp_path, sir(20, mu=0.05, contacts=contacts, beta="contacts*(1 + t/20)", gamma="1 - mu"))


def test_a_short_stretch_is_not_stepped_over(tmp_path):
    spike = {"times": [0, 500.3, 500.4], "values": [0, 10, 0]}
    campaign = CAMPAIGN | {"rate": "9*S", "start": 700.1, "stop": 700.2}
    check_export(tmp_path, build([{"from": "S", "rate": "k*S"}], {"S": 1, "R": 0}, 1000, {"k": spike}, [campaign]))


def test_awkward_names_and_formulas(tmp_path):
    flows = [
        {"from": "niño", "to": "time", "rate": "β*niño*(t > 1) + if(beta, λ₁, 0)*niño/50", "name": "time"},
        {"from": "time", "to": "population", "rate": "log1p(time)*max(0.1, mod(t, 2), 1e-7)", "name": "a <b> & 2"},
        {"from": "population", "rate": "sqrt(β)*population*(not(t > 4) or beta)*atan(pi)^-2"},
    ]
    scenario = build(flows, {"niño": "3*β", "time": 1 / 3}, parameters={"β": 0.3, "beta": "β/2"}, let={"λ₁": "time"})
    check_export(tmp_path, replace(scenario, title=Text.of('</scenario> & "\n <x>\x07')))
    assert [sbml_ids(scenario)[word] for word in ("niño", "β", "beta", "λ₁")] == ["nino", "beta_2", "beta", "lambda1"]


def test_an_edit_made_elsewhere_wins_over_the_annotation(tmp_path):
    original = sir(20, [PULSE | {"every": 3}], mu=0.05)
    original = replace(original, model=replace(original.model, infected=("I", "R")))
    edited = opened(tmp_path, to_sbml(original).replace('id="beta" value="2.0"', 'id="beta" value="4"'))
    assert epigui.simulate(edited).final == pytest.approx(epigui.simulate(original.with_parameters(beta=4)).final)
    assert edited.model.infected == ("I", "R")
    assert [flow.kind for flow in edited.model.flows] == [flow.kind for flow in original.model.flows]


def test_a_file_written_in_another_language_is_restored(tmp_path):
    use_language("es")
    try:
        text = to_sbml(epigui.load("seir"))
    finally:
        use_language("en")
    assert opened(tmp_path, text).strategies[0].kind == "pulse"


def test_the_verb_names_what_is_left_out(tmp_path, capsys):
    reply = command(capsys, "to-sbml", "seir", tmp_path / "out.xml", "--set", "p=0.25")
    assert any("disease-free" in each for each in reply["warnings"])
    assert epigui.load(reply["file"]).values["p"] == 0.25
    assert main(["to-sbml", reply["file"], reply["file"]]) == 2
    assert main(["to-sbml", "seir", str(tmp_path / "missing" / "out.xml")]) == 2
