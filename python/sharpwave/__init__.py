"""Sharpwave solves hyperbolic PDEs by high-order wave propagation.

    problem = sharpwave.Problem.load("dam.toml", {"grid.cells": [400, 400]})
    frames = sharpwave.run(problem)
    sharpwave.plot(frames, "surface")

Arrays are shaped (nz, ny, nx). The manual is in this package's folder, under share/sharpwave/docs.
"""

from importlib import import_module
from typing import Any

# Each name is imported when it is first used: the command needs none, and plot.py has neither
# xarray nor the compiled module. __init__.pyi lists them for editors.
_MODULES = {
    "Problem": "_problem",
    "Solver": "_solver",
    "run": "_run",
    "open": "_dataset",
    "converge": "_study",
    "plot": "_plot",
    "Error": "_messages",
    "InputError": "_messages",
    "NumericalError": "_messages",
    "ResourceError": "_messages",
    "SharpwaveWarning": "_messages",
    "__version__": "_native",
}
__all__ = [name for name in _MODULES if name not in ("open", "__version__")]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'sharpwave' has no attribute '{name}'")
    globals()[name] = getattr(import_module(f".{_MODULES[name]}", __name__), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(_MODULES)
