"""Drawing time series on up to three stacked axes."""

import html
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF

from epigui.language import tr
from epigui.solver.run import Array
from epigui.ui.panels.time_series import Series
from epigui.ui.theme import faded, theme
from epigui.ui.widgets.plot import SMOOTH_POINTS, Panel, Plot
from epigui.ui.widgets.thinning import thinned

#: A logarithmic axis shows no more powers of ten than a double has.
_FLOOR = 1e-300
_MOST_MARKS = 200


class Trace(NamedTuple):
    panel: int
    series: Series
    x: Array
    y: Array
    #: The name of the pinned run that it belongs to, if any.
    overlay: str | None = None


class _Curve(pg.PlotCurveItem):
    """Claims its whole panel. Measuring the data for a tighter outline costs more than drawing it."""

    def boundingRect(self) -> QRectF:
        box = self.getViewBox()
        return box.viewRect() if isinstance(box, pg.ViewBox) else QRectF()

    def viewTransformChanged(self) -> None:
        self.prepareGeometryChange()


class TimePlot(Plot):
    """Panels: all compartments, the infected on their own scale, and everything else."""

    def __init__(self, scale: float) -> None:
        super().__init__(tr("Time series"), scale)
        self.traces: list[Trace] = []
        self._items: dict[tuple[Any, ...], Any] = {}
        self._log = self._hurried = self._zoomed = self._drawing = False
        self._end, self._span = 1.0, (0.0, 1.0)
        self._used: tuple[int, ...] = (0,)
        self._levels: list[Any] = []
        self._level_values: list[float] = []
        self._pulses: Array = np.empty(0)
        for _ in range(2):
            self.add_panel()
        self._cursors = [panel.guide(0, vertical=True) for panel in self.panels]
        self._marks = _Curve(pen=self.panel.pen(theme().muted, 1.0), connect="pairs")
        self.panel.addItem(self._marks)
        for panel in self.panels:
            panel.disableAutoRange()
            panel.setMouseEnabled(x=True, y=False)
            panel.getAxis("left").setWidth(int(scale * 5.4 * self.fontMetrics().height()))
            panel.vb.sigXRangeChanged.connect(self._range_moved)
            panel.vb.sigResized.connect(self._redraw)
        self.set_cursor(None)

    def arrange(self, labels: Sequence[str], time_label: str, used: tuple[int, ...], levels: list[float]) -> None:
        """Choose which panels show. ``levels`` are marked in the last."""
        self._used = used
        self.ci.clear()
        for index, panel in enumerate(self.panels):
            if index in used:
                self.ci.addItem(panel, used.index(index), 0)
            panel.setVisible(index in used)
            panel.set_labels(time_label if index == used[-1] else "", labels[index])
            panel.getAxis("bottom").setStyle(showValues=index == used[-1])
        for line in self._levels:
            self.panels[2].removeItem(line)
        self._levels = [self.panels[2].guide(level) for level in levels]
        self._level_values = levels

    def show_traces(self, traces: list[Trace], end: float, pulses: Array, log: bool, hurried: bool) -> None:
        """``hurried`` draws a little less smoothly, to keep up with a slider."""
        if log != self._log:
            self._log = log
            for panel in self.panels:
                panel.getAxis("left").setLogMode(log)
        self.traces, self._pulses, self._hurried = traces, pulses, hurried
        self._zoomed &= end == self._end
        self._end = end
        self._redraw()

    def set_cursor(self, time: float | None) -> None:
        for line in self._cursors:
            line.setVisible(time is not None)
            line.setPos(time or 0.0)

    def show_all(self) -> None:
        self._zoomed = False
        self._redraw()

    def _range_moved(self, box: Any, span: tuple[float, float]) -> None:
        if not self._drawing:
            self._zoomed, self._span = True, (span[0], span[1])
            self._redraw()

    def _redraw(self) -> None:
        if self._drawing:
            return
        self._drawing = True
        try:
            span = self._span if self._zoomed else (0.0, self._end)
            unused = dict(self._items)
            for index in self._used:
                for key in self._draw_panel(index, span):
                    unused.pop(key, None)
            for key in unused:
                self.panels[key[0]].removeItem(self._items.pop(key))
            for line, level in zip(self._levels, self._level_values, strict=True):
                line.setPos(np.log10(level) if self._log else level)
        finally:
            self._drawing = False

    def _draw_panel(self, index: int, span: tuple[float, float]) -> list[Any]:
        panel, traces = self.panels[index], [each for each in self.traces if each.panel == index]
        curves = [self._visible_part(each, span) for each in traces]
        low, high = self._vertical_range([y for _, y in curves], panel, index)
        if panel.vb.viewRange() != [list(span), [low, high]]:
            panel.vb.setRange(xRange=span, yRange=(low, high), padding=0)
            panel.vb.prepareForPaint()  # left to the next paint, this would cause one more
        up = max(panel.vb.height(), 300) / (high - low)
        keys = []
        for number, (trace, (x, y)) in enumerate(zip(traces, curves, strict=True)):
            keys.append(key := (index, trace.series, trace.overlay, number))
            if key not in self._items:
                self._items[key] = self._new_item(panel, trace)
            x, y = thinned(x, y, up)
            whole = trace.series.dashed or (len(x) <= SMOOTH_POINTS and not self._hurried)
            self._items[key].setSegmentedLineMode("off" if whole else "on")
            self._items[key].setData(x, y, connect="finite" if np.isnan(y).any() else "all")
        if index == 0:
            marks = self._pulses if len(self._pulses) <= _MOST_MARKS else self._pulses[:0]
            self._marks.setData(marks.repeat(2), np.tile([high, high - 0.02 * (high - low)], len(marks)))
        return keys

    def _visible_part(self, trace: Trace, span: tuple[float, float]) -> tuple[Array, Array]:
        x, y = trace.x, trace.y
        if self._zoomed:
            first, last = np.searchsorted(x, span)
            x, y = x[max(first - 1, 0) : last + 1], y[max(first - 1, 0) : last + 1]
        if self._log:
            return x, np.log10(np.where((y > _FLOOR) & (y < np.inf), y, np.nan))
        return x, y if np.isfinite(y).all() else np.where(np.isfinite(y), y, np.nan)

    def _vertical_range(self, curves: list[Array], panel: Panel, index: int) -> tuple[float, float]:
        ends = [(np.fmin.reduce(y), np.fmax.reduce(y)) for y in curves if len(y)]
        ends += [(np.log10(level) if self._log else level,) * 2 for level in self._level_values if index == 2]
        low, high = np.fmin.reduce(ends, None, initial=np.inf), np.fmax.reduce(ends, None, initial=-np.inf)
        if not -1e300 < low <= high < 1e300:
            return 0.0, 1.0
        low = low if self._log else min(low, 0.0)
        room = high - low if high - low > max(1e-9 * abs(high), 1e-290) else max(abs(high), 1.0)
        low, high = float(low - 0.02 * room), float(low + 1.06 * room)
        # Axes that follow every small change make the curves jitter under a slider, and are slow to repaint.
        shown_low, shown_high = panel.vb.viewRange()[1]
        fits = shown_low <= low + 0.015 * room and high - 0.04 * room <= shown_high
        return (shown_low, shown_high) if fits and shown_high - shown_low < 1.25 * room else (low, high)

    def _new_item(self, panel: Panel, trace: Trace) -> Any:
        series, faint = trace.series, trace.overlay is not None
        pen = panel.pen(faded(series.colour, 0.45) if faint else series.colour, 1.2 if faint else 2.0, series.dashed)
        name = f"{series.label} ({trace.overlay})" if faint else series.label
        item = _Curve(pen=pen, antialias=True, name=html.escape(name))
        item.setZValue(-1 if faint else 1)
        panel.addItem(item)
        return item
