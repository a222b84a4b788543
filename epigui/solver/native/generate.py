"""Expressions to LLVM assembly. Names become array offsets, so no text from a file reaches the compiler."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from epigui.model.expression import Expr, fold
from epigui.solver.native.assembly import DECLARATIONS, FLOAT_TESTS, Body, Operand, constant
from epigui.solver.native.types import Floats

#: An element of one of the arrays that every Function receives.
Cell = tuple[Literal["y", "p", "out", "extra"], int]

_ARITHMETIC = {"+": "fadd", "-": "fsub", "*": "fmul", "/": "fdiv"}
_ZERO = constant(0.0)


class Program(NamedTuple):
    """Assignments that all read their inputs before any is written."""

    stores: Sequence[tuple[Cell, Expr]]
    #: Allow fused multiply-add. Without it, an expression rounds alike in every function that contains it.
    fused: bool = False


def generate(programs: Sequence[Program], cells: Mapping[str, Cell]) -> str:
    """A module that defines the Functions ``f0``, ``f1``... ``cells`` says where each name but ``t`` is read."""
    parts = [DECLARATIONS]
    for index, program in enumerate(programs):
        body = _ProgramBody(cells, "contract" if program.fused else "")
        results = fold([expression for _, expression in program.stores], body.visit)
        for (cell, _), result in zip(program.stores, results, strict=True):
            body.store(result, body.cell(cell))
        parts += [f"define void @f{index}(double %t, ptr %y, ptr %p, ptr %out, ptr %extra) nounwind {{"]
        parts += [*body.lines, "ret void", "}"]
    return "\n".join(parts)


class _ProgramBody(Body):
    def __init__(self, cells: Mapping[str, Cell], flags: str) -> None:
        super().__init__()
        self.cells, self.flags = cells, flags

    def cell(self, cell: Cell) -> Operand:
        return self.address(Operand(f"%{cell[0]}", Floats), constant(cell[1]))

    def test(self, sign: str, left: Operand, right: Operand = _ZERO) -> Operand:
        return self.value(bool, f"fcmp {FLOAT_TESTS[sign]} {left}, {right.text}")

    def as_number(self, truth: Operand) -> Operand:
        return self.select(truth, constant(1.0), _ZERO)

    def visit(self, each: Expr, args: list[Operand]) -> Operand:
        match each.op:
            case "number":
                return constant(each.value)
            case "name":
                return Operand("%t", float) if each.name == "t" else self.load(float, self.cell(self.cells[each.name]))
            case op if op in _ARITHMETIC:
                return self.value(float, f"{_ARITHMETIC[op]} {self.flags} {args[0]}, {args[1].text}")
            case op if op in FLOAT_TESTS:
                return self.as_number(self.test(op, *args))
            case "neg":
                return self.value(float, f"fneg {args[0]}")
            case "^" if each.args[1].op == "number" and each.args[1].value == 2:
                return self.value(float, f"fmul {args[0]}, {args[0].text}")
            case "^":
                return self.mathematics("pow", *args)
            case "not":
                return self.as_number(self.test("==", args[0]))
            case "and" | "or":
                left, right = (self.test("!=", arg) for arg in args)
                return self.as_number(self.value(bool, f"{each.op} {left}, {right.text}"))
            case "if":
                return self.select(self.test("!=", args[0]), args[1], args[2])
            case "min" | "max":  # a nan on either side must come through, not be hidden by the other
                second = self.test("<" if each.op == "min" else ">", args[1], args[0])
                second = self.value(bool, f"or {second}, {self.test('!=', args[1], args[1]).text}")
                return self.select(second, args[1], args[0])
        return self.mathematics(each.op, *args)
