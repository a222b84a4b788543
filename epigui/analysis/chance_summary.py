"""The findings of random runs in words, for the window and the command line alike."""

import math
from collections.abc import Callable
from typing import NamedTuple

from epigui.analysis.branching import Branching
from epigui.language import tr
from epigui.solver.stochastic.outcomes import Estimate, Outcomes, mean


class Finding(NamedTuple):
    label: str
    value: str
    detail: str


def heading(outcomes: Outcomes) -> str:
    return tr(
        "Method: {method}. Runs: {runs}. People: {people}, with {cases} infected at the start. Seed: {seed}.",
        method=outcomes.method_name, runs=f"{outcomes.plan.runs:,}", people=f"{outcomes.census.population:,}",
        cases=f"{outcomes.census.infected:,}", seed=outcomes.plan.seed,
    )  # fmt: skip


def _percent(share: float) -> str:
    """Only a certainty reads as 0% or 100%."""
    if 1e-300 < share < 0.0005:
        return "< 0.1%"
    return "> 99.9%" if 0.9995 < share < 1 - 1e-7 else f"{100 * share:.1f}%"


def _amount(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _finding(label: str, estimate: Estimate, write: Callable[[float], str]) -> Finding:
    if math.isnan(estimate.low):
        return Finding(label, write(estimate.value), tr("from a single run"))
    interval = tr("95% interval: {low} to {high}", low=write(max(estimate.low, 0.0)), high=write(estimate.high))
    return Finding(label, write(estimate.value), interval)


def findings(outcomes: Outcomes, theory: Branching) -> list[Finding]:
    """Dying out early, its branching-process value, extinction, its time, and the final size."""
    early = tr("Dies out early (under {count} infections)", count=f"{outcomes.census.minor_below:,}")
    if theory.probability is None:
        predicted = tr("does not apply"), theory.reason
    else:
        scope = tr("by the end, in an endless population") if theory.by_end else tr("in an endless population")
        predicted = _percent(theory.probability), scope
    time, when = outcomes.extinction_time, tr("Mean time to extinction")
    return [
        _finding(early, outcomes.minor, _percent),
        Finding(tr("Branching process"), *predicted),
        _finding(tr("Extinct by the end"), outcomes.extinct, _percent),
        _finding(when, time, _amount) if time else Finding(when, "–", tr("no run died out")),
        _finding(tr("Mean final size"), mean(outcomes.final_size), _amount),
    ]
