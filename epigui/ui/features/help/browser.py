"""The manual's window: a search field, the list of pages, and the page."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from epigui.language import tr
from epigui.ui.features.help.manual import Page, read_pages, search
from epigui.ui.features.help.reader import Reader
from epigui.ui.widgets.basics import Label, boxed, column, row, tool_button


class HelpWindow(QWidget):
    def __init__(self, parent: QWidget, folder: Path) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("epigui help"))
        self.resize(QSize(1040, 680).boundedTo(self.screen().availableSize()))
        self._pages = self._listed = read_pages(folder)
        self.page: Page | None = None
        #: Where each link was followed from, and how far down.
        self._trail: list[tuple[Page, int]] = []
        self.search = QLineEdit(placeholderText=tr("Search"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search the manual"))
        self.contents = QListWidget()
        self.contents.setAccessibleName(tr("Pages"))
        self.contents.setWordWrap(True)
        self.contents.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.contents.setSpacing(2)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.back = tool_button("←", self._go_back, tr("Back"))
        self.reader, self.note = Reader(folder), Label(wrap=True, muted=True)
        self.note.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        side = boxed(column(row(self.back, self.search), self.contents))
        side.setFixedWidth(15 * self.fontMetrics().height())
        self.setLayout(row(side, page := column(self.reader, self.note, grow=self.reader), grow=page, margin=8))
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self.reader.next_match)
        self.contents.currentRowChanged.connect(self._choose)
        self.reader.anchorClicked.connect(self._follow)
        for keys, slot in (("Ctrl+F", self.search.setFocus), ("Alt+Left", self._go_back), ("Esc", self.close)):
            QShortcut(QKeySequence(keys), self).activated.connect(slot)
        self.back.setEnabled(False)
        self.search.setFocus()
        self._filter()

    def _say(self, text: str) -> None:
        self.note.setText(text)
        self.note.setVisible(bool(text))

    def _filter(self) -> None:
        self.contents.clear()
        self._listed = search(self._pages, self.search.text())
        self.contents.addItems([page.title for page in self._listed])
        self.contents.setCurrentRow(0)
        if not self._listed:
            self._say(tr("No page has all of those words.") if self._pages else tr("The manual is not installed."))

    def _choose(self, index: int) -> None:
        if index >= 0:
            self.page = self._listed[index]
            self._say("")
            self.reader.show_page(self.page.text)
            self.reader.highlight(self.search.text().split())
            self.reader.next_match()

    def _open(self, page: Page) -> None:
        self.search.clear()
        self.contents.setCurrentRow(self._listed.index(page))
        self.back.setEnabled(bool(self._trail))

    def _follow(self, link: QUrl) -> None:
        path = self.reader.file_of(link)
        pages = {page.path: page for page in self._pages}
        target = self.page if link.toString().startswith("#") else pages.get(path) if path else None
        if target is None or self.page is None:
            self._say(tr("This link leads out of the manual, so it is not followed: {link}", link=link.toString()))
            return
        self._trail.append((self.page, self.reader.verticalScrollBar().value()))
        self._open(target)
        self.reader.go_to_heading(link.fragment())

    def _go_back(self) -> None:
        if self._trail:
            page, scrolled = self._trail.pop()
            self._open(page)
            self.reader.verticalScrollBar().setValue(scrolled)
