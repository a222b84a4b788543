"""Translates the project's own numerical loops from a subset of typed Python to LLVM assembly.

The subset: annotated functions; variables that keep one type; ``if``, ``while``, ``for`` over ``range`` (a step
must be a constant); arithmetic, comparisons and logic; indexing and ``a[i:]``; fields of a Record; calls to other
such functions, to a Function, to ``abs min max float int``, to ``math`` and to the functions in `types`.
Module-level numbers are constants, and a ``for`` over a module-level tuple is unrolled. Integers have 64 bits and wrap;
``>>`` shifts in zeros; ``//`` and ``%`` truncate; ``math.floor`` gives a float. Dividing floats by zero gives inf or
nan. A comparison counts as 1 or 0 in arithmetic, in Lanes too. A function with a parameter of type ``A | B`` is
compiled once for each type that it is called with.
"""

import ast
import inspect
from collections.abc import Callable, Sequence
from types import UnionType
from typing import Any, NamedTuple, get_args

from epigui.solver.native.assembly import DECLARATIONS, Body, Operand, Truths, constant, llvm_type
from epigui.solver.native.types import Floats, Function, Functions, Ints, Lanes, Packed

_ELEMENTS: dict[Any, Any] = {Floats: float, Ints: int, Functions: Function, Packed: Lanes}
_FLOAT_OPERATORS = {ast.Add: "fadd", ast.Sub: "fsub", ast.Mult: "fmul", ast.Div: "fdiv"}
_INT_OPERATORS = {
    ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.FloorDiv: "sdiv", ast.Mod: "srem",
    ast.LShift: "shl", ast.RShift: "lshr", ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor",
}  # fmt: skip
_SIGNS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
_INT_TESTS = {"<": "slt", "<=": "sle", ">": "sgt", ">=": "sge", "==": "eq", "!=": "ne"}
_WIDENINGS = ((int, float), (bool, int), (bool, float))
_CASTS = {
    (int, float): "sitofp",
    (bool, float): "uitofp",
    (bool, int): "zext",
    (float, int): "fptosi",
    (Truths, Lanes): "uitofp",
}


class _Version(NamedTuple):
    """A function, with the types of its arguments."""

    function: Callable[..., Any]
    kinds: tuple[Any, ...]


def translate(entries: Sequence[Callable[..., Any]]) -> str:
    """A module with these functions, under their own names, and all that they call."""
    symbols = {_Version(entry, tuple(entry.__annotations__.values())[:-1]): entry.__name__ for entry in entries}
    parts = [DECLARATIONS]
    while len(parts) <= len(symbols):
        version = list(symbols)[len(parts) - 1]
        parts.append(_Statements(version, symbols).definition("" if version.function in entries else "internal"))
    return "\n".join(parts)


