"""The ``groupsift`` command."""

import signal
import sys

from . import _native


def main() -> None:
    """Run the command-line tool on this process's arguments."""
    # Python's own handler would hold Ctrl-C back until the tool returns.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.run(["groupsift", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
