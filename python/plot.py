"""The entry point of `sharpwave plot`."""

import sys

from sharpwave_plot.command import main

sys.exit(main())
