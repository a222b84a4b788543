"""The numbers that a scenario's settings come to, and the ranges they must lie in."""

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from epigui.errors import InputError
from epigui.language import later, tr
from epigui.model import limits
from epigui.model.checks import refuse, shown
from epigui.model.expression import Expr, evaluate, evaluate_all
from epigui.model.parser import parse
from epigui.model.schedule import Schedule
from epigui.model.strategy import strategy_place

if TYPE_CHECKING:
    from epigui.model.scenario import Scenario

_NEGATIVE = later("{value} is negative.")
_NOT_POSITIVE = later("{value} must be greater than 0.")
_NOT_FRACTION = later("{value} is outside 0..1.")
_UNDEFINED = later("{value} is not a finite number.")
_BEFORE_START = later("{value} is before the start.")
_TOO_MANY = later("{value} gives more than {limit} pulses in one run.")


def evaluate_settings(scenario: "Scenario", overrides: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """Every setting at time 0, plus ``model.period``. ``overrides`` may hold arrays, one entry for each run.

    Where the scenario has values from before a change of numbers, a formula that is not affected keeps its own.
    """
    values: dict[str, Any] = {"t": 0.0}
    known: Mapping[str, float] = getattr(scenario, "values", {})

    def assign(word: str, value: float | str | Schedule) -> None:
        if overrides and word in overrides:
            values[word] = overrides[word]
        elif isinstance(value, str):
            formula = parse(value)
            same = word in known and all(values[each] is known.get(each) for each in formula.names)
            values[word] = known[word] if same else evaluate(formula, values)
        else:
            values[word] = value.at(0.0) if isinstance(value, Schedule) else value

    for word in scenario.structure.order:
        assign(word, scenario.parameters[word])
    for word in scenario.model.states:
        assign(f"initial.{word}", scenario.initial.get(word, 0.0))
    for position, strategy in enumerate(scenario.strategies, 1):
        for key, value in strategy.numeric_fields().items():
            if (word := f"strategy{position}.{key}") in scenario.structure.constant:
                assign(word, value)
    if scenario.model.period is not None:
        assign("model.period", scenario.model.period)
    del values["t"]
    return values


def range_rules(scenario: "Scenario", values: Mapping[str, Any]) -> Iterator[tuple[str, Any, str]]:
    """Each rule as (setting, whether it holds, message), for numbers or for arrays."""
    for word, value in values.items():
        yield word, abs(value) < math.inf, _UNDEFINED
    for word in scenario.model.compartments:
        yield f"initial.{word}", values[f"initial.{word}"] >= 0, _NEGATIVE
    if "model.period" in values:
        yield "model.period", values["model.period"] > 0, _NOT_POSITIVE
    for position, strategy in enumerate(scenario.strategies, 1):
        if not strategy.enabled:
            continue
        key = f"strategy{position}."
        for word in (key + "fraction", key + "efficacy"):
            if word in values:
                yield word, (values[word] >= 0) & (values[word] <= 1), _NOT_FRACTION
        for word in (key + "rate", key + "start", key + "stop"):
            if word in values:
                yield word, values[word] >= 0, _NEGATIVE
        start = values.get(key + "start", 0.0)
        if key + "stop" in values:
            yield key + "stop", values[key + "stop"] >= start, _BEFORE_START
        if key + "every" in values:
            every, last = values[key + "every"], scenario.end
            if key + "stop" in values:
                last = np.minimum(last, values[key + "stop"])
            yield key + "every", every > 0, _NOT_POSITIVE
            yield key + "every", last - start <= every * limits.PULSES, _TOO_MANY


def check_values(scenario: "Scenario", values: Mapping[str, float]) -> None:
    for word, value in (("end", scenario.end), ("population", scenario.population)):
        if value is not None and not 0 < value < math.inf:
            problem = tr(_NOT_POSITIVE if math.isfinite(value) else _UNDEFINED, value=shown(value))
            raise refuse("time.end" if word == "end" else word, problem, word)
    for word, holds, message in range_rules(scenario, values):
        if not holds:
            raise _out_of_range(scenario, values, word, message)


def _out_of_range(scenario: "Scenario", values: Mapping[str, float], word: str, message: str) -> InputError:
    owner, _, key = word.rpartition(".")
    written = scenario.model.period if owner == "model" else scenario.setting(word)
    if owner.startswith("strategy"):
        position = int(owner.removeprefix("strategy"))
        place = f"{strategy_place(scenario.strategies[position - 1], position)}, {key}"
    elif owner == "initial":
        place = tr("initial value of {name}", name=key)
    else:
        place = word if owner else tr("parameter {name}", name=key)
    problem = tr(message, value=f"{values[word]:.12g}", limit=limits.PULSES)
    if isinstance(written, str):
        place += f' "{shown(written)}"'
        problem = undefined_cause(parse(written), {**values, "t": 0.0}) or problem
    return refuse(place, problem, word)


def undefined_cause(expression: Expr, values: Mapping[str, float]) -> str:
    """Why an expression is not a finite number, as a sentence; empty if it is one."""
    results = dict(zip(expression.nodes, map(float, evaluate_all(expression.nodes, values)), strict=True))
    if math.isfinite(results[expression]):
        return ""
    culprit = expression
    while True:
        args = culprit.args
        if culprit.op == "if":
            args = (args[1] if results[args[0]] else args[2],)
        deeper = [arg for arg in args if not math.isfinite(results[arg])]
        if not deeper:
            break
        culprit = deeper[0]
    given = [results[arg] for arg in culprit.args]
    if (culprit.op == "/" and given[1] == 0) or (culprit.op == "^" and given[0] == 0):
        return tr("division by zero.")
    if culprit.op in ("log", "log1p", "sqrt", "asin", "acos"):
        return tr("{function}({value}) is undefined.", function=culprit.op, value=f"{given[0]:.6g}")
    if culprit.op == "^" and given[0] < 0:
        return tr("a fractional power of the negative number {value} is undefined.", value=f"{given[0]:.6g}")
    return tr("the result is too large for a number.")
