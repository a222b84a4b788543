"""Loading the interface's language."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from epigui.language import use_language
from epigui.paths import RESOURCES

LANGUAGES = ("en", "es")
CONTEXT = "epigui"
_installed: list[QTranslator] = []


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
    for name, folder in ((f"qtbase_{code}", qt_folder), (f"epigui_{code}", str(RESOURCES / "translations"))):
        translator = QTranslator()
        if translator.load(name, folder):
            QCoreApplication.installTranslator(translator)
            _installed.append(translator)
    use_language(code, lambda message: QCoreApplication.translate(CONTEXT, message))
