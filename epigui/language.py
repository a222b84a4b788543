"""The current language, and text that follows it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

_code = "en"
_lookup: Callable[[str], str] = str


def use_language(code: str, lookup: Callable[[str], str] = str) -> None:
    """Switch language. ``lookup`` maps an English message to its translation."""
    global _code, _lookup
    _code, _lookup = code, lookup


def current_language() -> str:
    return _code


def tr(message: str, /, **values: object) -> str:
    """Translate a message and fill in its ``{fields}``. Pass a literal, or a string marked with `later`."""
    translated = _lookup(message) or message
    return translated.format(**values) if values else translated


def later(message: str, /) -> str:
    """Mark a literal, in a constant table say, that goes through `tr` when it is shown."""
    return message


@dataclass(frozen=True)
class Text:
    """Words from a file, in one language or several. ``str(text)`` is the version for the current language."""

    versions: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, words: str | Mapping[str, str]) -> "Text":
        if isinstance(words, str):
            return cls((("", words),) if words else ())
        return cls(tuple(words.items()))

    def plain(self) -> str | dict[str, str]:
        """The form that `of` takes."""
        versions = dict(self.versions)
        return versions.get("", "") if set(versions) <= {""} else versions

    def __str__(self) -> str:
        versions = dict(self.versions)
        return versions.get(_code) or versions.get("en") or next(iter(versions.values()), "")

    def __bool__(self) -> bool:
        return bool(self.versions)
