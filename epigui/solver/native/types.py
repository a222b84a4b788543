"""The types that compiled code may use, besides ``float``, ``int`` and ``bool``."""

import ctypes
from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Floats = NDArray[np.float64]
    Ints = NDArray[np.int64]
    Function = Callable[[float, Floats, Floats, Floats, Floats], None]
    Functions = Sequence[Function]
    Lanes = NDArray[np.float64]
else:

    class Floats:
        """A pointer to doubles. ``a[i:]`` is a pointer further on; nothing is bounds-checked."""

    class Ints:
        """A pointer to 64-bit integers."""

    class Function:
        """A generated function ``f(t, y, p, out, extra)``."""

    class Functions:
        """A pointer to Functions."""

    class Lanes:
        """LANES doubles that one instruction works on. A number in arithmetic with them counts in every lane."""


LANES = 4


def spread(value: float) -> Lanes:
    return np.full(LANES, value)


def gather(source: Floats, first: int) -> Lanes:
    return source[first : first + LANES].copy()


def scatter(target: Floats, first: int, values: Lanes) -> None:
    target[first : first + LANES] = values


def lane_sum(values: Lanes) -> float:
    return float(values.sum())


class Record:
    """Base of a structure that is passed by reference. Subclasses list their fields as annotations."""


@cache
def _structure(record: type) -> Any:
    kinds = {float: ctypes.c_double, int: ctypes.c_int64}
    fields = [(name, kinds.get(kind, ctypes.c_void_p)) for name, kind in record.__annotations__.items()]
    return type(record.__name__, (ctypes.Structure,), {"_fields_": fields})


def allocate(record: type, **fields: Any) -> ctypes.Structure:
    """An instance of a Record, for compiled code. C-contiguous arrays go by address and stay alive with it."""
    instance = _structure(record)(
        **{name: value.ctypes.data if isinstance(value, np.ndarray) else value for name, value in fields.items()}
    )
    instance.kept_alive = fields
    return instance
