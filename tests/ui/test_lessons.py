import datetime
import math

import pytest
from driver import LEFT
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QLineEdit, QListWidget, QPlainTextEdit

from epigui import load
from epigui.files.lessons.lesson import read_lesson
from epigui.files.lessons.listing import list_lessons
from epigui.ui.features.lessons.editor import LessonEditor
from epigui.ui.shell import preferences


def choose(app, title):
    contents = app.show("lessons")
    (item,) = contents.list.findItems(title, Qt.MatchFlag.MatchContains)
    contents.list.scrollToItem(item)
    QTest.mouseClick(contents.list.viewport(), LEFT, pos=contents.list.visualItemRect(item).center())
    app.settle()
    return app.shell.view("lesson")


def check(app, card, typed=None):
    if typed is None:
        app.click(card.check)
    else:
        app.type(card.field, typed)
    app.settle()
    return card.outcome.text()


def cells(pane):
    return [cell.text() for cell in pane.figures.cells.values()]


def test_a_student_works_through_a_lesson(app):
    pane = choose(app, "Floquet multipliers")
    assert pane.isVisible() and list(app.shell.view("parameters").rows) == ["A", "p", "T"]
    assert app.shell.view("time").shown == {"I"} and app.shell.view("time").log.isChecked()
    assert cells(pane)[0] == "≠ 6.17157"
    number, goal = pane.cards
    assert check(app, number, "abc") == "Type a number."
    assert check(app, number, "0.9") == "Not yet." and number.remark.text() == "That is too high."
    assert "Right" in check(app, number, "0,856") and "Right" in check(app, number, "85.6 %")
    assert check(app, goal) == "Not yet." and not goal.explanation.isVisible()
    app.document.set({"A": 0.005})
    assert "Right" in check(app, goal) and goal.explanation.isVisible()
    app.click(pane.restart)
    assert app.scenario.values["A"] == 0.0045
    app.document.set({"T": 25})
    assert check(app, number, "0.7") == "Not yet." and "opening values" in number.remark.text()
    app.click(goal.reveal)
    assert app.scenario.values["A"] == 0.005


def test_moving_on_and_leaving(open_app):
    app = open_app("contagion-curve")
    pane = app.shell.view("lesson")
    assert pane.isVisible() and not pane.previous.isEnabled()
    app.click(pane.next)
    app.settle()
    assert str(app.scenario.title) == "R₀ and the threshold"
    app.document.switch_to(load("seir"))
    app.settle()
    assert len(app.shell.view("parameters").rows) == 12 and not pane.isVisible()
    app.document.undo()
    app.settle()
    assert pane.isVisible() and list(app.shell.view("parameters").rows) == ["beta", "gamma", "I0"]


def test_a_session_keeps_the_start_and_the_progress(open_app, tmp_path):
    app = open_app("pulse-rhythm")
    before = cells(app.shell.view("lesson"))
    app.document.set({"T": 45})
    check(app, app.shell.view("lesson").cards[0])
    app.shell.view("time").log.setChecked(True)
    again = open_app(app.save(tmp_path / "class.epigui"))
    pane = again.shell.view("lesson")
    assert again.scenario.values["T"] == 45 and again.shell.view("time").log.isChecked()
    assert cells(pane) == before and [bool(card.outcome.text()) for card in pane.cards] == [True, False]
    preferences().setValue("language", "es")
    again.window.rebuild_requested.emit()
    again.settle()
    assert "Vacunar a pulsos" in [label.text() for label in again.shell.view("lesson").findChildren(QLabel)]


def test_outside_data_are_asked_for_and_then_used(open_app, tmp_path):
    app = open_app("influenza-growth")  # its series must not stand in for the missing one
    pane = choose(app, "Fitting a logistic curve")
    assert set(cells(pane)) == {"–"} and "time" in app.shell.views_in_front()
    days = [datetime.date(2020, 2, 28) + datetime.timedelta(day) for day in range(130)]
    counts = [round(2e5 / (1 + 399 * math.exp(-0.07 * day))) for day in range(130)]
    lines = [["Country/Region", *days], ["Mexico", *counts], ["Spain", *reversed(counts)]]
    (path := tmp_path / "download.csv").write_text("\n".join(",".join(map(str, line)) for line in lines))
    app.next_path(path)
    app.click(app.button("Open the data file…", pane))
    app.settle()
    assert "fit" in app.shell.views_in_front()
    assert [float(text.strip("≠ ").replace("\u202f", "")) for text in cells(pane)[:3]] == pytest.approx(
        [0.07, 500, 2e5], rel=1e-3
    )


