"""Update resources/translations from the source, and compile it: python packaging/translate.py

Every text is a literal passed to ``tr`` or ``later``. These are gathered into one list for Qt's lupdate, because
it does not know those two functions. Translate the new entries with Qt Linguist, then run this again.
"""

import ast
import json
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def arguments() -> Iterator[tuple[Path, ast.expr]]:
    """Whatever is passed as the message to ``tr`` or ``later``, in the order of the source."""
    for path in sorted((ROOT / "epigui").rglob("*.py")):
        calls = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call)]
        for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
            match call:
                case ast.Call(ast.Name("tr" | "later"), [message, *_]):
                    yield path, message


def messages() -> list[str]:
    return list(dict.fromkeys(str(each.value) for _, each in arguments() if isinstance(each, ast.Constant)))


def main() -> None:
    tools = Path(sysconfig.get_path("scripts"))
    with tempfile.TemporaryDirectory() as folder:
        listing = Path(folder, "messages.cpp")
        quoted = (json.dumps(message, ensure_ascii=False) for message in messages())
        listing.write_text("".join(f'QT_TRANSLATE_NOOP("epigui", {each});\n' for each in quoted), "utf-8")
        for catalogue in sorted((ROOT / "resources" / "translations").glob("*.ts")):
            options = ["-locations", "none", "-no-obsolete", "-ts", str(catalogue)]
            subprocess.run([str(tools / "pyside6-lupdate"), str(listing), *options], check=True)
            subprocess.run([str(tools / "pyside6-lrelease"), "-nounfinished", str(catalogue)], check=True)


if __name__ == "__main__":
    main()
