"""Typed access to the tables of a file from a stranger."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from epigui.errors import InputError
from epigui.language import Text, tr
from epigui.model.checks import shown
from epigui.model.parser import Value, suggestion

T = TypeVar("T")
#: Checks one raw value, given its place, and returns it in its proper type.
Reader = Callable[[Any, str], T]


def _wrong(raw: Any, place: str, expected: str) -> InputError:
    return InputError(
        tr("{place}: expected {expected}, found {found}.", place=place, expected=expected, found=shown(repr(raw)))
    )


def string(raw: Any, place: str) -> str:
    if not isinstance(raw, str):
        raise _wrong(raw, place, tr("text in quotes"))
    return raw


def flag(raw: Any, place: str) -> bool:
    if not isinstance(raw, bool):
        raise _wrong(raw, place, tr("true or false"))
    return raw


def integer(raw: Any, place: str) -> int:
    if isinstance(raw, bool) or not isinstance(raw, int):
        raise _wrong(raw, place, tr("a whole number"))
    return raw


def real(raw: Any, place: str) -> float:
    if isinstance(raw, bool) or not isinstance(raw, int | float) or abs(raw) > 1e308 or math.isnan(raw):
        raise _wrong(raw, place, tr("a finite number"))
    return float(raw)


def value(raw: Any, place: str) -> Value:
    """A number or the text of an expression."""
    return raw if isinstance(raw, str) else real(raw, place)


def text(raw: Any, place: str) -> Text:
    """Words, or a table of them by language: ``{ en = "...", es = "..." }``."""
    return Text.of(table_of(string)(raw, place) if isinstance(raw, Mapping) else string(raw, place))


def list_of(read: Reader[T]) -> Reader[tuple[T, ...]]:
    def read_list(raw: Any, place: str) -> tuple[T, ...]:
        if not isinstance(raw, list | tuple):
            raise _wrong(raw, place, tr("a list in [ ]"))
        return tuple(read(item, f"{place}[{index}]") for index, item in enumerate(raw, 1))

    return read_list


def table_of(read: Reader[T]) -> Reader[dict[str, T]]:
    def read_table(raw: Any, place: str) -> dict[str, T]:
        if not isinstance(raw, Mapping):
            raise _wrong(raw, place, tr("a table"))
        return {key: read(item, f"{place}.{key}") for key, item in raw.items()}

    return read_table


def record(raw: Any, place: str, readers: Mapping[str, Reader[Any]], required: tuple[str, ...] = ()) -> dict[str, Any]:
    """The keys that are present, each through its reader. A misspelt key is refused rather than ignored."""
    if not isinstance(raw, Mapping):
        raise _wrong(raw, place, tr("a table"))
    where = f"{place}: " if place else ""
    for key in raw:
        if key not in readers:
            raise InputError(where + tr('unknown key "{key}".', key=shown(key)) + suggestion(key, readers))
    for key in required:
        if key not in raw:
            raise InputError(where + tr('"{key}" is missing.', key=key))
    return {key: readers[key](item, f"{place}.{key}" if place else key) for key, item in raw.items()}
