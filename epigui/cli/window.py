"""Opening the window, or saying why it cannot open."""

import ctypes
import gc
import os
import sys
import threading
from pathlib import Path

from epigui.errors import EpiguiError, InputError
from epigui.files.opening import FIRST_SCENARIO, locate, open_session
from epigui.language import tr

_X11_LIBRARIES = ("libxcb-cursor.so.0", "libxcb-icccm.so.4", "libxcb-keysyms.so.1", "libxkbcommon-x11.so.0")


def open_window(source: str | None, screenshot: Path | None) -> int:
    gc.disable()  # importing makes no garbage, and the window collects on a timer
    pending = None
    try:
        path = locate(source or FIRST_SCENARIO)
        session = open_session(path)
    except InputError as error:
        if screenshot is not None or not _has_display():
            raise
        # After a double click nobody reads the terminal. The window takes a table as data, or says what is wrong.
        print(f"epigui: {error}", file=sys.stderr)
        path, session, pending = FIRST_SCENARIO, open_session(FIRST_SCENARIO), source
    _check_display(screenshot is not None)
    threading.Thread(target=_warm_up, name="epigui-warm-up").start()
    try:
        from epigui.ui.app import run_window
    except ImportError as error:
        if ".so" not in str(error):
            raise
        raise EpiguiError(_missing_library(error)) from None
    gc.freeze()  # so that a full collection need not go through every module
    return run_window(session, path, screenshot, pending)


def _warm_up() -> None:
    """Load or compile the solver while Qt is loading."""
    from epigui.solver.compiled import KERNEL

    KERNEL.load()


def _missing_library(error: Exception) -> str:
    return tr("Qt needs a system library that is missing ({reason}). packaging/launch.py installs it.", reason=error)


def _uses_x11() -> bool:
    chosen = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    return sys.platform == "linux" and chosen == "xcb"


def _check_display(for_screenshot: bool) -> None:
    """On Linux, Qt aborts the process if it has no display or lacks a library. Find that out first."""
    if not _has_display():
        if not for_screenshot:
            raise EpiguiError(tr("There is no display for the window. The verbs work without one: see epigui --help."))
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    try:
        for name in _X11_LIBRARIES if _uses_x11() else ():
            ctypes.CDLL(name)
    except OSError as error:
        raise EpiguiError(_missing_library(error)) from None


def _has_display() -> bool:
    if not _uses_x11():
        return True
    if not os.environ.get("DISPLAY"):
        return False
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError as error:
        raise EpiguiError(_missing_library(error)) from None
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection is left open: a server that loses its last client resets, and would refuse Qt meanwhile.
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))
