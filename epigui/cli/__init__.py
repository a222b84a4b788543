"""The ``epigui`` command."""

import sys
from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Run a verb or, without one, open the window. Return the exit status."""
    from epigui.cli.dispatch import dispatch

    return dispatch(list(sys.argv[1:] if argv is None else argv))
