"""Loading the interface's language."""

from functools import cache
from pathlib import Path
from typing import Any

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from epigui.language import use_language
from epigui.paths import RESOURCES

LANGUAGES = ("en", "es")
CONTEXT = "epigui"
_installed: list[QTranslator] = []


@cache
def _contents(path: Path) -> Any:
    """Kept for good, since Qt does not copy them. It would map a file, and crash if an update wrote over that."""
    return path.read_bytes()


def apply_language(code: str) -> None:
    """One of LANGUAGES or, for anything else, the first of them that the system prefers."""
    if code not in LANGUAGES:
        code = next((each[:2] for each in QLocale.system().uiLanguages() if each[:2] in LANGUAGES), "en")
    while _installed:
        QCoreApplication.removeTranslator(_installed.pop())
    if code == "en":
        use_language(code)
        return
    qt_folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    for path in (Path(qt_folder, f"qtbase_{code}.qm"), RESOURCES / "translations" / f"epigui_{code}.qm"):
        translator = QTranslator()
        if path.is_file() and translator.load(_contents(path)):
            QCoreApplication.installTranslator(translator)
            _installed.append(translator)
    use_language(code, lambda message: QCoreApplication.translate(CONTEXT, message))
