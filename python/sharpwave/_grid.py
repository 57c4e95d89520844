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

    def centers(self, axis: str, shift: float = 0) -> Array:
        """With the solver's own rounding. The shift is in cell widths."""
        n = self.axes.index(axis)
        cells, lower, upper = self.cells[n], self.lower[n], self.upper[n]
        from_middle = np.arange(cells) + 0.5 - 0.5 * cells + shift
        return 0.5 * (lower + upper) + from_middle * ((upper - lower) / cells)

    def mesh(self, shifts: tuple[float, ...]) -> dict[str, Array]:
        """The coordinates of one point in every cell, as views that take no memory."""
        return {
            axis: np.broadcast_to(self.centers(axis, shift).reshape(-1, *[1] * n), self.shape)
            for n, (axis, shift) in enumerate(zip(self.axes, shifts, strict=True))
        }

    def refined(self, factor: int) -> "Grid":
        return Grid(tuple(factor * count for count in self.cells), self.lower, self.upper)
