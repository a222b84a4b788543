"""The licences of everything that the bundle carries."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

PREFACE = """epigui is under the MIT licence (LICENSE.txt). This folder also carries the software below, unmodified.

Qt, PySide6 and Shiboken6 are used under the GNU Lesser General Public License, version 3, and libSBML under version
2.1. They are separate shared libraries in _internal, and you may replace them with your own builds. The Qt Company
and the SBML Team publish their source code."""
COMMON_TEXTS = Path("/usr/share/common-licenses")


def _distributions() -> list[metadata.Distribution]:
    """All that epigui requires, directly or not, and PyInstaller for its start-up code."""
    found, waiting = {}, ["epigui", "python-libsbml"]
    while waiting:
        try:
            distribution = metadata.distribution(waiting.pop())
        except metadata.PackageNotFoundError:  # required on other platforms only
            continue
        if distribution.name not in found:
            found[distribution.name] = distribution
            waiting += [re.split(r"[^\w.-]", each)[0] for each in distribution.requires or () if "extra" not in each]
    return [found[name] for name in sorted(found.keys() - {"epigui"})] + [metadata.distribution("pyinstaller")]


def _notice(distribution: metadata.Distribution) -> tuple[str, str]:
    files = [each for each in distribution.files or () if re.match(r"LICEN[CS]E|COPYING|NOTICE", each.name, re.I)]
    texts = dict.fromkeys(
        Path(each.locate()).read_text("utf-8", "replace") for each in files if ".py" not in each.suffix
    )
    stated = [*distribution.metadata.get_all("License-Expression", []), *distribution.metadata.get_all("License", [])]
    return f"{distribution.name} {distribution.version}", "\n\n".join(texts or stated)


def _system_notices(folder: Path) -> list[tuple[str, str]]:
    """Of the libraries copied from a Debian-like system, with the full texts that they refer to."""
    if not shutil.which("dpkg-query"):
        return []
    patterns = [f"*/{path.name}" for path in (folder / "_internal").glob("lib*.so*") if not path.is_symlink()]
    owners = subprocess.run(["dpkg-query", "-S", *patterns], capture_output=True, text=True, check=False).stdout
    paths = {line.partition(":")[0] for line in owners.splitlines()}
    files = [(name, Path("/usr/share/doc", name, "copyright")) for name in sorted(paths)]
    files += [(name, COMMON_TEXTS / name) for name in ("GPL-2", "GPL-3", "LGPL-2.1", "LGPL-3", "Apache-2.0")]
    return [(name, path.read_text("utf-8", "replace")) for name, path in files if path.exists()]


def collect(folder: Path) -> str:
    places = (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt"))
    python = next((path.read_text("utf-8") for path in places if path.exists()), "Python Software Foundation License")
    notices = [("Python", python), *map(_notice, _distributions()), *_system_notices(folder)]
    return PREFACE + "".join(f"\n\n{'=' * 100}\n{title}\n{'=' * 100}\n\n{text}" for title, text in notices) + "\n"
