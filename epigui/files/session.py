"""A scenario with the rest of the work done on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from epigui.model.scenario import Scenario

SUFFIX = ".epigui"


@dataclass(frozen=True)
class Session:
    scenario: Scenario
    #: What each view has saved, by its key: dictionaries and lists of numbers, text and numeric arrays.
    parts: Mapping[str, Any] = field(default_factory=dict)
