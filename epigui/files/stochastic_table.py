"""The ``[stochastic]`` table of a scenario: how many random runs to make, and from which seed."""

from dataclasses import asdict, replace

from epigui.files.fields import flag, integer, record
from epigui.model.scenario import Scenario
from epigui.solver.stochastic.outcomes import Plan


def plan_of(scenario: Scenario) -> Plan:
    table = scenario.sections.get("stochastic", {})
    return Plan(**record(table, "stochastic", {"runs": integer, "seed": integer, "exact": flag}))


def with_plan(scenario: Scenario, plan: Plan) -> Scenario:
    return replace(scenario, sections={**scenario.sections, "stochastic": asdict(plan)})
