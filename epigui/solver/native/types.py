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
    Function = Callable[[Any, Floats, Floats, Floats, Floats], None]
    Functions = Sequence[Function]
    Lanes = NDArray[np.float64]
    Packed = NDArray[np.float64]
else:

    class Floats:
        """A pointer to doubles. ``a[i:]`` is a pointer further on; nothing is bounds-checked."""

    class Ints:
        """A pointer to 64-bit integers."""

    class Function:
        """A generated function ``f(t, y, p, out, extra)``, of a float and Floats or of Lanes and Packed."""

    class Functions:
        """A pointer to Functions."""

    class Lanes:
        """LANES doubles that one instruction works on. A number in arithmetic with them counts in every lane."""

    class Packed:
        """A pointer to Lanes."""


LANES = 4
_NOTHING = ctypes.c_char * 0


def spread(value: float) -> Lanes:
    return np.full(LANES, value)


def packed(numbers: Floats) -> Packed:
    """The same memory, LANES numbers to an element."""
    return numbers.reshape(-1, LANES)


def flat(lanes: Packed) -> Floats:
    """The same memory, one number to an element."""
    return lanes.reshape(-1)


def lane_sum(values: Any) -> float:
    return float(values.sum())


def claim(counter: Ints, amount: int) -> int:
    """Add to ``counter[0]`` and return what it was, in a step that no other thread can come between."""
    counter[0] += amount
    return int(counter[0] - amount)


class Record:
    """Base of a structure that is passed by reference. Subclasses list their fields as annotations.

    A field of type ``list[SomeRecord]`` points to the addresses of such records.
    """


@cache
def _structure(record: type) -> Any:
    kinds = {float: ctypes.c_double, int: ctypes.c_int64}
    fields = [(name, kinds.get(kind, ctypes.c_void_p)) for name, kind in record.__annotations__.items()]
    return type(record.__name__, (ctypes.Structure,), {"_fields_": fields, "__slots__": ("kept_alive",)})


def allocate(record: type | ctypes.Structure, **fields: Any) -> Any:
    """An instance of a Record for compiled code, or a copy of one with other fields.

    Arrays must be C-contiguous. They go by address, and stay alive with it.
    """
    instance = _structure(record)() if isinstance(record, type) else type(record).from_buffer_copy(record)
    for name, value in fields.items():
        setattr(instance, name, _address(value) if isinstance(value, np.ndarray) else value)
    instance.kept_alive = record, fields
    return instance


def _address(array: Any) -> int:
    if array.flags.writeable:  # several times quicker than NumPy's own way, and it refuses a strided array
        return ctypes.addressof(_NOTHING.from_buffer(array))
    return array.ctypes.data


def aligned(count: int) -> Any:
    """Zeros that begin at a cache line, so that no Lanes straddle two."""
    memory = np.zeros(count + 8)
    return memory[-_address(memory) % 64 // 8 :]
