"""Every view on models that nobody designed it for. pytest-qt fails a test on any exception."""

from dataclasses import replace

import pytest
from flows import model, pulse
from support import build

SIR = "S-I: beta*S*I!; I-R: 0.1*I"
CHANGE = {"kind": "change", "when": "I > 0.05", "set": {"beta": 0.05}}
MODELS = {
    "no flows": lambda: build([], {"X": 1}),
    "nobody": lambda: model(SIR, {"S": 0, "I": 0}, beta=0),
    "blow-up": lambda: model("-I: beta*I^2!; S-: S", {"S": 1, "I": 1}, beta=1),
    "undefined": lambda: model("S-I: sqrt(beta - t)*S*I!; I-R: I/R", beta=1),
    "switched": lambda: model(SIR, strategies=[CHANGE, pulse(1, times=[0, 100])], beta=0.5),
    "born from R": lambda: build(
        [{"from": "R", "to": "S", "rate": "0.1*R", "kind": "birth"}], {"R": 1},
        strategies=[{"kind": "newborn", "to": "R", "fraction": 0.5}],
    ),
    "odd names": lambda: build(
        [{"from": "日", "to": "_", "rate": "λ*日*_", "kind": "infection", "name": "a.b/c"}], {"日": 90, "_": 10},
        parameters={"λ": {"times": [1], "values": [0.01]}}, infected=["_"], outputs={"bad": "log(-1 - 日)"},
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", MODELS)
def test_every_view_copes(open_app, name, tmp_path):
    app = open_app(replace(MODELS[name](), population=100, sections={"stochastic": {"runs": 5}}))
    app.menu("analyse", "Pin this run")
    app.menu("data", "Example")
    for key in app.shell.holders:
        view = app.shell.show_view(key, {"size": 11} if key == "map" else None)
        app.settle()
        if hasattr(view, "log"):
            view.log.click()
            app.settle()
        app.window.repaint()
    again = open_app(app.save(tmp_path / "a.epigui"))
    assert again.scenario == app.scenario and not again.notice
