"""A model is data: compartments, and flows between them."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from epigui.language import Text, tr
from epigui.model import limits
from epigui.model.checks import (
    check_count,
    check_formula,
    check_member,
    check_new_names,
    definition_order,
    refuse,
    shown,
)
from epigui.model.parser import RESERVED, Value, parse, suggestion

FLOW_KINDS = ("birth", "infection")
STATISTICS = ("mean", "min", "max")


@dataclass(frozen=True)
class Flow:
    """People per unit time leaving ``source`` and entering ``target``; None is the outside world.

    Flows that share a ``name`` are added up in one total.
    """

    source: str | None
    target: str | None
    rate: Value
    name: str = ""
    kind: str = ""


@dataclass(frozen=True)
class Symbol:
    """How a state, parameter or named flow is presented. The range is the slider's, not a limit on the value."""

    label: Text = field(default_factory=Text)
    unit: Text = field(default_factory=Text)
    low: float | None = None
    high: float | None = None
    log: bool = False
    #: For a parameter that selects a variant: the labels of the values 1, 2, 3...
    choices: tuple[Text, ...] = ()


@dataclass(frozen=True)
class Output:
    """A quantity to show: a curve along the run or, with ``disease_free``, one number.

    That number is the mean, min or max of the expression over the disease-free equilibrium or orbit.
    """

    expression: Value
    label: Text = field(default_factory=Text)
    disease_free: str = ""
    #: A state on whose axes the curve is drawn, such as the one it approximates.
    beside: str = ""


@dataclass(frozen=True)
class Condition:
    """A statement to check, all along the run if it uses states. With ``warn``, its failure is a warning."""

    holds: str
    label: Text = field(default_factory=Text)
    warn: bool = False


@dataclass(frozen=True)
class Model:
    """The structure of a model. Names in its formulas are checked by the scenario, which has the parameters."""

    compartments: tuple[str, ...]
    flows: tuple[Flow, ...] = ()
    infected: tuple[str, ...] = ()
    auxiliary: tuple[str, ...] = ()
    let: Mapping[str, Value] = field(default_factory=dict)
    period: Value | None = None
    time_unit: str = ""
    name: Text = field(default_factory=Text)
    description: Text = field(default_factory=Text)
    family: Text = field(default_factory=Text)
    source: str = ""
    symbols: Mapping[str, Symbol] = field(default_factory=dict)
    outputs: Mapping[str, Output] = field(default_factory=dict)
    conditions: tuple[Condition, ...] = ()

    def __post_init__(self) -> None:
        if not self.compartments:
            raise refuse("model.compartments", tr("a model needs at least one compartment."), "compartments")
        check_count(len(self.states), limits.STATES, tr("states of the model"))
        check_count(len(self.flows), limits.FLOWS, "model.flows")
        check_count(len(self.let) + len(self.outputs) + len(self.conditions), limits.NAMES, "model.let")
        taken: set[str] = set()
        check_new_names(self.compartments, taken, "model.compartments")
        check_new_names(self.auxiliary, taken, "model.auxiliary")
        check_new_names(self.let, taken, "model.let", "let.")
        # An output may bear the name of what it shows, which no formula could mistake for anything else.
        outputs = [word for word in self.outputs if word not in RESERVED]
        check_new_names(outputs, set(self.states), "model.outputs", "outputs.")
        for word in self.infected:
            check_member(word, self.states, "model.infected", "infected")
        check_new_names(self.infected, set(), "model.infected")
        for index, flow in enumerate(self.flows, 1):
            self._check_flow(flow, index)
        for word, output in self.outputs.items():
            if output.beside:
                check_member(output.beside, self.states, f"model.outputs.{word}", f"outputs.{word}")
            if output.disease_free not in ("", *STATISTICS):
                problem = tr("disease_free must be one of: {choices}.", choices=", ".join(STATISTICS))
                raise refuse(f"model.outputs.{word}", problem, f"outputs.{word}")
        for value, place, key, _ in self.formulas():
            check_formula(value, None, place, key)
        _ = self.let_order

    def _check_flow(self, flow: Flow, index: int) -> None:
        place, key = tr("flow {number}", number=index), f"flow{index}"
        for end, word in (("from", flow.source), ("to", flow.target)):
            if word is not None:
                check_member(word, self.states, f'{place}, "{end}"', f"{key}.{end}")
        if flow.source == flow.target:
            raise refuse(place, tr('give "from", "to" or both, and make them differ.'), f"{key}.to")
        if flow.kind not in ("", *FLOW_KINDS):
            problem = tr('unknown kind "{kind}".', kind=shown(flow.kind)) + suggestion(flow.kind, FLOW_KINDS)
            raise refuse(place, problem, f"{key}.kind")
        if flow.kind == "infection" and flow.target not in self.infected:
            raise refuse(place, tr("an infection must lead to an infected compartment."), f"{key}.kind")
        if flow.kind == "birth" and flow.target is None:
            raise refuse(place, tr("a birth must lead to a compartment."), f"{key}.kind")

    @cached_property
    def states(self) -> tuple[str, ...]:
        """Compartments, then auxiliary states: the order of every state vector."""
        return (*self.compartments, *self.auxiliary)

    @cached_property
    def flow_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(flow.name for flow in self.flows if flow.name))

    @cached_property
    def let_order(self) -> tuple[str, ...]:
        return definition_order({word: parse(value) for word, value in self.let.items()}, "model.let", "let.")

    @cached_property
    def first_infectious(self) -> str | None:
        """The infected state that best stands for the disease: one that infects, and not a latent stage."""
        infections = [flow for flow in self.flows if flow.kind == "infection"]
        used = {name for flow in infections for name in parse(flow.rate).names}
        for name in reversed(self.let_order):
            used |= parse(self.let[name]).names if name in used else set()
        entered = {flow.target for flow in infections}
        return min(self.infected, key=lambda each: (each not in used, each in entered), default=None)

    def symbol(self, word: str) -> Symbol:
        return self.symbols.get(word) or Symbol()

    def formulas(self) -> Iterator[tuple[Value, str, str, Collection[str]]]:
        """Each formula with its place, its field, and the outputs it may use."""
        for word, value in self.let.items():
            yield value, f"model.let, {word} =", f"let.{word}", ()
        for index, flow in enumerate(self.flows, 1):
            yield flow.rate, tr("flow {number}, rate", number=index), f"flow{index}.rate", ()
        for word, output in self.outputs.items():
            yield output.expression, f"model.outputs, {word} =", f"outputs.{word}", ()
        for index, condition in enumerate(self.conditions, 1):
            yield condition.holds, tr("condition {number}", number=index), f"condition{index}", self.outputs