def test_a_faulty_lesson_says_why_and_its_scenario_runs(open_app, tmp_path):
    (path := tmp_path / "mine.toml").write_text('model = "sir"\n[lesson]\ntext = "<b>x"\nsliders = ["bta"]')
    app = open_app(path)
    assert any("bta" in label.text() and label.isVisible() for label in app.shell.view("lesson").findChildren(QLabel))
    assert app.live.run is not None


def test_every_lesson_opens_its_view_in_a_state_that_the_view_takes(app):
    for heading in list_lessons():
        scenario = load(heading.name)
        lesson = read_lesson(scenario)
        assert lesson.view in app.shell.holders
        app.document.switch_to(scenario)
        for key, state in lesson.views.items():
            view = app.shell.view(key)
            view.catch_up()
            view.restore_state(state)  # raises for a key or a name that the view does not know
        assert set(app.shell.view("time").save_state()["shown"]) >= {*lesson.views.get("time", {}).get("shown", ())}


def field(editor, name):
    kinds = (QLineEdit, QPlainTextEdit, QListWidget)
    found = [each for kind in kinds for each in editor.findChildren(kind)]
    return next(each for each in found if each.accessibleName() == name and each.isVisible())


def write(app, editor, page, **texts):
    editor.tabs.setCurrentIndex(page)
    app.settle()
    for name, text in texts.items():
        field(editor, name).selectAll()
        QTest.keyClicks(field(editor, name), text)


def test_a_teacher_writes_a_lesson_and_hands_it_out(open_app, tmp_path):
    app = open_app("sir")
    app.shell.view("time").log.setChecked(True)
    app.menu("model", "Write a lesson")
    editor = app.window.findChild(LessonEditor)
    app.next_path(path := tmp_path / "mine.toml")
    app.click(app.button("Save as…", editor))
    assert editor.problem.text() == "Give the lesson a title."
    write(app, editor, 0, Title="<i>Mine</i>", Text="Slow it down.")
    app.choose(editor.language, "es")
    write(app, editor, 0, Title="Mia")
    write(app, editor, 1)
    field(editor, "Sliders").item(0).setCheckState(Qt.CheckState.Checked)
    write(app, editor, 2)
    app.click(app.button("Add", editor))
    write(app, editor, 2, Question="Stop it.", Formula="max.I < 0.5")
    app.click(app.button("Save as…", editor))
    app.settle()
    assert "met before" in editor.problem.text() and not path.exists()
    write(app, editor, 2, Formula="max.I < 0.05")
    app.document.set({"beta": 0.25})
    app.click(app.button("Take from the sliders", editor))
    assert field(editor, "Solution").text() == "beta = 0.25"

    app = open_app(app.save(tmp_path / "draft.epigui"))  # an unfinished lesson stays with the session
    app.menu("model", "Write a lesson")
    editor = app.window.findChild(LessonEditor)
    write(app, editor, 3)
    app.click(app.button("Add", editor))
    write(app, editor, 3, Name="R0", Formula="R0", Rows="3,0 | beta = 0,6")
    app.next_path(path)
    app.click(app.button("Save as…", editor))
    app.settle()
    assert not editor.isVisible()

    student = open_app(path)
    pane = student.shell.view("lesson")
    assert dict(student.scenario.title.versions) == {"en": "<i>Mine</i>", "es": "Mia"}
    assert student.scenario.values["beta"] == 0.4 and list(student.shell.view("parameters").rows) == ["beta"]
    assert student.shell.view("time").log.isChecked() and cells(pane) == ["3"]
    student.click(pane.cards[0].reveal)
    assert "Right" in check(student, pane.cards[0])


def test_a_copy_of_a_lesson_takes_its_data_along(open_app):
    app = open_app("influenza-growth")
    before = cells(app.shell.view("lesson"))
    app.menu("model", "Write a lesson")
    editor = app.window.findChild(LessonEditor)
    write(app, editor, 2, Formula="2*")
    (quantities := app.button("Insert", editor).menu()).aboutToShow.emit()
    app.menu(quantities, "r\t")
    app.click(app.button("Try it", editor))
    app.settle()
    assert read_lesson(app.scenario).questions[0].answer == "2*r"
    assert "stored" in app.scenario.sections["fit"]["series"][0] and cells(app.shell.view("lesson")) == before
    app.answer("Discard")
    app.click(app.button("Discard", editor))
    assert not editor.isVisible() and "lesson_draft" not in app.shell.session().parts
