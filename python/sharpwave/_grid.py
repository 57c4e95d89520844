"""A uniform grid, as numpy sees it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


@dataclass(frozen=True)
class Grid:
    """Its lists are in the order x, y, z, and its arrays are shaped (nz, ny, nx)."""

    cells: tuple[int, ...]
    lower: tuple[float, ...]
    upper: tuple[float, ...]
    names: tuple[str, ...] = ("x", "y", "z")  # a cut through a grid may lack any of them

    @property
    def axes(self) -> tuple[str, ...]:
        return self.names[: len(self.cells)]

    @property
    def dims(self) -> tuple[str, ...]:
        return self.axes[::-1]

    @property
    def shape(self) -> tuple[int, ...]:
        return self.cells[::-1]

    @property
    def widths(self) -> tuple[float, ...]:
        return tuple(np.subtract(self.upper, self.lower) / self.cells)

    def centers(self, axis: str) -> Array:
        """With the solver's own rounding."""
        n = self.axes.index(axis)
        from_middle = np.arange(self.cells[n]) + 0.5 - 0.5 * self.cells[n]
        return 0.5 * (self.lower[n] + self.upper[n]) + from_middle * self.widths[n]

    def mesh(self) -> dict[str, Array]:
        """The centres of all cells, as views that take no memory."""
        return {
            axis: np.broadcast_to(self.centers(axis).reshape(-1, *[1] * n), self.shape)
            for n, axis in enumerate(self.axes)
        }
