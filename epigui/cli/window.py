"""Opening the window, or saying why it cannot open."""

import ctypes
import os
import sys
import threading
from pathlib import Path

from epigui.errors import EpiguiError
from epigui.files.opening import FIRST_SCENARIO, locate, open_session
from epigui.language import tr


def open_window(source: str | None, screenshot: Path | None) -> int:
    path = locate(source) if source else FIRST_SCENARIO
    session = open_session(path)
    _check_display(screenshot is not None)
    threading.Thread(target=_warm_up, name="epigui-warm-up").start()
    try:
        from epigui.ui.app import run_window
    except ImportError as error:
        if ".so" not in str(error):
            raise
        raise EpiguiError(_missing_library(error)) from None
    return run_window(session, path, screenshot)


def _warm_up() -> None:
    """Load or compile the solver while Qt is loading."""
    from epigui.solver.engine import KERNEL

    KERNEL.load()


def _missing_library(error: Exception) -> str:
    return tr("Qt needs a system library that is missing ({reason}). packaging/launch.py installs it.", reason=error)


def _check_display(for_screenshot: bool) -> None:
    """On Linux, Qt aborts the process if it has no display or lacks a library. Find that out first."""
    if (
        sys.platform != "linux"
        or os.environ.get("QT_QPA_PLATFORM", "xcb") != "xcb"
        or os.environ.get("WAYLAND_DISPLAY")
    ):
        return
    if _x_server_answers():
        try:
            for name in ("libxcb-cursor.so.0", "libxcb-icccm.so.4", "libxcb-keysyms.so.1", "libxkbcommon-x11.so.0"):
                ctypes.CDLL(name)
        except OSError as error:
            raise EpiguiError(_missing_library(error)) from None
    elif for_screenshot:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    else:
        raise EpiguiError(
            tr("There is no display to open the window on. The verbs work without one: see epigui --help.")
        )


def _x_server_answers() -> bool:
    if not os.environ.get("DISPLAY"):
        return False
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError as error:
        raise EpiguiError(_missing_library(error)) from None
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection is left open: a server that loses its last client resets, and would refuse Qt meanwhile.
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))
