"""Where the shipped resources and the user's own folders are."""

import os
from pathlib import Path
from typing import Literal

import platformdirs

_PACKAGE = Path(__file__).parent
#: Installed, the shipped folders are inside the package; in a checkout they are beside it.
_SHIPPED = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent
RESOURCES, DOCS = _SHIPPED / "resources", _SHIPPED / "docs"


def user_folder(kind: Literal["cache", "data"]) -> Path:
    """The folder, which may not exist yet, for disposable or for lasting files.

    The variables EPIGUI_CACHE and EPIGUI_DATA move them.
    """
    if chosen := os.environ.get(f"EPIGUI_{kind.upper()}"):
        return Path(chosen)
    find = platformdirs.user_cache_path if kind == "cache" else platformdirs.user_data_path
    return find("epigui", appauthor=False)
