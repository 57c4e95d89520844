"""One field at one time, with what a figure must know of it."""

from dataclasses import dataclass, replace

import numpy as np

from .._grid import Array
from .._messages import InputError
from .colours import is_flat


@dataclass(frozen=True)
class Field:
    """Values on a grid, indexed in the order of `axes`, which is x, y, z."""

    name: str
    time: float | None
    axes: dict[str, Array]  # the cell centres
    bounds: dict[str, tuple[float, float]]
    values: Array
    level: float | None = None  # about which its colours may diverge
    land: Array | None = None  # true in dry cells
    bed: Array | None = None  # under a water surface
    place: str = ""  # where it was cut from a field with more axes

    @property
    def shown(self) -> Array:
        """Land has no values."""
        return self.values if self.land is None else np.where(self.land, np.nan, self.values)

    def cut(self, axis: str, position: float | None = None) -> "Field":
        """The field at one position, between the two nearest centres; by default in the middle."""
        if axis not in self.axes or len(self.axes) == 1:
            raise InputError(f"cannot cut across {axis}: the axes are {', '.join(self.axes)}")
        lower, upper = self.bounds[axis]
        at = (lower + upper) / 2 if position is None else position
        if abs(at - np.clip(at, lower, upper)) > 1e-9 * (upper - lower) or np.isnan(at):
            raise InputError(f"{axis} = {at:g} is outside the grid, {lower:g} to {upper:g}")
        index = float(np.interp(at, self.axes[axis], np.arange(len(self.axes[axis]))))

        def between(values: Array) -> Array:
            layers, share = np.moveaxis(values, list(self.axes).index(axis), 0), index % 1
            result: Array = (1 - share) * layers[int(index)] + share * layers[int(np.ceil(index))]
            return result

        return replace(
            self,
            axes={name: centers for name, centers in self.axes.items() if name != axis},
            values=between(self.values),
            land=None if self.land is None else between(self.land) > 0,
            bed=None if self.bed is None else between(self.bed),
            place=f"{self.place}, {axis} = {at:g}",
        )

    def at(self, point: list[float], smooth: bool) -> float:
        """Between the nearest centres, if wanted and all have values; or else in its cell."""
        linear = in_cell = self.shown
        for centers, position in zip(self.axes.values(), point, strict=True):
            index = float(np.interp(position, centers, np.arange(len(centers))))
            linear = (1 - index % 1) * linear[int(index)] + index % 1 * linear[int(np.ceil(index))]
            in_cell = in_cell[round(index)]
        return float(linear if smooth and np.isfinite(linear) else in_cell)

    def reduced_to(self, dimension: int) -> "Field":
        """Cuts through the middle of the last axes, until so many are left."""
        if len(self.axes) < dimension:
            raise InputError(f"this kind of figure needs {dimension}D data")
        if len(self.axes) == dimension:
            return self
        return self.cut(list(self.axes)[-1]).reduced_to(dimension)

    def steepness(self) -> "Field":
        """The size of the gradient. Beside land or a blank cell, it is one-sided."""
        squares = np.zeros(self.values.shape)
        for n, centers in enumerate(self.axes.values()):
            values = np.moveaxis(self.shown, n, -1)
            slopes = np.diff(values) / np.diff(centers)
            edge = np.full((*values.shape[:-1], 1), np.nan)
            sides = np.array([np.append(edge, slopes, -1), np.append(slopes, edge, -1)])
            count = np.maximum(np.isfinite(sides).sum(axis=0), 1)
            squares += np.moveaxis(np.nansum(sides, axis=0) / count, -1, n) ** 2
        finite = self.shown[np.isfinite(self.shown)]
        if finite.size and is_flat(finite.min(), finite.max()):  # rounding is no wave
            squares[...] = 0
        values = np.where(np.isnan(self.values), np.nan, np.sqrt(squares))
        return replace(self, name=f"|∇{self.name}|", values=values, level=None, bed=None)
