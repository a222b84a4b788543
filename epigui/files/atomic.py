"""Replacing a file so that a crash or a full disk leaves the old one or the new one, whole."""

import contextlib
import os
import secrets
import shutil
import time
from pathlib import Path

from epigui.errors import InputError
from epigui.language import tr


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside ``path``, flush to the disk, then replace it. Raises InputError with the system's reason."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name[:40]}.{secrets.token_hex(4)}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(tr("the file is read-only"))
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        _replace(draft, target)
    except OSError as error:
        raise InputError(tr("{path} was not saved: {reason}.", path=path, reason=error.strerror or error)) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    # On Windows, a virus scanner or an indexer often holds a new file for a moment.
    for pause in (0.02, 0.1, 0.3):
        try:
            return os.replace(draft, target)
        except PermissionError:
            time.sleep(pause)
    return os.replace(draft, target)
