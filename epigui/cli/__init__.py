"""The ``epigui`` command."""

import os
import sys
from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Run a verb or, without one, open the window. Return the exit status."""
    # The matrices are small and the work is already spread over the cores, where NumPy's own threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from epigui.cli.dispatch import dispatch

    return dispatch(list(sys.argv[1:] if argv is None else argv))
