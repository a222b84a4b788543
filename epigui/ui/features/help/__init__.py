"""The Help menu: the manual, the shortcuts and About."""

from epigui.language import tr
from epigui.paths import DOCS
from epigui.ui.shell import Shell


def install(shell: Shell) -> None:
    def manual() -> None:
        from epigui.ui.features.help.browser import HelpWindow

        window = shell.window.findChild(HelpWindow) or HelpWindow(shell.window, DOCS)
        window.showNormal()
        window.raise_()
        window.activateWindow()

    def dialog(name: str) -> None:
        from epigui.ui.features.help import dialogs

        getattr(dialogs, name)(shell.window).open()

    shell.add_action("help", tr("&Manual"), manual, "F1")
    shell.add_action("help", tr("&Keyboard shortcuts"), lambda: dialog("shortcuts"))
    shell.add_action("help", tr("&About epigui"), lambda: dialog("about"))
