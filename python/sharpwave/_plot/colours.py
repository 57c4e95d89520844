"""Which colour stands for which value."""

import matplotlib
import numpy as np
from matplotlib.colors import Colormap, FuncNorm, ListedColormap, Normalize

from .._grid import Array
from .._messages import InputError

Limits = tuple[float, float]

LAND = "#c9b48a"
NO_VALUE = "0.6"
SCHLIEREN_CONTRAST = 15  # the shade is exp(-15 |∇f| / max |∇f|), after Quirk and Karni (1996)


def value_range(values: Array) -> Limits:
    finite = values[np.isfinite(values)]
    if finite.size == 0:
        raise InputError("no finite value is left to draw")
    return float(finite.min()), float(finite.max())


def is_flat(low: float, high: float) -> bool:
    """Whether no more than rounding parts them."""
    return high - low <= 1e-13 * max(abs(low), abs(high))


def straddles(limits: Limits, level: float) -> bool:
    below, above = level - limits[0], limits[1] - level
    return not is_flat(*limits) and min(below, above) > 0.1 * max(below, above)


def natural_limits(limits: Limits, level: float | None) -> Limits:
    """Values that lie well to both sides of a level get the same room on each."""
    low, high = limits
    if is_flat(low, high):
        margin = 0.05 * abs(high) or 1
        return low - margin, high + margin
    if level is None or not straddles(limits, level):
        return limits
    reach = max(level - low, high - level)
    return level - reach, level + reach


def palette(limits: Limits, level: float | None) -> Colormap:
    """A diverging one is white at the level, however the limits lie about it."""
    if level is None or not straddles(limits, level):
        return matplotlib.colormaps["viridis"].with_extremes(bad=NO_VALUE)
    offsets = np.linspace(*limits, 511) - level
    colours = matplotlib.colormaps["RdBu_r"](0.5 + 0.5 * offsets / np.abs(offsets).max())
    return ListedColormap(colours, "diverging").with_extremes(bad=NO_VALUE)


def shades(limits: Limits) -> tuple[Colormap, Normalize]:
    """Of a schlieren view, in which weak waves show beside strong shocks."""
    low, high = limits
    rate = SCHLIEREN_CONTRAST / (high - low)

    def darkness(value: Array) -> Array:
        return np.asarray(-np.expm1(-rate * (np.maximum(value, low) - low)))

    def value(dark: Array) -> Array:
        return np.asarray(low - np.log1p(-np.minimum(dark, 1 - 1e-16)) / rate)

    greys = matplotlib.colormaps["gray_r"].with_extremes(bad="lightsteelblue")
    return greys, FuncNorm((darkness, value), low, high)
