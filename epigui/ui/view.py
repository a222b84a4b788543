"""The base of every view, and the holder that builds one when it is first needed."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from epigui.errors import EpiguiError
from epigui.language import tr

if TYPE_CHECKING:
    from epigui.ui.shell import Shell


class View(QWidget):
    """Override the ``..._changed`` hooks. They are called only while the view shows; it catches up when shown."""

    def __init__(self, shell: "Shell") -> None:
        super().__init__()
        self.shell, self.document, self.live = shell, shell.document, shell.live
        self._seen: dict[str, tuple[object, ...]] = {}
        for signal in (self.document.changed, self.live.run_changed, self.live.report_changed):
            signal.connect(self._follow)

    def model_changed(self) -> None:
        """The model, the names of the settings or the kinds of strategy differ. `scenario_changed` comes next."""

    def scenario_changed(self) -> None:
        """``document.scenario`` is another one. This runs at every move of a slider, so keep it cheap."""

    def run_changed(self) -> None:
        """``live.run`` or ``live.error`` is new."""

    def report_changed(self) -> None:
        """``live.report`` or ``live.report_error`` is new."""

    def save_state(self) -> Any:
        """What a session keeps of this view: dictionaries and lists of numbers, text and numeric arrays; or None."""
        return None

    def restore_state(self, state: Any) -> None:
        """Take back a saved state, or start afresh for None. It comes from a file: raise InputError if it is wrong.

        The hooks have already run for the scenario that goes with it.
        """

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()

    def _follow(self) -> None:
        if self.isVisible():
            self.catch_up()

    def catch_up(self) -> None:
        """Call the hooks for all that has changed since they last ran."""
        scenario, live = self.document.scenario, self.live
        kinds = [(each.kind, each.enabled) for each in scenario.strategies]
        shape = (scenario.model, scenario.structure.constant, list(scenario.parameters), kinds)
        if self._seen.get("model") != shape:
            self._seen["model"] = shape
            self.model_changed()
        for key, now, hook in (
            ("scenario", (scenario, self.document.baseline), self.scenario_changed),
            ("run", (live.run, live.error), self.run_changed),
            ("report", (live.report, live.report_error), self.report_changed),
        ):
            before = self._seen.get(key, (None, None))
            self._seen[key] = now
            if now[0] is not before[0] or now[1] is not before[1]:
                hook()


def restore_or_reset(restore: Callable[[Any], object], state: Any, name: str) -> str:
    """Take back a saved state. If it is wrong in any way, start afresh instead and return the reason."""
    try:
        restore(state)
    except (EpiguiError, LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        if state is None:
            raise
        restore(None)
        return tr("The saved state of {view} cannot be used: {reason}", view=name, reason=error)
    return ""


class Holder(QWidget):
    """Stands in a tab or dock for a view, and keeps its saved state until it is built."""

    #: A saved state could not be used, for this reason.
    complained = Signal(str)

    def __init__(self, title: str, factory: Callable[[], View]) -> None:
        super().__init__()
        self.title, self._factory = title, factory
        self.built: View | None = None
        self._state: Any = None
        self._front = True
        self.setAccessibleName(title)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    def view(self) -> View:
        if self.built is None:
            self.built = self._factory()
            self.built.setAccessibleName(self.built.accessibleName() or self.title)
            self._layout.addWidget(self.built)
            self.restore_state(self._state)
            self.built.setVisible(self._front)
        return self.built

    @property
    def on_show(self) -> bool:
        return self._front and self.isVisible()

    def set_front(self, front: bool) -> None:
        self._front = front
        if self.on_show:
            self.view()
        if self.built is not None:
            self.built.setVisible(front)

    def save_state(self) -> Any:
        if self.built is None:
            return self._state
        return self.built.save_state()

    def restore_state(self, state: Any) -> None:
        self._state = state if self.built is None else None
        if self.built is None:
            return
        self.built.catch_up()
        if complaint := restore_or_reset(self.built.restore_state, state, self.title):
            self.complained.emit(complaint)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, 60)  # one wide view must not force the window past the screen

    def showEvent(self, event: QShowEvent) -> None:
        self.set_front(self._front)
