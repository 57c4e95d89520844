"""Python functions of position."""

import inspect
import pickle
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._data import fitted, real_copy
from ._grid import Array, Grid
from ._messages import InputError

Point = dict[str, Any]  # an array for each axis, and t where a function may use it
Fields = dict[str, Array]

BATCH = 8192  # points: enough to hide the cost of a call, and few enough to stay in the cache


def is_needed(parameter: inspect.Parameter) -> bool:
    """`t=0` stands for the time, whereas `t=start` only holds on to a value."""
    is_zero = isinstance(parameter.default, int | float) and parameter.default == 0
    return parameter.default is parameter.empty or (parameter.name == "t" and is_zero)


def unpickled(call: bytes, key: str, first: list[tuple[Grid, Point, Array]]) -> "Function":
    return Function(pickle.loads(call), key, first)


@dataclass(frozen=True, eq=False)
class Function:
    call: Callable[..., Any]
    key: str
    # What it gave at the centres of its first grid, once it has been sampled.
    first: list[tuple[Grid, Point, Array]] = field(default_factory=list)

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle  # pickle itself refuses a lambda

        return unpickled, (cloudpickle.dumps(self.call), self.key, self.first)

    def parameters(self) -> list[inspect.Parameter] | None:
        """None if there is no telling."""
        try:
            listed = inspect.signature(self.call).parameters.values()
        except (TypeError, ValueError):
            return None
        if any(entry.kind == entry.VAR_POSITIONAL for entry in listed):
            return None
        return [entry for entry in listed if entry.kind != entry.VAR_KEYWORD]

    def arguments(self, point: Point, fields: Collection[str]) -> list[tuple[str | None, str]]:
        """Each one's keyword, if any, and what it gets: by name, or else x, y and z in order."""
        axes = [axis for axis in "xyz" if axis in point]
        parameters = None if isinstance(self.call, np.ufunc) else self.parameters()
        if parameters is None:
            return [(None, axis) for axis in axes]
        parameters = [p for p in parameters if is_needed(p) or p.name in axes]
        names = [entry.name.lower() for entry in parameters]
        if not set(names) <= set(point):
            # Taking x for a variable or the time would give a wrong answer without a word.
            is_taken = {*"xyztpuvw", "time", *(name.lower() for name in fields)} & set(names)
            if is_taken or len(names) != len(axes):
                raise InputError(
                    f"{self.key}: its function takes ({', '.join(names)}), but only "
                    f"{', '.join(point)} can be given; what depends on more must be a formula"
                )
            names = axes
        keywords = [None if p.kind == p.POSITIONAL_ONLY else p.name for p in parameters]
        return list(zip(keywords, names, strict=True))

    def on(self, grid: Grid, time: Point, fields: Collection[str]) -> "Bound":
        """It must not be random, or read a variable that a loop has changed since."""
        bound = Bound(self, grid, time, fields)
        if is_new := not self.first:
            self.first.append((grid, time, bound.centers))
        grid, time, then = self.first[0]
        if np.abs(Bound(self, grid, time, fields).centers - then).max() > 1e-6 * np.abs(then).max():
            reason = (
                "other values at each call; give an array"
                if is_new
                else "other values than when the problem was made; give it again, or bind the "
                "variables that it reads, as in lambda x, a=a: ..."
            )
            raise InputError(f"{self.key}: its function gives {reason}")
        return bound


class Bound:
    """A function on a grid at one time, as an `External` of src/formula/expression.hpp."""

    def __init__(self, function: Function, grid: Grid, time: Point, fields: Collection[str]):
        self.function, self.grid, self.time = function, grid, time
        self.arguments = function.arguments(grid.mesh() | time, fields)
        self.rounding = 1e-13
        self.centers = self.at(grid.mesh())
        # Tails and round-off are not worth a search for jumps.
        self.noise = 1e-10 * np.ptp(self.centers) + self.rounding * np.abs(self.centers).max()
        self.needs_whole_grid = not self.is_pointwise()
        used = grid.axes if self.needs_whole_grid else [name for _, name in self.arguments]
        self.axes = [n for n, axis in enumerate(grid.axes) if axis in used]
        self.batch = self.centers.size if self.needs_whole_grid else BATCH

    def __call__(self, *coordinates: bytes) -> Array:
        shape = self.grid.shape if self.needs_whole_grid else self.column
        along = zip(self.grid.axes, coordinates, strict=False)
        return self.at({axis: np.frombuffer(values).reshape(shape) for axis, values in along})

    @property
    def column(self) -> tuple[int, ...]:
        return (-1, 1, 1)[: len(self.grid.axes)]

    def is_pointwise(self) -> bool:
        """Not if it holds an array on the grid, or looks at all of x, as x.mean() does."""
        values = self.centers
        cells = [values.argmin(), values.argmax(), *(values.size * np.array([2, 5, 8]) // 9)]
        for some in (cells, *([cell] for cell in cells)):
            point = {
                axis: at.flat[some].reshape(self.column) for axis, at in self.grid.mesh().items()
            }
            try:
                if np.abs(self.at(point).ravel() - values.flat[some]).max() > self.noise:
                    return False
            except Exception:
                return False
        return True

    def call(self, point: Point) -> Any:
        given = point | self.time
        return self.function.call(
            *(given[name] for keyword, name in self.arguments if keyword is None),
            **{keyword: given[name] for keyword, name in self.arguments if keyword is not None},
        )

    def at(self, point: Point) -> Array:
        try:
            result = self.call(
                {axis: at.copy() for axis, at in point.items()}
            )  # it may change them
        except (TypeError, ValueError):  # perhaps it was written for one point at a time
            if np.ndim(self.call({axis: at.item(0) for axis, at in point.items()})) > 0:
                raise
            one = np.frompyfunc(
                lambda *at: self.call(dict(zip(point, at, strict=True))), len(point), 1
            )
            result = one(*point.values()).tolist()
        if getattr(result, "dtype", None) == "float32":
            self.rounding = 3e-6
        key = self.function.key
        values = fitted(real_copy(result, f"{key}, its function's result"), point["x"].shape, key)
        if not (is_finite := np.isfinite(values)).all():
            where = (f"{axis} = {at.item(is_finite.argmin()):.6g}" for axis, at in point.items())
            raise InputError(f"{key}: its function is not finite at {', '.join(where)}")
        return values
