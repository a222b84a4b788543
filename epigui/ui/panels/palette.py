"""The model palette."""

import unicodedata

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem

from epigui.errors import InputError
from epigui.files.library import Entry, list_models
from epigui.files.opening import load
from epigui.language import tr
from epigui.ui.shell import Shell
from epigui.ui.view import View
from epigui.ui.widgets.basics import column, set_tip

#: In teaching order. Any other family comes after these.
_FAMILIES = ("Classic", "Vaccination and control", "Seasons", "Behaviour", "Quarantine and reinfection")


def searchable(text: str) -> str:
    """Without case or accents."""
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(letter)
    )


def _position(entry: Entry) -> tuple[bool, int, int]:
    """The user's own first, then by family, and in each the plainest, whose names are shortest."""
    family = dict(entry.family.versions).get("en")
    return not entry.own, _FAMILIES.index(family) if family in _FAMILIES else len(_FAMILIES), len(entry.path.stem)


class PaletteView(View):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._entries: list[Entry] = []
        self._listed: dict[int, Entry] = {}
        self.search = QLineEdit(placeholderText=tr("Search models"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search models"))
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Models"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(self.search, self.list, margin=4, spacing=3))
        self.search.textChanged.connect(self._fill)
        self.search.returnPressed.connect(self._open_first)
        self.list.itemClicked.connect(self._open)
        self.list.itemActivated.connect(self._open)
        self._lane = shell.lane()
        self._read = False

    def run_changed(self) -> None:
        if not self._read:  # reading every file would delay the first curve
            self.reload()

    def reload(self) -> None:
        """Read the models again, as after saving one."""
        self._read = True
        self._lane.submit(list_models, self._take, self.shell.complain)

    def _take(self, entries: list[Entry]) -> None:
        self._entries = entries
        self._fill()

    def _fill(self) -> None:
        words = searchable(self.search.text()).split()
        families: dict[str, list[Entry]] = {}
        for entry in sorted(self._entries, key=_position):
            about = searchable(f"{entry.name} {entry.family} {entry.description} {entry.source} {entry.path.stem}")
            if all(word in about for word in words):
                families.setdefault(tr("My models") if entry.own else str(entry.family), []).append(entry)
        self.list.clear()
        self._listed = {}
        for family, entries in (families or {tr("No model matches."): []}).items():
            heading = QListWidgetItem(family, self.list)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            font = heading.font()
            font.setBold(True)
            heading.setFont(font)
            heading.setForeground(self.palette().placeholderText())
            for entry in entries:
                self._listed[self.list.count()] = entry
                set_tip(QListWidgetItem(f"  {entry.name}", self.list), f"{entry.description}\n\n{entry.source}".strip())
        self.model_changed()

    def model_changed(self) -> None:
        name = self.document.scenario.model.name
        self.list.setCurrentRow(next((line for line, entry in self._listed.items() if entry.name == name), -1))

    def _open_first(self) -> None:
        if self._listed:
            self._open(self.list.item(min(self._listed)))

    def _open(self, item: QListWidgetItem) -> None:
        if entry := self._listed.get(self.list.row(item)):
            try:
                scenario = load(entry.path)
            except InputError as error:
                self.shell.complain(error)
                return
            if scenario != self.document.scenario:
                self.document.switch_to(scenario)
