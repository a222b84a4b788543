"""Messages that have no field to sit beside."""

from PySide6.QtCore import QObject, Qt, QTimer

from epigui.language import tr
from epigui.ui.shell import Shell
from epigui.ui.theme import theme
from epigui.ui.widgets.basics import Label, set_colour, tool_button


class Notices(QObject):
    """A strip along the bottom of the window. One line of news goes by itself; the rest stays until dismissed."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._bar = bar = shell.window.statusBar()
        self.label = Label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setMargin(4)
        bar.setSizeGripEnabled(False)
        bar.addPermanentWidget(self.label, 1)
        bar.addPermanentWidget(tool_button("✕", self.dismiss, tr("Dismiss")))
        self._timer = QTimer(self, singleShot=True, interval=5000)
        self._timer.timeout.connect(self.dismiss)
        shell.notified.connect(self._show)
        self.dismiss()

    def dismiss(self) -> None:
        self.label.clear()
        self._bar.hide()

    def _show(self, text: str, error: bool) -> None:
        self.label.setText(text[:1000])
        set_colour(self.label, theme().bad if error else theme().text)
        self._bar.setVisible(bool(text))
        if error or "\n" in text:
            self._timer.stop()
        else:
            self._timer.start()
