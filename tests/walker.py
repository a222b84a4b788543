"""Someone who uses the window at random. It knows kinds of control, and nothing of any view."""

import random
import sys
from collections import deque
from pathlib import Path

import shiboken6
from driver import LEFT
from PySide6 import QtWidgets as W
from PySide6.QtCore import QPoint, Qt, QThread, QTimer
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest

from epigui.files.opening import built_in_lessons
from epigui.files.scenario_file import built_in_models, scenario_to_text
from epigui.paths import RESOURCES

GOOD = ("0", "1", "2", "3", "7", "30", "0.5", "0,25", "0.01", "1/14", "200", "1e-4", "I", "S", "X", "beta", "0.1*S*I")
BAD = (
    "", "-1", "1e308", "1e-320", "1e400", "1e9", "nan", "1/0", "sqrt(-1)", "((", "t", "ñ 日本", "<b>&x</b>", "=1+1",
    "2020-02-30", "2014-12-08", "I > 0.1", "1, 2, 3", "9" * 40, "{0}%s\\", '"',
)  # fmt: skip
KEYS = "Tab Backtab Up Down Left Right Home End PageUp PageDown Space Return Escape Delete Backspace F2 Plus Minus"
TABLES = ("day,cases\n0,1\n1,3\n2,8\n3,20\n4,31\n5,22\n6,9\n7,2\n", "t;a;b\n1;0;\n2;0;-4\n3;0;1,5\n", "a\n5\n", "")
CONTROLS = (
    W.QAbstractButton, W.QLineEdit, W.QAbstractSlider, W.QComboBox, W.QAbstractSpinBox, W.QTabBar,
    W.QAbstractItemView, W.QGraphicsView, W.QPlainTextEdit, W.QTextEdit,
)  # fmt: skip


def controls(window):
    """What can be operated in a window now, without the parts of which Qt makes its own controls."""
    return [
        each
        for each in window.findChildren(W.QWidget)
        if each.isVisible()
        and each.isEnabled()
        and each.window() is window
        and (isinstance(each, CONTROLS) or each.focusPolicy() & Qt.FocusPolicy.TabFocus)
        and not isinstance(each, W.QScrollBar | W.QHeaderView | W.QScrollArea | W.QTabWidget)
        and not isinstance(each.parent(), W.QComboBox | W.QAbstractSpinBox | W.QLineEdit)
        and each is not getattr(each.parent(), "viewport", object)()
        and not (each.objectName().startswith(("qt_", "Scroll")) and not isinstance(each, W.QTabBar))
    ]


