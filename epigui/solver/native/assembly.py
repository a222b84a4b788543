"""LLVM assembly text, written one instruction at a time."""

import struct
from typing import Any, NamedTuple

from epigui.solver.native.types import LANES, Lanes

_VECTOR = f"<{LANES} x double>"
#: C library functions of one double that generated code may call, and those with an LLVM intrinsic.
LIBRARY = ("exp", "log", "log1p", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "lgamma")
INTRINSICS = {"sqrt": "llvm.sqrt.f64", "abs": "llvm.fabs.f64", "floor": "llvm.floor.f64"}
DECLARATIONS = "\n".join(
    [f"declare double @{name}(double) nounwind memory(none)" for name in LIBRARY]
    + [f"declare double @{name}(double)" for name in INTRINSICS.values()]
    + [f"declare double @llvm.vector.reduce.fadd.v{LANES}f64(double, {_VECTOR})"]
    + ["declare double @pow(double, double) nounwind memory(none)\n"]
)
FLOAT_TESTS = {"<": "olt", "<=": "ole", ">": "ogt", ">=": "oge", "==": "oeq", "!=": "une"}


class Operand(NamedTuple):
    """A register or constant, with its Python type."""

    text: str
    kind: Any

    def __str__(self) -> str:
        return f"{llvm_type(self.kind)} {self.text}"


def llvm_type(kind: Any) -> str:
    return {float: "double", int: "i64", bool: "i1", Lanes: _VECTOR, None: "void"}.get(kind, "ptr")


def constant(value: float) -> Operand:
    if isinstance(value, bool):
        return Operand(str(value).lower(), bool)
    if isinstance(value, int):
        return Operand(str((value + 2**63) % 2**64 - 2**63), int)
    return Operand("0x" + struct.pack(">d", value).hex().upper(), float)


class Body:
    """The instructions of one function."""

    def __init__(self) -> None:
        self.lines: list[str] = []

    def value(self, kind: Any, instruction: str) -> Operand:
        register = f"%v{len(self.lines)}"
        self.lines.append(f"{register} = {instruction}")
        return Operand(register, kind)

    def address(self, pointer: Operand, index: Operand) -> Operand:
        """Of an 8-byte element: every element and field has that size."""
        return self.value(pointer.kind, f"getelementptr inbounds double, {pointer}, {index}")

    def load(self, kind: Any, address: Operand) -> Operand:
        return self.value(kind, f"load {llvm_type(kind)}, ptr {address.text}, align 8")

    def store(self, value: Operand, address: Operand) -> None:
        self.lines.append(f"store {value}, ptr {address.text}, align 8")

    def mathematics(self, name: str, *args: Operand) -> Operand:
        return self.value(float, f"call double @{INTRINSICS.get(name, name)}({', '.join(map(str, args))})")

    def spread(self, number: Operand) -> Operand:
        first = self.value(Lanes, f"insertelement {_VECTOR} poison, {number}, i32 0")
        return self.value(Lanes, f"shufflevector {first}, {_VECTOR} poison, <{LANES} x i32> zeroinitializer")

    def lane_sum(self, lanes: Operand) -> Operand:
        return self.value(float, f"call reassoc double @llvm.vector.reduce.fadd.v{LANES}f64(double -0.0, {lanes})")

    def select(self, test: Operand, yes: Operand, no: Operand) -> Operand:
        return self.value(yes.kind, f"select {test}, {yes}, {no}")
