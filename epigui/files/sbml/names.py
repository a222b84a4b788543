"""Handing out names that do not clash."""

from collections.abc import Iterable


class Names:
    def __init__(self, taken: Iterable[str]) -> None:
        self.taken = set(taken)

    def fresh(self, wish: str) -> str:
        """The wish or, if it is taken, the wish with a number."""
        word, count = wish, 1
        while word in self.taken:
            count += 1
            word = f"{wish}_{count}"
        self.taken.add(word)
        return word
