"""Our expressions as MathML, with every digit of their numbers."""

from collections.abc import Mapping

from epigui.model.expression import Expr, fold
from epigui.model.printing import value_text

_TIME = '<csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol>'
_TESTS = {"<": "lt", "<=": "leq", ">": "gt", ">=": "geq", "==": "eq", "!=": "neq"}
_LOGIC = ("and", "or", "not")
_TAGS = _TESTS | {
    "+": "plus", "-": "minus", "neg": "minus", "*": "times", "/": "divide", "^": "power", "log": "ln", "sqrt": "root",
    "asin": "arcsin", "acos": "arccos", "atan": "arctan",
}  # fmt: skip


def mathml(expression: Expr, ids: Mapping[str, str], *, test: bool = False) -> str:
    """A ``math`` element. Our truth values are numbers and SBML's are not, so each is converted where it is used."""

    def visit(each: Expr, parts: list[str]) -> str:
        if each.op == "name":
            return _TIME if each.name == "t" else f"<ci>{ids[each.name]}</ci>"
        if each.op == "number":
            digits, _, power = value_text(each.value).partition("e")
            return f'<cn type="e-notation">{digits}<sep/>{int(power)}</cn>' if power else f"<cn>{digits}</cn>"
        args = [
            _as(arg, part, each.op in _LOGIC or (each.op == "if" and index == 0))
            for index, (arg, part) in enumerate(zip(each.args, parts, strict=True))
        ]
        if each.op == "if":
            chained = args[2].startswith("<piecewise>")
            rest = args[2].removeprefix("<piecewise>") if chained else f"<otherwise>{args[2]}</otherwise></piecewise>"
            return f"<piecewise><piece>{args[1]}{args[0]}</piece>{rest}"
        if each.op == "log1p":
            return f"<apply><ln/><apply><plus/><cn>1</cn>{args[0]}</apply></apply>"
        return f"<apply><{_TAGS.get(each.op, each.op)}/>{''.join(args)}</apply>"

    body = _as(expression, fold([expression], visit)[0], test)
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML">{body}</math>'


def _as(expression: Expr, text: str, test: bool) -> str:
    if (expression.op in _TESTS or expression.op in _LOGIC) == test:
        return text
    if test:
        return f"<apply><neq/>{text}<cn>0</cn></apply>"
    return f"<piecewise><piece><cn>1</cn>{text}</piece><otherwise><cn>0</cn></otherwise></piecewise>"
