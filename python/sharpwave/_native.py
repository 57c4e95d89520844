"""The compiled module, made ready for use."""

import os
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import _core as core
else:
    core = import_module("._core", __package__)

__all__ = ["core"]
__version__ = core.version

# Kernels are compiled from the headers in this folder.
core.set_home(Path(__file__).absolute().parent)
os.register_at_fork(before=core.release_threads)
