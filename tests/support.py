"""Builders shared by the tests."""

import json

from epigui.cli import main
from epigui.files.scenario_file import scenario_from_table

SIR_FLOWS = [
    {"from": "S", "to": "I", "rate": "beta*S*I", "kind": "infection", "name": "cases"},
    {"from": "I", "to": "R", "rate": "gamma*I"},
]


def build(flows, initial, end=10, parameters=None, strategies=(), infected=(), **model):
    """A scenario from tables as a file has them. Its compartments are those that the flows and the start name."""
    named = [*initial, *(flow[key] for flow in flows for key in ("from", "to") if key in flow)]
    compartments = [word for word in dict.fromkeys(named) if word not in model.get("auxiliary", ())]
    return scenario_from_table(
        {
            "model": {"compartments": compartments, "flows": flows, "infected": list(infected), **model},
            "parameters": parameters or {},
            "initial": initial,
            "strategies": list(strategies),
            "time": {"end": end},
        }
    )


def sir(end=60, strategies=(), mu=None, **parameters):
    """SIR in proportions: closed, or with births and deaths at the rate mu."""
    flows, parameters = list(SIR_FLOWS), {"beta": 2, "gamma": 1, **parameters}
    if mu is not None:
        parameters["mu"] = mu
        flows += [{"to": "S", "rate": "mu", "kind": "birth"}, *({"from": x, "rate": f"mu*{x}"} for x in "SIR")]
    return build(flows, {"S": 0.99, "I": 0.01, "R": 0}, end, parameters, strategies, ["I"])


def command(capsys, *arguments):
    """Run a verb that must succeed, and return its JSON reply."""
    status = main([*map(str, arguments), "--json"])
    printed = capsys.readouterr()
    assert status == 0, printed.err
    return json.loads(printed.out)
