"""Where the bundled program starts."""

import sys

from epigui.cli import main
from epigui.files import session_reader

if __name__ == "__main__":
    sys.exit(session_reader.serve(sys.argv[2]) if sys.argv[1:2] == [session_reader.FLAG] else main())