class _Expressions(Body):
    def __init__(self, version: _Version, symbols: dict[_Version, str]) -> None:
        super().__init__()
        self.version, self.function, self.symbols = version, version.function, symbols
        self.constants: dict[str, Any] = dict(self.function.__globals__)
        self.variables: dict[str, Operand] = {}
        self.labels = 0

    def unsupported(self, node: ast.AST) -> TypeError:
        return TypeError(f"{self.function.__qualname__} cannot be compiled at: {ast.unparse(node)}")

    def label(self) -> str:
        self.labels += 1
        return f"b{self.labels}"

    def enter(self, label: str, after_jump_to: str = "") -> None:
        self.lines += [f"br label %{after_jump_to or label}", f"{label}:"]

    def branch(self, test: Operand, otherwise: str) -> None:
        """Carry on if the test holds."""
        onward = self.label()
        self.lines += [f"br {self.cast(test, bool)}, label %{onward}, label %{otherwise}", f"{onward}:"]

    def assign(self, name: str, value: Operand) -> None:
        variable = self.variables.setdefault(name, Operand(f"%{name}.", value.kind))
        self.put(value, variable)

    def put(self, value: Operand, place: Operand) -> None:
        if value.kind is not place.kind and (value.kind, place.kind) not in _WIDENINGS:
            raise TypeError(f"{self.function.__qualname__} stores {value.kind} as {place.kind} in {place.text}")
        self.store(self.cast(value, place.kind), place)

    def cast(self, value: Operand, kind: Any) -> Operand:
        if value.kind is kind:
            return value
        if kind is Lanes and value.kind is not Truths:
            return self.spread(self.cast(value, float))
        if kind is bool:
            zero = constant(value.kind(0)) if value.kind in (int, float) else Operand("null", value.kind)
            return self.compare("!=", value, zero)
        return self.value(kind, f"{_CASTS[value.kind, kind]} {value} to {llvm_type(kind)}")

    def alike(self, left: Operand, right: Operand) -> tuple[Operand, Operand]:
        kinds = {Lanes if each.kind is Truths else each.kind for each in (left, right)}
        kind = Lanes if Lanes in kinds else float if float in kinds else int if kinds <= {int, bool} else left.kind
        return self.cast(left, kind), self.cast(right, kind)

    def compare(self, sign: str, left: Operand, right: Operand) -> Operand:
        left, right = self.alike(left, right)
        if left.kind in (float, Lanes):
            return self.test(sign, left, right)
        return self.value(bool, f"icmp {_INT_TESTS[sign]} {left}, {right.text}")

    def arithmetic(self, op: ast.operator, left: Operand, right: Operand) -> Operand:
        if isinstance(op, ast.Div | ast.Pow) and left.kind is not Lanes:
            left = self.cast(left, float)
        left, right = self.alike(left, right)
        if isinstance(op, ast.Pow):
            return self.mathematics("pow", left, right)
        if left.kind in (float, Lanes):
            return self.value(left.kind, f"{_FLOAT_OPERATORS[type(op)]} contract nsz {left}, {right.text}")
        return self.value(int, f"{_INT_OPERATORS[type(op)]} {left}, {right.text}")

    def place(self, node: ast.expr) -> Operand:
        """The address of a variable, element or field, with the type stored there."""
        match node:
            case ast.Name(name):
                return self.variables[name]
            case ast.Subscript(base, index):
                pointer = self.expression(base)
                element = _ELEMENTS.get(pointer.kind) or get_args(pointer.kind)[0]
                return Operand(self.address(pointer, self.expression(index)).text, element)
            case ast.Attribute(base, name):
                pointer = self.expression(base)
                fields = pointer.kind.__annotations__
                return Operand(self.address(pointer, constant(list(fields).index(name))).text, fields[name])
        raise self.unsupported(node)

    def expression(self, node: ast.expr) -> Operand:
        match node:
            case ast.Constant(int() | float() as value):
                return constant(value)
            case ast.Name(name) if name not in self.variables:
                return constant(self.constants[name])
            case ast.Attribute(ast.Name(module), name) if module not in self.variables:
                return constant(getattr(self.constants[module], name))
            case ast.Subscript(base, ast.Slice(ast.expr() as lower, None, None)):
                return self.address(self.expression(base), self.expression(lower))
            case ast.Name() | ast.Subscript() | ast.Attribute():
                place = self.place(node)
                return self.load(place.kind, place)
            case ast.BinOp(left, op, right):
                return self.arithmetic(op, self.expression(left), self.expression(right))
            case ast.UnaryOp(ast.USub(), operand):
                return self.arithmetic(ast.Sub(), constant(0), self.expression(operand))
            case ast.UnaryOp(ast.Not(), operand):
                return self.value(bool, f"xor {self.cast(self.expression(operand), bool)}, true")
            case ast.Compare(left, [op], [right]):
                return self.compare(_SIGNS[type(op)], self.expression(left), self.expression(right))
            case ast.Compare(left, [op, *ops], [middle, *rest]):
                pair: list[ast.expr] = [ast.Compare(left, [op], [middle]), ast.Compare(middle, ops, rest)]
                return self.expression(ast.BoolOp(ast.And(), pair))
            case ast.BoolOp(op, [first, *rest]):
                others = ast.BoolOp(op, rest) if rest else ast.Constant(isinstance(op, ast.And))
                both = isinstance(op, ast.And)
                return self.choice(first, *((others, ast.Constant(False)) if both else (ast.Constant(True), others)))
            case ast.IfExp(test, yes, no):
                return self.choice(test, yes, no)
            case ast.Call(callee, args, []):
                return self.call(callee, [self.expression(arg) for arg in args])
        raise self.unsupported(node)

    def choice(self, test: ast.expr, yes: ast.expr, no: ast.expr) -> Operand:
        otherwise, done = self.label(), self.label()
        self.branch(self.expression(test), otherwise)
        self.assign(f".{done}", self.expression(yes))
        self.enter(otherwise, after_jump_to=done)
        self.assign(f".{done}", self.expression(no))
        self.enter(done)
        return self.expression(ast.Name(f".{done}"))

    def call(self, callee: ast.expr, args: list[Operand]) -> Operand:
        match callee:
            case ast.Name("float" | "int" as name):
                return self.cast(args[0], float if name == "float" else int)
            case ast.Name("spread"):
                return self.cast(args[0], Lanes)
            case ast.Name("packed" | "flat" as name):
                return Operand(args[0].text, Packed if name == "packed" else Floats)
            case ast.Name("claim"):
                return self.value(int, f"atomicrmw add {args[0]}, {args[1]} monotonic")
            case ast.Name("lane_sum"):
                return self.lane_sum(args[0])
            case ast.Name("min" | "max" as name):
                result = args[0]
                for arg in args[1:]:
                    result, arg = self.alike(result, arg)
                    result = self.select(self.compare("<" if name == "min" else ">", arg, result), arg, result)
                return result
            case ast.Name("abs" as name) | ast.Attribute(ast.Name("math"), name):
                return self.mathematics(name, self.cast(args[0], Lanes if args[0].kind is Lanes else float))
            case ast.Name(name) if name not in self.variables:
                function = self.constants[name]
                *declared, returned = function.__annotations__.values()
                kinds = [arg.kind if isinstance(kind, UnionType) and arg.kind in get_args(kind) else kind
                         for arg, kind in zip(args, declared, strict=True)]  # fmt: skip
                symbol = f"{function.__name__}.{len(self.symbols)}"
                target = "@" + self.symbols.setdefault(_Version(function, tuple(kinds)), symbol)
            case _:
                target, kinds, returned = self.expression(callee).text, [arg.kind for arg in args], None
        listed = ", ".join(str(self.cast(arg, kind)) for arg, kind in zip(args, kinds, strict=True))
        if returned is not None:
            return self.value(returned, f"call {llvm_type(returned)} {target}({listed})")
        self.lines.append(f"call void {target}({listed})")
        return Operand("", None)


