"""What the verbs that vary settings share."""

import argparse
from collections import deque
from collections.abc import Iterable, Sequence
from typing import TypeVar

from epigui.analysis.sweeps.spans import Span, span_of
from epigui.cli.common import number
from epigui.errors import InputError
from epigui.language import tr
from epigui.model.scenario import Scenario

T = TypeVar("T")
SPAN_HELP = "NAME, NAME LOW HIGH, or NAME LOW HIGH log"


def span_from(scenario: Scenario, words: Sequence[str]) -> Span:
    if len(words) not in (1, 3, 4) or words[3:] not in ([], ["log"]):
        raise InputError(tr('"{text}": write NAME, NAME LOW HIGH, or NAME LOW HIGH log.', text=" ".join(words)))
    try:
        low, high = map(number, words[1:3]) if words[1:] else (None, None)
    except argparse.ArgumentTypeError as error:
        raise InputError(f"{words[0]}: {error}") from None
    return span_of(scenario, words[0], low, high, True if words[3:] else None)


def last(results: Iterable[T]) -> T:
    """The complete one of some ever more complete results."""
    return deque(results, maxlen=1)[0]
