"""Simulate a scenario and report its end, peaks, totals and doses."""

import argparse
from pathlib import Path

from epigui.cli.common import Reply, add_scenario_arguments, columns, scenario_from
from epigui.solver.run import Run
from epigui.solver.simulate import simulate


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario_arguments(parser)
    parser.add_argument("--save", type=Path, metavar="SESSION", help="also write a session file")


def execute(arguments: argparse.Namespace) -> Reply:
    run = simulate(scenario_from(arguments))
    data = {
        "final": run.final,
        "peak": {word: peak._asdict() for word, peak in run.peak.items()},
        "totals": run.totals,
        "doses": run.doses,
        "warnings": run.warnings,
    }
    return Reply(data, _report(run))


def _report(run: Run) -> str:
    return columns(run.final.items())
