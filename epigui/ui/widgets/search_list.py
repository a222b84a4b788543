"""A list under headings, with a field that filters it."""

import unicodedata
from collections.abc import Iterable
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem

from epigui.ui.shell import Shell
from epigui.ui.view import View
from epigui.ui.widgets.basics import column, set_tip


class Listed(NamedTuple):
    value: Any
    heading: str
    text: str
    tip: str
    #: The words that a search looks through.
    about: str


def searchable(text: str) -> str:
    """Without case or accents."""
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(letter)
    )


class SearchList(View):
    """A click or Enter opens an item; Enter in the field opens the first that matches."""

    def __init__(self, shell: Shell, name: str, prompt: str, nothing: str) -> None:
        super().__init__(shell)
        self._nothing = nothing
        self._items: list[Listed] = []
        self._lines: dict[int, Any] = {}
        self.search = QLineEdit(placeholderText=prompt, clearButtonEnabled=True)
        self.search.setAccessibleName(prompt)
        self.list = QListWidget()
        self.list.setAccessibleName(name)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(self.search, self.list, margin=4, spacing=3))
        self.search.textChanged.connect(self._fill)
        self.search.returnPressed.connect(lambda: self._open_line(min(self._lines, default=-1)))
        for signal in (self.list.itemClicked, self.list.itemActivated):
            signal.connect(lambda item: self._open_line(self.list.row(item)))

    def open(self, value: Any) -> None:
        raise NotImplementedError

    def is_open(self, value: Any) -> bool:
        raise NotImplementedError

    def set_items(self, items: Iterable[Listed]) -> None:
        self._items = list(items)
        self._fill()

    def mark_open_one(self) -> None:
        self.list.setCurrentRow(next((line for line, value in self._lines.items() if self.is_open(value)), -1))

    def _fill(self) -> None:
        words = searchable(self.search.text()).split()
        groups: dict[str, list[Listed]] = {}
        for each in self._items:
            about = searchable(each.about) if words else ""
            if all(word in about for word in words):
                groups.setdefault(each.heading, []).append(each)
        self.list.clear()
        self._lines = {}
        for title, items in (groups or {self._nothing: []}).items():
            heading = QListWidgetItem(title, self.list)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            font = heading.font()
            font.setBold(True)
            heading.setFont(font)
            heading.setForeground(self.palette().placeholderText())
            for each in items:
                self._lines[self.list.count()] = each.value
                set_tip(QListWidgetItem(f"  {each.text}", self.list), each.tip)
        self.mark_open_one()

    def _open_line(self, line: int) -> None:
        if line in self._lines:
            self.open(self._lines[line])
