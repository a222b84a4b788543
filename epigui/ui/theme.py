"""Colours, in a light and a dark version."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPalette
from PySide6.QtWidgets import QApplication, QProxyStyle, QStyle

from epigui.model.model import Model


@dataclass(frozen=True)
class Theme:
    dark: bool
    window: str
    paper: str
    text: str
    muted: str
    line: str
    accent: str
    good: str
    bad: str
    mixed: str
    #: Series colours that people with colour blindness can tell apart (after Okabe and Ito, and Paul Tol).
    cool: tuple[str, ...]
    warm: tuple[str, ...]

    def tone(self, name: str) -> str:
        return {"good": self.good, "bad": self.bad, "mixed": self.mixed}.get(name, self.muted)

    def series(self, index: int) -> str:
        """The colour for the n-th of several things that are not compartments."""
        mixed = [colour for pair in zip(self.cool, self.warm, strict=False) for colour in pair]
        return mixed[index % len(mixed)]

    def state(self, model: Model, word: str) -> str:
        """A compartment's one colour: warm if infected, else cool. Vermilion goes to the first infectious one."""
        if word not in model.infected:
            healthy = [each for each in model.states if each not in model.infected]
            return self.cool[healthy.index(word) % len(self.cool)] if word in healthy else self.muted
        first = model.first_infectious
        return self.warm[sorted(model.infected, key=lambda each: each != first).index(word) % len(self.warm)]


LIGHT = Theme(
    False, "#f3f4f6", "#ffffff", "#1c2128", "#59636e", "#d0d5dc", "#0b69b7", "#00795a", "#c23b00", "#8f6200",
    ("#0072b2", "#009e73", "#56b4e9", "#332288", "#44aa99", "#117733", "#7f8c99", "#6699cc"),
    ("#d55e00", "#e69f00", "#cc79a7", "#882255", "#999933", "#aa4499", "#8c510a", "#ee6677"),
)  # fmt: skip
DARK = Theme(
    True, "#24282e", "#181b20", "#e6e9ed", "#a3adb8", "#424952", "#58a9f0", "#3ecf9f", "#ff8a50", "#f0c050",
    ("#4aa8e8", "#2fc79b", "#a5d8f7", "#9a8cf0", "#7fd6c8", "#6fbf73", "#b0bac4", "#88aadd"),
    ("#ff7f33", "#f5bd3d", "#e59cc4", "#d9608f", "#cccc55", "#cf7fd0", "#cf9a55", "#ff99a5"),
)  # fmt: skip
_current = LIGHT


def theme() -> Theme:
    """The theme in use. The window is rebuilt when it changes, so widgets may read it once."""
    return _current


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


class _OutlinedFusion(QProxyStyle):
    """Fusion outlines a check box in a shade of the window's colour, so on a dark one an empty box vanishes."""

    def drawPrimitive(self, element: Any, option: Any, painter: QPainter, widget: Any = None) -> None:
        super().drawPrimitive(element, option, painter, widget)
        round_ = element == QStyle.PrimitiveElement.PE_IndicatorRadioButton
        if round_ or element == QStyle.PrimitiveElement.PE_IndicatorCheckBox:
            box = QRectF(option.rect).adjusted(0.5, 0.5, -0.5, -0.5)
            focused = QStyle.StateFlag.State_HasFocus in option.state
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(theme().accent) if focused else faded(theme().muted, 0.7))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(box, radius := box.width() / 2 if round_ else 1, radius)
            painter.restore()


def apply_theme(name: str) -> None:
    """``light``, ``dark`` or, for anything else, the system's choice."""
    global _current
    system_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = chosen = DARK if name == "dark" or (name != "light" and system_dark) else LIGHT
    if chosen.dark:
        QApplication.setStyle(_OutlinedFusion("Fusion"))
    elif QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    role, palette = QPalette.ColorRole, QPalette(QColor(chosen.window))
    for colour, roles in (
        (chosen.paper, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (chosen.window, (role.Window, role.AlternateBase, role.Button)),
        (chosen.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (chosen.muted, (role.PlaceholderText,)),
        (chosen.accent, (role.Highlight, role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded(chosen.muted, 0.6))
    QApplication.setPalette(palette)