class _Statements(_Expressions):
    def definition(self, linkage: str) -> str:
        tree = ast.parse(inspect.getsource(self.function)).body[0]
        assert isinstance(tree, ast.FunctionDef)
        kinds = dict(zip(self.function.__annotations__, self.version.kinds, strict=False))
        self.returned = self.function.__annotations__["return"]
        self.loops: list[tuple[str, str]] = []
        parameters = [Operand(f"%{name}.in", kind) for name, kind in kinds.items()]
        for name, parameter in zip(kinds, parameters, strict=True):
            self.assign(name, parameter)
        self.block(tree.body)
        head = f"{llvm_type(self.returned)} @{self.symbols[self.version]}({', '.join(map(str, parameters))})"
        storage = [f"{each.text} = alloca {llvm_type(each.kind)}" for each in self.variables.values()]
        last = "unreachable" if self.returned else "ret void"
        return "\n".join([f"define {linkage} {head} nounwind {{", *storage, *self.lines, last, "}"])

    def block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            self.statement(statement)

    def statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Expr(ast.Constant(str())):
                pass
            case ast.Expr(value):
                self.expression(value)
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
                for target, operand in zip(targets, [self.expression(each) for each in values], strict=True):
                    self.set(target, operand)
            case ast.Assign(targets, value):
                operand = self.expression(value)
                for target in targets:
                    self.set(target, operand)
            case ast.AugAssign(target, op, value):
                place = self.place(target)
                self.put(self.arithmetic(op, self.load(place.kind, place), self.expression(value)), place)
            case ast.If(test, body, orelse):
                otherwise, done = self.label(), self.label()
                self.branch(self.expression(test), otherwise)
                self.block(body)
                self.enter(otherwise, after_jump_to=done)
                self.block(orelse)
                self.enter(done)
            case ast.While(test, body, []):
                self.loop(test, body, [])
            case ast.For(ast.Name(name), ast.Call(ast.Name("range"), bounds), body, []):
                self.count(name, bounds, body)
            case ast.For(target, ast.Name(table), body, []):
                for item in self.constants[table]:
                    self.bind(target, item)
                    self.block(body)
            case ast.Break() | ast.Continue():
                self.enter(self.label(), after_jump_to=self.loops[-1][isinstance(node, ast.Break)])
            case ast.Return(returned):
                result = self.cast(self.expression(returned), self.returned) if returned else "void"
                self.lines += [f"ret {result}", f"{self.label()}:"]
            case _:
                raise self.unsupported(node)

    def set(self, target: ast.expr, value: Operand) -> None:
        if isinstance(target, ast.Name):
            self.assign(target.id, value)
        else:
            self.put(value, self.place(target))

    def bind(self, target: ast.expr, item: Any) -> None:
        if isinstance(target, ast.Tuple):
            for part, piece in zip(target.elts, item, strict=True):
                self.bind(part, piece)
        elif isinstance(target, ast.Name) and target.id not in self.variables:
            self.constants[target.id] = item
        else:
            raise self.unsupported(target)

    def count(self, name: str, bounds: list[ast.expr], body: list[ast.stmt]) -> None:
        first, last = (ast.Constant(0), bounds[0]) if len(bounds) == 1 else bounds[:2]
        step = 1 if len(bounds) < 3 else self.constants.get(ast.unparse(bounds[2])) or ast.literal_eval(bounds[2])
        counter, limit = ast.Name(f".{self.label()}"), ast.Name(f".{self.label()}")
        self.statement(ast.Assign([ast.Tuple([counter, limit])], ast.Tuple([first, last])))
        test = ast.Compare(counter, [ast.Lt() if step > 0 else ast.Gt()], [limit])
        self.loop(
            test,
            [ast.Assign([ast.Name(name)], counter), *body],
            [ast.AugAssign(counter, ast.Add(), ast.Constant(step))],
        )

    def loop(self, test: ast.expr, body: list[ast.stmt], advance: list[ast.stmt]) -> None:
        top, again, done = self.label(), self.label(), self.label()
        self.enter(top)
        self.branch(self.expression(test), done)
        self.loops.append((again, done))
        self.block(body)
        self.loops.pop()
        self.enter(again)
        self.block(advance)
        self.enter(done, after_jump_to=top)
