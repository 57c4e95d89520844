"""The entry point of `sharpwave plot` where the package has not been installed."""

import sys

from sharpwave import _library
from sharpwave._plot.command import main

_library.program = sys.argv[1]
sys.exit(main(sys.argv[2:]))
