"""The list of lessons."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem

from epigui.files.lessons.listing import Heading
from epigui.language import tr
from epigui.ui.features.lessons.classroom import Classroom
from epigui.ui.panels.palette import searchable
from epigui.ui.shell import Shell
from epigui.ui.view import View
from epigui.ui.widgets.basics import column, set_tip


class ContentsView(View):
    def __init__(self, shell: Shell, classroom: Classroom) -> None:
        super().__init__(shell)
        self._classroom = classroom
        self._listed: dict[int, Heading] = {}
        self.search = QLineEdit(placeholderText=tr("Search lessons"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search lessons"))
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Lessons"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(self.search, self.list, margin=4, spacing=3))
        self.search.textChanged.connect(self._fill)
        self.search.returnPressed.connect(self._open_first)
        self.list.itemClicked.connect(self._open)
        self.list.itemActivated.connect(self._open)
        classroom.changed.connect(self._mark_open_one)
        self._fill()

    def _fill(self) -> None:
        words, topic = searchable(self.search.text()).split(), None
        self.list.clear()
        self._listed = {}
        for number, lesson in enumerate(self._classroom.course, 1):
            about = searchable(f"{lesson.title} {lesson.topic} {lesson.name} {lesson.text}")
            if all(word in about for word in words):
                if lesson.topic != topic:
                    self._add_heading(str(topic := lesson.topic))
                self._listed[self.list.count()] = lesson
                item = QListWidgetItem(f"  {number}. {lesson.title}", self.list)
                set_tip(item, str(lesson.text).partition("\n")[0])
        if not self._listed:
            self._add_heading(tr("No lesson matches."))
        self._mark_open_one()

    def _add_heading(self, text: str) -> None:
        heading = QListWidgetItem(text, self.list)
        heading.setFlags(Qt.ItemFlag.NoItemFlags)
        font = heading.font()
        font.setBold(True)
        heading.setFont(font)
        heading.setForeground(self.palette().placeholderText())

    def _mark_open_one(self) -> None:
        current = self._classroom.neighbour(0)
        self.list.setCurrentRow(next((line for line, each in self._listed.items() if each == current), -1))

    def showEvent(self, event: QShowEvent) -> None:
        QTimer.singleShot(0, self, self._scroll_to_open_one)  # once the list has its size

    def _scroll_to_open_one(self) -> None:
        self.list.scrollToItem(self.list.currentItem(), QListWidget.ScrollHint.PositionAtCenter)

    def _open_first(self) -> None:
        if self._listed:
            self._open(self.list.item(min(self._listed)))

    def _open(self, item: QListWidgetItem) -> None:
        if lesson := self._listed.get(self.list.row(item)):
            if lesson == self._classroom.neighbour(0):
                self._classroom.present()
            else:
                self._classroom.open(lesson.path)
