"""The models on offer: the built-in ones, and the user's own."""

from pathlib import Path
from typing import NamedTuple

from epigui.errors import InputError
from epigui.files import fields
from epigui.files.scenario_file import SIZE_LIMIT, built_in_models, decode, read_toml
from epigui.language import Text
from epigui.paths import user_folder


class Entry(NamedTuple):
    path: Path
    name: Text
    family: Text
    description: Text
    source: str
    own: bool


def own_models_folder() -> Path:
    return user_folder("data") / "models"


def list_models() -> list[Entry]:
    """The user's models, then the built-in ones. A file that cannot be read is listed too: opening it says why."""
    own = [_entry(path, True) for path in sorted(own_models_folder().glob("*.toml"))]
    return own + [_entry(path, False) for path in built_in_models().values()]


def _entry(path: Path, own: bool) -> Entry:
    try:
        with path.open("rb") as file:
            table = read_toml(decode(file.read(SIZE_LIMIT)))
        model = table["model"] if isinstance(table.get("model"), dict) else {}
        name = fields.text(model.get("name") or table.get("title") or path.stem, "name")
        family, description = (fields.text(model.get(key, ""), key) for key in ("family", "description"))
        return Entry(path, name, family, description, fields.string(model.get("source", ""), "source"), own)
    except (InputError, OSError):
        return Entry(path, Text.of(path.stem), Text(), Text(), "", own)
