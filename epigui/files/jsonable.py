"""Results as strict JSON."""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from epigui.language import Text


def to_json(item: Any) -> str:
    """Arrays become lists, a complex number ``[re, im]``, and a number that is not finite ``null``."""
    return json.dumps(_plain(item), allow_nan=False)


def _plain(item: Any) -> Any:
    if isinstance(item, np.ndarray | np.generic):
        item = item.tolist()
    if isinstance(item, Mapping):
        return {key: _plain(each) for key, each in item.items()}
    if isinstance(item, list | tuple):
        return [_plain(each) for each in item]
    if isinstance(item, complex):
        return [_plain(item.real), _plain(item.imag)]
    if isinstance(item, float) and not math.isfinite(item):
        return None
    return str(item) if isinstance(item, Text) else item
