"""Opening and exporting SBML from the window."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from sbml_support import sbml

import epigui
from epigui.ui.features.sbml.confirm import InfectionDialog

SEIR = """species S 0.99; species E 0; species I 0.01; species R 0; parameter beta 0.9
    reaction a: S -> E: beta*S*I; reaction b: E -> I: E/2; reaction d: I -> R: I/4"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "seir.xml").write_text(sbml(SEIR))
    return tmp_path / "seir.xml"


def dialog_of(app):
    app.settle()
    return next(each for each in app.window.findChildren(InfectionDialog) if each.isVisible())


def tick(app, ticks, index):
    box = ticks.visualItemRect(ticks.item(index))
    QTest.mouseClick(ticks.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(box.left() + 9, box.center().y()))
    app.settle()


def test_the_proposal_is_shown_with_its_R0_and_can_be_changed(app, path):
    app.next_path(path)
    app.menu("file", "Open")
    dialog = dialog_of(app)
    assert (dialog.states.ticked(), dialog.flows.ticked()) == ([1, 2], [0])
    assert "3.6" in dialog.outcome.text()
    tick(app, dialog.states, 1)
    assert "no R0" in dialog.outcome.text()
    tick(app, dialog.flows, 1)
    app.click(app.button("Confirm", dialog))
    assert app.scenario.model.infected == ("I",)
    assert [flow.kind for flow in app.scenario.model.flows] == ["", "infection", ""]
    app.menu("edit", "Undo")
    assert app.scenario.model.infected == ("E", "I")


def test_closing_keeps_the_proposal_and_the_menu_reopens_it(open_app, path):
    app = open_app(path)
    dialog = dialog_of(app)
    tick(app, dialog.states, 3)
    app.click(app.button("Close", dialog))
    app.menu("model", "Infected compartments")
    assert dialog_of(app).states.ticked() == [1, 2]


def test_a_refused_file_leaves_the_open_work(app, path):
    path.write_text(sbml(SEIR + "; algebraic: S - 1"))
    before = app.scenario
    app.next_path(path)
    app.menu("file", "Open")
    assert "algebraic" in app.notice
    assert app.scenario is before


def test_export(app, tmp_path):
    app.next_path(tmp_path / "out.xml")
    app.menu("export", "SBML")
    assert "1400" in app.notice
    assert epigui.load(tmp_path / "out.xml") == app.scenario
    app.next_path(tmp_path / "missing" / "out.xml")
    app.menu("export", "SBML")
    assert "not saved" in app.notice
