"""Write a scenario, with its strategies, as SBML for other tools."""

import argparse
from pathlib import Path

from epigui.cli.common import Reply, add_scenario_arguments, scenario_from
from epigui.errors import InputError
from epigui.files.opening import locate
from epigui.files.sbml.writing import write_sbml
from epigui.language import tr


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario_arguments(parser)
    parser.add_argument("output", type=Path, metavar="OUT.xml", help="the SBML file to write")


def execute(arguments: argparse.Namespace) -> Reply:
    scenario = scenario_from(arguments)
    if arguments.output.exists() and arguments.output.samefile(locate(arguments.scenario)):
        raise InputError(tr("{path} is the file being read. Choose another name.", path=arguments.output))
    remarks = write_sbml(scenario, arguments.output)
    text = "\n".join([tr("Saved {path}.", path=arguments.output), *remarks])
    return Reply({"file": str(arguments.output), "warnings": remarks}, text)
