"""The entry point of `sharpwave plot` where the package has not been installed."""

import sys

from sharpwave._plot.command import main

sys.exit(main(sys.argv[1:]))
