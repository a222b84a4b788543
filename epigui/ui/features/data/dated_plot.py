"""A plot along a series' own time axis, which may be a calendar."""

import datetime
from typing import Any

import numpy as np
import pyqtgraph as pg

from epigui.fitting.series import DAY_RANGE, EPOCH, Array, Series
from epigui.ui.theme import faded
from epigui.ui.widgets.plot import Axis, Panel, Plot


class Calendar(Axis):
    """Days since 1970 as dates, while ``dated``."""

    dated = False

    def tickValues(self, low: float, high: float, size: float) -> Any:
        if not self.dated:
            return super().tickValues(low, high, size)
        low, high = np.clip([low, high], *DAY_RANGE).tolist()
        least = (high - low) * 7 * 1.4 * self.style["tickFont"].pointSizeF() / max(size, 1.0)
        if days := next((each for each in (1, 2, 7, 14) if each >= least), 0):
            return [(days, [float(day) for day in range(int(low), int(high) + 1) if (day - 4) % days == 0])]  # Mondays
        months = next((each for each in (1, 2, 3, 6, 12, 24, 60, 120, 240, 600) if each * 38 >= least), 12_000)
        first, last = (np.datetime64(int(each), "D").astype("datetime64[M]").astype(int) for each in (low, high))
        ticks = np.arange(first - first % months, last + 1, months).astype("datetime64[M]").astype("datetime64[D]")
        return [(30 * months, [float(day) for day in ticks.astype(int) if low <= day <= high])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if not self.dated:
            return super().tickStrings(values, scale, spacing)
        length = 10 if spacing < 30 else 7 if spacing < 360 else 4
        days = np.clip(values, *DAY_RANGE).astype(int).tolist()
        return [datetime.date.fromordinal(day + EPOCH).isoformat()[:length] for day in days]


class DatedPlot(Plot):
    def add_panel(self) -> Panel:
        panel = super().add_panel()
        old, axis = panel.getAxis("bottom"), Calendar("bottom")
        axis.enableAutoSIPrefix(False)
        axis.setPen(old.pen())
        axis.setTextPen(old.textPen())
        axis.style.update(old.style, hideOverlappingLabels=True)
        panel.setAxisItems({"bottom": axis})
        panel.setMouseEnabled(y=False)
        legend = panel.add_legend()  # in a strip above the axes, where it hides no data
        legend.setColumnCount(4)
        legend.setBrush(None)
        legend.layout.setContentsMargins(0, 0, 0, 0)
        legend.setParentItem(panel)
        legend.anchor((1, 0), (1, 0), (0, -2))
        panel.layout.setContentsMargins(1, self.fontMetrics().height() + 4, 1, 1)
        panel.vb.setAutoVisible(y=True)
        return panel

    def show_lower(self, share: int) -> None:
        """Give the second panel this much height against the first one's 2; none hides it."""
        below = self.panels[1]
        if share and below not in self.ci.items:
            self.addItem(below, 1, 0)
        elif not share and below in self.ci.items:
            self.removeItem(below)
        self.panel.getAxis("bottom").setStyle(showValues=not share)
        below.layout.setContentsMargins(1, self.fontMetrics().height() + 4 if below.legend.items else 1, 1, 1)
        self.ci.layout.setRowStretchFactor(0, 2)
        self.ci.layout.setRowStretchFactor(1, share)

    def reset(self, series: Series | None) -> None:
        """Empty the panels, for this series' axis."""
        for panel in self.panels:
            panel.clear()
            panel.legend.clear()
            axis = panel.getAxis("bottom")
            axis.dated, axis.picture = bool(series and series.dated), None
            axis.update()


def draw_series(panel: Panel, series: Series, colour: str, name: str = "") -> None:
    """Points, or a thin line where they would crowd."""
    series = series.present()
    if len(series.time) > 1500:
        item = panel.line(series.time, series.values, colour, name, width=1.0)
        item.setDownsampling(auto=len(series.time) > 20_000, method="peak")
    else:
        size = 7.0 if len(series.time) < 80 else 3.5 if len(series.time) < 400 else 2.0
        panel.points(series.time, series.values, colour, name, size=size)


def draw_band(panel: Panel, time: Array, band: tuple[Array, Array], colour: str, opacity: float, top: float) -> None:
    """However wide it is, a band stretches the range only a little past ``top``."""
    known = ~np.isnan(band[0] + band[1])
    for run in np.split(np.flatnonzero(known), np.flatnonzero(np.diff(np.flatnonzero(known)) > 1) + 1):
        if len(run) > 1:
            edges = [pg.PlotCurveItem(time[run], np.clip(each[run], -20 * top, 20 * top)) for each in band]
            item = pg.FillBetweenItem(*edges, brush=faded(colour, opacity))
            item.setZValue(-5)
            panel.addItem(item, ignoreBounds=True)
    reach = np.clip(np.concatenate(band)[np.tile(known, 2)], -1.5 * top, 1.5 * top)
    panel.addItem(pg.PlotCurveItem(np.tile(time[known], 2), reach, pen=None))
