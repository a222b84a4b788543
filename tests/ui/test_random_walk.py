"""A seeded random walk over the window. pytest-qt fails it on an exception in any slot, worker or painter.

For a long one: ``EPIGUI_WALK_STEPS=5000 EPIGUI_WALK_SEED=2 pytest tests/ui/test_random_walk.py``. That one mostly
does not wait for results, so a seed does not always take the same path; the last steps are printed with a failure. The
short one waits after every step, and so repeats.
"""

import os
import sys

from walker import Walker

from epigui.ui.app import Collector

STEPS, SEED = int(os.environ.get("EPIGUI_WALK_STEPS", "200")), int(os.environ.get("EPIGUI_WALK_SEED", "1"))


def test_a_random_walk_raises_nothing(app, tmp_path, monkeypatch):
    walker, report = Walker(app, SEED, tmp_path, hasty="EPIGUI_WALK_STEPS" in os.environ), sys.excepthook
    monkeypatch.setattr(sys, "excepthook", lambda *error: (print(*walker.trail, sep="\n"), report(*error)))
    Collector(app.application)
    walker.walk(STEPS)
    assert walker.taken == STEPS
    app.next_path(tmp_path / "end.epigui")
    assert app.window.files.save_as()  # not by the menu, which may now be in either language
