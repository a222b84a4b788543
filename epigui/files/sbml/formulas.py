"""libSBML's formula trees as our expressions."""

import math
from collections.abc import Callable
from decimal import Decimal
from functools import reduce
from itertools import pairwise
from typing import Any

import libsbml

from epigui.errors import InputError
from epigui.language import tr
from epigui.model.checks import shown
from epigui.model.expression import ONE, TIME, TWO, ZERO, Expr, call, name, number, substitute, total

NODE_LIMIT = 50_000
#: SBML leaves some values undefined, such as a piecewise with no piece that applies. A run that needs one stops.
UNDEFINED = ZERO / ZERO

_SAME = {word: word for word in ("exp", "abs", "floor", "sin", "cos", "tan", "sinh", "cosh", "tanh", "not")}
_PLAIN = _SAME | {"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
_RELATIONS = {"lt": "<", "leq": "<=", "gt": ">", "geq": ">=", "eq": "==", "neq": "!="}
_RECIPROCALS = {"sec": "cos", "csc": "sin", "cot": "tan", "sech": "cosh", "csch": "sinh", "coth": "tanh"}
_KINDS = {
    value: word.split("_", 2)[-1].lower()
    for word, value in vars(libsbml).items()
    if word.startswith(("AST_FUNCTION_", "AST_LOGICAL_", "AST_RELATIONAL_", "AST_CONSTANT_", "AST_NAME_"))
} | {
    libsbml.AST_PLUS: "plus", libsbml.AST_MINUS: "minus", libsbml.AST_TIMES: "times", libsbml.AST_DIVIDE: "divide",
    libsbml.AST_POWER: "power",
}  # fmt: skip
_CONSTANTS = {
    "time": TIME, "avogadro": number(6.02214179e23), "pi": number(math.pi), "e": number(math.e), "true": ONE,
    "false": ZERO,
}  # fmt: skip


def constant(value: float) -> Expr:
    """Infinity, which files use for "never", becomes a huge number."""
    return UNDEFINED if math.isnan(value) else number(math.copysign(1e300, value) if math.isinf(value) else value)


class Formulas:
    """Converts the formulas of one model, with its function definitions written out."""

    def __init__(self, model: Any, rate_of: Callable[[Expr], Expr]) -> None:
        self._definitions = {each.getId(): each for each in model.getListOfFunctionDefinitions()}
        self._bodies: dict[str, Expr | None] = {}
        self._rate_of = rate_of
        self._room = 10 * NODE_LIMIT

    def convert(self, tree: Any, symbol: Callable[[str], Expr]) -> Expr:
        """``symbol`` gives the meaning of each identifier. The walk is iterative, because a long sum is a deep tree."""
        if tree is None:
            raise InputError(tr("the formula is missing."))
        order = [tree]
        for each in order:
            order.extend(map(each.getChild, range(each.getNumChildren())))
        results: list[Expr] = [ZERO] * len(order)
        end = len(order)
        for index in reversed(range(len(order))):
            start = end - order[index].getNumChildren()
            results[index], end = self._node(order[index], results[start:end], symbol), start
        return results[0]

    def _node(self, tree: Any, args: list[Expr], symbol: Callable[[str], Expr]) -> Expr:
        if tree.isNumber():
            # libSBML multiplies mantissa and power of ten, which is often one digit off the number as written.
            exact = tree.getType() == libsbml.AST_REAL_E and 0 < abs(tree.getValue()) < math.inf
            return constant(
                float(Decimal(str(tree.getMantissa())).scaleb(tree.getExponent())) if exact else tree.getValue()
            )
        if tree.getType() == libsbml.AST_NAME:
            return symbol(tree.getName())
        if tree.getType() == libsbml.AST_FUNCTION:
            return self._call(tree.getName(), args)
        word = _KINDS.get(tree.getType()) or tree.getName() or "?"
        if word == "rate_of" and len(args) == 1:
            return self._rate_of(args[0])
        if word == "delay" and len(args) == 2 and args[1] is not ZERO:
            raise InputError(tr("delay() is not supported: epigui solves ordinary differential equations."))
        return _operation(word, args)

    def _call(self, word: str, args: list[Expr]) -> Expr:
        if word not in self._definitions:
            raise InputError(tr('unknown function "{word}".', word=shown(word)))
        definition = self._definitions[word]
        # COPASI writes what older levels lack as a dummy function, and gives the meaning in an annotation.
        annotation = definition.getAnnotationString()
        if "wiki/Derivative" in annotation and len(args) == 1:
            return self._rate_of(args[0])
        if "sbml.org/annotations/distribution" in annotation:
            raise InputError(
                tr('the function "{word}" draws random numbers, which is not supported.', word=shown(word))
            )
        if len(args) != (wanted := definition.getNumArguments()):
            problem = tr('"{word}" takes {wanted} argument(s), not {given}.', word=word, wanted=wanted, given=len(args))
            raise InputError(problem)
        body = self._body(word)
        self._room -= len(body.nodes)
        if len(body.nodes) > NODE_LIMIT or self._room < 0:
            raise InputError(tr('the function "{word}" is too large once it is written out.', word=shown(word)))
        return substitute([body], {f"#{index}": arg for index, arg in enumerate(args)})[0]

    def _body(self, word: str) -> Expr:
        definition = self._definitions[word]
        bound = [definition.getArgument(index).getName() for index in range(definition.getNumArguments())]

        def argument(given: str) -> Expr:
            if given not in bound:
                raise InputError(
                    tr('"{name}" is not an argument of the function "{word}".', name=shown(given), word=word)
                )
            return name(f"#{bound.index(given)}")

        if word not in self._bodies:
            self._bodies[word] = None
            self._bodies[word] = self.convert(definition.getBody(), argument)
        if (body := self._bodies[word]) is None:
            raise InputError(tr('the function "{word}" calls itself.', word=shown(word)))
        return body


def _operation(word: str, args: list[Expr]) -> Expr:
    match word, args:
        case _, [] if word in _CONSTANTS:
            return _CONSTANTS[word]
        case "plus", _:
            return total(args)
        case "times", _:
            return reduce(Expr.__mul__, args, ONE)
        case "and" | "or", []:
            return number(word == "and")
        case "and" | "or" | "min" | "max", [_, *_]:
            return reduce(lambda left, right: call(word, left, right), args)
        case "xor", _:
            return reduce(lambda left, right: call("!=", left, call("!=", right, ZERO)), args, ZERO)
        case _, [_, _, *_] if word in _RELATIONS:
            return _operation("and", [call(_RELATIONS[word], *pair) for pair in pairwise(args)])
        case "piecewise", _:
            result = args[-1] if len(args) % 2 else UNDEFINED
            for value, test in reversed(list(zip(args[::2], args[1::2], strict=False))):
                result = call("if", test, value, result)
            return result
        case _, [x] if (found := _of_one(word, x)) is not None:
            return found
        case _, [x, y] if (found := _of_two(word, x, y)) is not None:
            return found
    raise InputError(tr('"{word}" with {count} argument(s) is not supported.', word=shown(word), count=len(args)))


def _of_one(word: str, x: Expr) -> Expr | None:
    if word in _PLAIN:
        return call(_PLAIN[word], x)
    if word in _RECIPROCALS:
        return ONE / call(_RECIPROCALS[word], x)
    if word.startswith("arc") and word[3:] in _RECIPROCALS:
        return _of_one("arc" + _RECIPROCALS[word[3:]], ONE / x)
    match word:
        case "minus":
            return -x
        case "ceiling":
            return -call("floor", -x)
        case "root" | "log":
            return _of_two(word, number(2 if word == "root" else 10), x)
        case "arcsinh" | "arccosh":
            return call("log", x + call("sqrt", x * x + ONE if word == "arcsinh" else x * x - ONE))
        case "arctanh":
            return call("log", (ONE + x) / (ONE - x)) / TWO
        case "factorial" if x.op == "number" and x.value in range(171):
            return number(math.factorial(int(x.value)))
    return None


def _of_two(word: str, x: Expr, y: Expr) -> Expr | None:
    match word:
        case "minus" | "divide" | "power":
            return call({"minus": "-", "divide": "/", "power": "^"}[word], x, y)
        case "root":
            return call("sqrt", y) if x is TWO else y ** (ONE / x)
        case "log":
            return call("log", y) / call("log", x)
        case "implies":
            return call("or", call("not", x), y)
        case "delay":
            return x
        case "quotient" | "rem":
            whole = call("if", call("<", x / y, ZERO), -call("floor", -(x / y)), call("floor", x / y))
            return whole if word == "quotient" else x - y * whole
    return None
