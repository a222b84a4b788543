"""A parameter that follows a timetable."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from epigui.language import tr
from epigui.model.checks import check_times, refuse


@dataclass(frozen=True)
class Schedule:
    """``values`` at ``times``, held (``step``) or joined by ramps (``linear``); constant outside its ends."""

    times: tuple[float, ...]
    values: tuple[float, ...]
    interpolate: str = "step"

    def at(self, time: Any) -> Any:
        """The value at a time or an array of times. A step takes its new value at its own time."""
        if self.interpolate == "linear":
            return np.interp(time, self.times, self.values)
        return np.asarray(self.values, float)[np.maximum(np.searchsorted(self.times, time, "right") - 1, 0)]

    def check(self, place: str, field: str) -> None:
        check_times(self.times, place, field)
        if len(self.values) != len(self.times):
            problem = tr("there are {times} times but {values} values.", times=len(self.times), values=len(self.values))
            raise refuse(place, problem, field)
        if not np.isfinite(self.values).all():
            raise refuse(place, tr("the value must be a finite number."), field)
        if self.interpolate not in ("step", "linear"):
            raise refuse(place, tr('interpolate must be "step" or "linear".'), field)
