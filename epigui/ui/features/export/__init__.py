"""File > Export, and the export items in the context menu of every plot and table."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from epigui.errors import InputError
from epigui.language import tr
from epigui.ui.shell import Shell
from epigui.ui.widgets.plot import Plot


def install(shell: Shell) -> None:
    def run(command: str, *widget: QWidget) -> None:
        from epigui.ui.features.export import commands

        try:
            getattr(commands, command)(shell, *widget)
        except InputError as error:
            shell.complain(error)

    def extend(menu: QMenu, widget: QWidget) -> None:
        items = {"export_data": tr("Export table…"), "copy_data": tr("Copy table")}
        if isinstance(widget, Plot):
            items = {
                "export_plot": tr("Export plot…"), "copy_plot": tr("Copy plot"),
                "export_data": tr("Export data…"), "copy_data": tr("Copy data"),
            }  # fmt: skip
        menu.addSeparator()
        for command, text in items.items():
            menu.addAction(text).triggered.connect(lambda _=False, command=command: run(command, widget))

    shell.context_menu.connect(extend)
    for group in (
        [
            (tr("&Plot (PNG, SVG, PDF)…"), "export_plot", "Ctrl+Shift+E"),
            (tr("&Copy plot"), "copy_plot", "Ctrl+Shift+C"),
            (tr("Flow &diagram…"), "export_diagram", ""),
            (tr("&Report (PDF)…"), "export_report", ""),
        ],
        [
            (tr("&Time series (xlsx, CSV)…"), "export_run", ""),
            (tr("D&ata of the plot…"), "export_data", ""),
            (tr("Tab&le on show…"), "export_table", ""),
        ],
        [
            (tr("&Equations (LaTeX)…"), "export_equations", ""),
            (tr("Copy equations as LaTe&X"), "copy_equations", ""),
            (tr("P&ython script…"), "export_script", ""),
        ],
    ):
        shell.menus["export"].addSeparator()
        for text, command, shortcut in group:
            shell.add_action("export", text, partial(run, command), shortcut)
