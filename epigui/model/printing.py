"""Expression to text that the parser reads back."""

from epigui.model.expression import COMPARISONS, Expr, fold
from epigui.model.parser import BINDING, PI, Value

_SIGN, _ATOM = 6, 9


def value_text(value: Value) -> str:
    """A formula as it is, or the shortest text that gives exactly this number."""
    return value if isinstance(value, str) else repr(float(value)).removesuffix(".0")


def to_text(expression: Expr) -> str:
    return fold([expression], _visit)[0][0]


def _visit(each: Expr, args: list[tuple[str, int]]) -> tuple[str, int]:
    """The text, and how tightly its outermost operator binds."""

    def operand(index: int, needed: int) -> str:
        text, binding = args[index]
        return text if binding >= needed else f"({text})"

    if each.op == "name":
        return each.name, _ATOM
    if each.op == "number":
        return "pi" if each is PI else value_text(each.value), _SIGN if each.value < 0 else _ATOM
    if each.op == "neg":
        return "-" + operand(0, _SIGN + 1), _SIGN
    if each.op in BINDING:
        binding = BINDING[each.op]
        sign = each.op if binding >= BINDING["*"] else f" {each.op} "
        return operand(0, binding + (each.op in ("^", *COMPARISONS))) + sign + operand(1, binding + 1), binding
    return f"{each.op}({', '.join(text for text, _ in args)})", _ATOM
