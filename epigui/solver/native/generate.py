"""Expressions to LLVM assembly. Names become array offsets, so no text from a file reaches the compiler."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from epigui.model.expression import TWO, Expr
from epigui.solver.native.assembly import DECLARATIONS, FLOAT_TESTS, LIBRARY, Body, Operand, constant, llvm_type
from epigui.solver.native.plan import LONGEST, Piece, Step, cut, steps_for
from epigui.solver.native.types import Floats, Lanes, Packed

#: An element of one of the arrays that every Function receives.
Cell = tuple[Literal["y", "p", "out", "extra"], int]

_ARITHMETIC = {"+": "fadd", "-": "fsub", "*": "fmul", "/": "fdiv"}
#: The input of a fused step that changes sign.
_NEGATED = {"c-a*b": 0, "a*b-c": 2}


class Program(NamedTuple):
    """Assignments that all read their inputs before any is written."""

    stores: Sequence[tuple[Cell, Expr]]
    #: Allow fused multiply-add. Without it, an expression rounds alike in every function that contains it.
    fused: bool = False


def is_slow(each: Expr) -> bool:
    """Whether its last operation calls the C library."""
    return each.op in LIBRARY or (each.op == "^" and each.args[1] is not TWO)


def generate(programs: Sequence[Program], cells: Mapping[str, Cell], *, lanes: bool = False) -> str:
    """A module that defines the Functions ``f0``, ``f1``... ``cells`` says where each name but ``t`` is read.

    With ``lanes``, ``t`` is Lanes and the arrays are Packed, so that a call serves one run in each lane.
    """
    parts, kind = [DECLARATIONS], Lanes if lanes else float
    for index, program in enumerate(programs):
        roots = [root for _, root in program.stores]
        body, steps = _ProgramBody(cells, kind), steps_for(roots, program.fused)
        if len(steps) <= LONGEST:
            body.compute(steps)
            for (cell, _), result in zip(program.stores, [body.operand(root) for root in roots], strict=True):
                body.store(result, body.cell(cell))
        else:
            parts += _in_pieces(body, program, cut(steps, roots), f"@f{index}")
        parts.append(body.definition(f"void @f{index}({body.parameters})"))
    return "\n".join(parts)


def _in_pieces(body: "_ProgramBody", program: Program, pieces: Sequence[Piece], name: str) -> Iterator[str]:
    """Define a function for each piece, and make ``body`` call them and store what they leave."""
    places = {each: place for piece in pieces for each, place in piece.writes.items()}
    body.lines.append(f"%buffer = alloca {llvm_type(body.kind)}, i32 {max(places.values()) + 1}, align 8")
    for index, piece in enumerate(pieces):
        part, head = _ProgramBody(body.cells, body.kind), f"void {name}.{index}({body.parameters}, ptr %buffer)"
        part.known = {each: part.read(("buffer", place)) for each, place in piece.reads.items()}
        part.compute(piece.steps)
        for each, place in piece.writes.items():
            part.store(part.known[each], part.cell(("buffer", place)))
        yield part.definition(f"internal {head}")
        body.lines.append(f"call {head}")
    for cell, root in program.stores:
        body.store(body.read(("buffer", places[root])), body.cell(cell))


class _ProgramBody(Body):
    def __init__(self, cells: Mapping[str, Cell], kind: Any) -> None:
        super().__init__()
        self.cells, self.kind, self.known = cells, kind, dict[Expr, Operand]()
        self.time, self.zero, self.one = Operand("%t", kind), self.number(0.0), self.number(1.0)
        self.parameters = f"{self.time}, ptr %y, ptr %p, ptr %out, ptr %extra"

    def definition(self, head: str) -> str:
        return "\n".join([f"define {head} nounwind {{", *self.lines, "ret void", "}"])

    def compute(self, steps: Sequence[Step]) -> None:
        for result, inputs, fused in steps:
            args = [self.operand(each) for each in inputs]
            if fused in _NEGATED:
                args[_NEGATED[fused]] = self.value(self.kind, f"fneg {args[_NEGATED[fused]]}")
            self.known[result] = self.mathematics("fma", *args) if fused else self.visit(result, args)

    def operand(self, each: Expr) -> Operand:
        """A number, a name, or what an earlier step gave."""
        if each not in self.known:
            self.known[each] = self.visit(each, [])
        return self.known[each]

    def read(self, cell: tuple[str, int]) -> Operand:
        return self.load(self.kind, self.cell(cell))

    def number(self, value: float) -> Operand:
        return constant(value) if self.kind is float else Operand(f"splat ({constant(value)})", Lanes)

    def cell(self, cell: tuple[str, int]) -> Operand:
        return self.address(Operand(f"%{cell[0]}", Floats if self.kind is float else Packed), constant(cell[1]))

    def as_number(self, truth: Operand) -> Operand:
        return self.select(truth, self.one, self.zero)

    def visit(self, each: Expr, args: list[Operand]) -> Operand:
        match each.op:
            case "number":
                return self.number(each.value)
            case "name":
                return self.time if each.name == "t" else self.read(self.cells[each.name])
            case op if op in _ARITHMETIC:
                return self.value(self.kind, f"{_ARITHMETIC[op]} {args[0]}, {args[1].text}")
            case op if op in FLOAT_TESTS:
                return self.as_number(self.test(op, *args))
            case "neg":
                return self.value(self.kind, f"fneg {args[0]}")
            case "^" if not is_slow(each):
                return self.value(self.kind, f"fmul {args[0]}, {args[0].text}")
            case "^":
                return self.mathematics("pow", *args)
            case "not":
                return self.as_number(self.test("==", args[0], self.zero))
            case "and" | "or":
                left, right = (self.test("!=", arg, self.zero) for arg in args)
                return self.as_number(self.value(left.kind, f"{each.op} {left}, {right.text}"))
            case "if":
                return self.select(self.test("!=", args[0], self.zero), args[1], args[2])
            case "min" | "max":  # a nan on either side must come through, not be hidden by the other
                second = self.test("<" if each.op == "min" else ">", args[1], args[0])
                second = self.value(second.kind, f"or {second}, {self.test('!=', args[1], args[1]).text}")
                return self.select(second, args[1], args[0])
        return self.mathematics(each.op, *args)
