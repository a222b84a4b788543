"""Presentation: full screen, with large type."""

from epigui.language import tr
from epigui.ui.shell import Shell


def install(shell: Shell) -> None:
    def present() -> None:
        from epigui.ui.features.present.stage import Stage

        (shell.window.findChild(Stage) or Stage(shell)).enter()

    shell.add_action("view", tr("Pre&sent"), present, "F5", button=tr("Present"))
