"""What happens on an exception that nobody expected: a log, a readable dialog, and the work stays."""

import contextlib
import platform
import sys
import traceback
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMessageBox

from epigui import __version__
from epigui.language import tr
from epigui.paths import user_folder

_LOG_LIMIT = 1_000_000


def log_path() -> Path:
    return user_folder("data") / "errors.log"


class CrashReporter(QObject):
    _caught = Signal(str, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.box: QMessageBox | None = None
        self._seen: set[str] = set()
        # Queued, because the exception may come from another thread or from the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def hook(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """For ``sys.excepthook``."""
        details = "".join(traceback.format_exception(kind, error, trace))
        if sys.stderr is not None:
            print(details, file=sys.stderr)
        if details in self._seen:  # a fault in painting comes back with every frame
            return
        self._seen.add(details)
        with contextlib.suppress(OSError):
            path = log_path()
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists() and path.stat().st_size > _LOG_LIMIT:
                path.replace(path.with_suffix(".old"))
            with path.open("a", encoding="utf-8") as log:
                log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} epigui {__version__} {platform.platform()}\n{details}\n")
        self._caught.emit(f"{kind.__name__}: {error}"[:300], details)

    def _show(self, summary: str, details: str) -> None:
        if self.box is not None and self.box.isVisible():
            return
        text = tr("Something went wrong inside epigui. Your work is still open; save it to be safe.")
        where = tr("The details are in {path}.", path=log_path())
        self.box = QMessageBox(QMessageBox.Icon.Warning, "epigui", f"{text}\n\n{summary}\n\n{where}")
        self.box.setTextFormat(Qt.TextFormat.PlainText)
        self.box.setDetailedText(details)
        self.box.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.box.show()
        QApplication.alert(self.box)
