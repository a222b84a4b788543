import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import epigui


def names(view):
    return {label.text for _, label in view.plot.legend.items}


def test_clicks_add_trajectories_that_follow_the_sliders_and_are_saved(open_app, tmp_path):
    app = open_app("sir-births")
    view = app.show("phase")
    assert names(view) == {"This run", "S′ = 0", "I′ = 0", "Stable equilibrium", "Unstable equilibrium"}
    app.click_plot(view.plot, 90, 40)
    assert "R would be negative" in view.bar.problem.text() and not view.starts
    app.click_plot(view.plot, 40, 20)
    app.document.set({"beta": 0.02})
    app.settle()
    assert view.portrait.tracks[1].flow[0] == pytest.approx([40, 20], abs=0.3)
    assert view.portrait.tracks[1].flow[:, 1].max() < 20.3  # S starts under the threshold of 50.5
    assert open_app(app.save(tmp_path / "work.epigui")).show("phase").starts == view.starts
    app.click(view.adopt)
    assert app.scenario.start == pytest.approx([40, 20, 40], abs=0.5) and not view.starts
    app.document.undo()
    assert app.scenario.start == pytest.approx([80, 15, 5])


def test_axes_keyboard_and_other_models(app):
    view = app.show("phase")
    assert "Jumps" in names(view) and "projection" in view.notes.text()
    app.click(view.log)
    app.settle()
    QTest.keyClick(view.plot, Qt.Key.Key_Return)
    app.settle()
    ((s, i),) = view.starts
    assert 1e-8 < i < 1e-3 and len(view.portrait.tracks) == 2
    app.choose(view.across, "I")
    assert (view.up.value(), view.starts) == ("S", [(i, s)])
    app.document.switch_to(epigui.load("logistic"))
    app.settle()
    assert "only one" in view.bar.problem.text() and not names(view)
    app.document.switch_to(epigui.load("sis"))
    app.settle()
    assert "I′ = 0" in names(view) and not view.bar.problem.text()
    app.shell.show_view("phase", {"x": "Z"})
    assert 'unknown state "Z"' in app.notice