class Walker:
    """Its steps come from a timer, so that they go on inside a modal dialog that an earlier step is waiting for."""

    def __init__(self, app, seed, folder, hasty):
        self.app, self.random, self.folder = app, random.Random(seed), folder
        self.taken, self.trail, self._levels, self._left = 0, deque(maxlen=30), [], 0
        self._patience = 0
        #: Ticks to wait for results after a step.
        self._waits = [0, 0, 0, 3, 10, 60] if hasty else [5000]
        self.files = [RESOURCES / "data" / "basque-influenza.csv", folder / "missing.toml"]
        for number, text in enumerate(TABLES):
            self.files.append(folder / f"table{number}.csv")
            self.files[-1].write_text(text)

    def walk(self, steps):
        self._left = steps
        timer = QTimer(interval=2)
        timer.timeout.connect(lambda: QTimer.singleShot(0, self._turn))
        timer.start()
        while self._left > 0:
            self.app.qtbot.wait(200)
        timer.stop()

    def _turn(self):
        level = QThread.currentThread().loopLevel()
        if self._levels and level <= self._levels[-1]:
            return
        if self._left <= 0:
            if dialog := W.QApplication.activePopupWidget() or W.QApplication.activeModalWidget():
                dialog.close()
            return
        if self._patience and not self.app.shell.idle:
            self._patience -= 1
            return
        self._levels.append(level)
        self._left, self.taken = self._left - 1, self.taken + 1
        try:
            self.step()
        except Exception:
            sys.excepthook(*sys.exc_info())
        finally:
            self._levels.pop()
        self._patience = self.random.choice(self._waits)

    def note(self, *words):
        self.trail.append(" ".join(map(str, (self.taken, *words))))

    def step(self):
        app, pick, chance = self.app, self.random.choice, self.random.random()
        app.shell.ask_path = self._path
        if popup := W.QApplication.activePopupWidget():
            return self._in_popup(popup)
        shown = [each for each in W.QApplication.topLevelWidgets() if each.isVisible() and each is not app.window]
        others = [each for each in shown if each.windowType() != Qt.WindowType.ToolTip]
        window = W.QApplication.activeModalWidget() or (pick(others) if others and chance < 0.8 else app.window)
        window.activateWindow()
        chance = self.random.random()
        if window is not app.window and chance < 0.1:
            self.note("close", type(window).__name__)
            return window.close()
        if window is app.window and chance < 0.24:
            return pick(
                [self._menu] * 4 + [self._view] * 4 + [self._history, self._history, self._switch, self._file]
            )()
        if chance > 0.9:
            return self._keys(window.focusWidget() or window)
        found = controls(window)
        if window is app.window and chance < 0.6:  # most of the product is in the middle of the window
            found = [each for each in found if app.window.centralWidget().isAncestorOf(each)]
        return self.use(pick(found)) if found else None

    def _path(self, title, filters, save_as=""):
        if self.random.random() < 0.1:
            return None
        if not save_as:
            return self.random.choice(self.files)
        name = f"saved{self.random.randrange(3)}{Path(save_as).suffix}"
        self.files.append(self.folder / self.random.choice([name] * 5 + [f"nowhere/{name}"]))
        return self.files[-1]

    def _menu(self):
        menus = [*self.app.window.menuBar().findChildren(W.QMenu), self.app.shell.menus["export"]]
        submenus = {each.menuAction() for each in self.app.window.findChildren(W.QMenu)}
        menu = self.random.choice(menus)
        menu.aboutToShow.emit()
        actions = [a for a in menu.actions() if a.isEnabled() and not a.isSeparator() and a not in submenus]
        if actions and (action := self.random.choice(actions)).shortcut().toString() != "Ctrl+Q":
            self.note("menu", action.text())
            action.trigger()

    def _view(self):
        self.note("view", key := self.random.choice(list(self.app.shell.holders)))
        self.app.shell.show_view(key)

    def _history(self):
        self.note("history", way := self.random.choice(["undo", "undo", "redo"]))
        for _ in range(self.random.randint(1, 4)):
            getattr(self.app.document, way)()

    def _switch(self):
        self.note("open", name := self.random.choice(sorted(self.random.choice([built_in_models, built_in_lessons])())))
        self.app.shell.open_requested.emit(name)

    def _file(self):
        """Whatever state the walk has reached must be saved, and open again."""
        W.QApplication.clipboard().setText(self.random.choice(TABLES))
        if self.random.random() < 0.7:
            return self.app.window.files.recovery.autosave()
        self.note("save and reopen")
        self.app.shell.ask_path = lambda *_: self.folder / "walk.epigui"
        assert self.app.window.files.save_as(), self.app.notice
        scenario = self.app.scenario  # with any text that was still being typed
        self.app.window.files.open(str(self.folder / "walk.epigui"))
        assert not self.app.notice, self.app.notice
        assert scenario_to_text(self.app.scenario) == scenario_to_text(scenario)
        assert self.app.scenario.model == scenario.model
        return None

    def _in_popup(self, popup):
        self.note("popup", type(popup).__name__)
        target = popup.focusWidget() or popup
        for _ in range(self.random.randrange(1, 7)):
            QTest.keyClick(target, self.random.choice([Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Up]))
        QTest.keyClick(target, self.random.choice([Qt.Key.Key_Return] * 5 + [Qt.Key.Key_Escape]))

    def _keys(self, widget):
        self.note("key", key := self.random.choice(KEYS.split()), type(widget).__name__, widget.accessibleName())
        if widget.isVisible():
            QTest.keyClick(widget, getattr(Qt.Key, f"Key_{key}"))

    def _point(self, widget):
        return QPoint(self.random.randrange(widget.width() or 1), self.random.randrange(widget.height() or 1))

    def use(self, widget):
        text = self.random.choice(self.random.choice([GOOD, GOOD, BAD]))
        self.note("use", type(widget).__name__, repr(widget.accessibleName()), repr(text))
        widget.setFocus()
        if not widget.isVisible():  # leaving the last field may have replaced this one
            return
        if isinstance(widget, W.QLineEdit | W.QAbstractSpinBox | W.QPlainTextEdit):
            self._write(widget, text)
        elif isinstance(widget, W.QAbstractButton):
            QTest.mouseClick(widget, LEFT, pos=QPoint(min(8, widget.width() // 2), widget.height() // 2))
        elif isinstance(widget, W.QComboBox):
            widget.showPopup()
        else:
            self._mouse(widget.viewport() if isinstance(widget, W.QAbstractScrollArea) else widget)

    def _write(self, field, text):
        if isinstance(field, W.QPlainTextEdit):
            field.setTextCursor(field.cursorForPosition(self._point(field)))
            field.insertPlainText(text)
        elif self.random.random() < 0.85:
            self.app.type(field, text)
        else:  # and leave it half done
            QTest.keyClicks(field, text.encode("ascii", "ignore").decode())

    def _mouse(self, widget):
        start, end, chance = self._point(widget), self._point(widget), self.random.random()
        if chance < 0.1:
            event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, start, widget.mapToGlobal(start))
            W.QApplication.sendEvent(widget, event)
            return
        moves = [(QTest.mouseMove, start), (QTest.mousePress, LEFT, Qt.KeyboardModifier.NoModifier, start)]
        if chance < 0.25:
            moves += [(QTest.mouseDClick, LEFT, Qt.KeyboardModifier.NoModifier, start)]
        elif chance < 0.6:
            moves += [(QTest.mouseMove, (start + end) / 2), (QTest.mouseMove, start := end)]
        for move, *arguments in [*moves, (QTest.mouseRelease, LEFT, Qt.KeyboardModifier.NoModifier, start)]:
            if shiboken6.isValid(widget):
                move(widget, *arguments)
