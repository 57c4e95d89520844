"""The `sharpwave` command of an installed package."""

import os
import signal
import sys
from pathlib import Path


def main() -> int:
    if sys.argv[1:2] == ["plot"]:
        from ._plot import command

        return command.main(sys.argv[2:])
    program = str(Path(__file__).parent / "bin" / "sharpwave")
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would pass that on
    os.execv(program, [program if __name__ == "__main__" else sys.argv[0], *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
