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


def describe_first(is_bad: Array, point: Point) -> str:
    cell = np.unravel_index(is_bad.argmax(), is_bad.shape)
    return ", ".join(f"{axis} = {point[axis][cell]:.6g}" for axis in "xyz" if axis in point)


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

    def bound_to(self, point: Point, fields: Collection[str]) -> Callable[[Point], Any]:
        """Arguments go by their names, or else in the order x, y, z."""
        axes = [axis for axis in "xyz" if axis in point]
        parameters = None if isinstance(self.call, np.ufunc) else self.parameters()
        if parameters is None:
            return lambda at: self.call(*(at[axis] for axis in axes))
        parameters = [p for p in parameters if is_needed(p) or p.name in axes]
        names = [entry.name.lower() for entry in parameters]
        if not set(names) <= set(point):
            # Taking x for a variable or the time would give a wrong answer without a word.
            is_taken = {*"xyzt", "time", *(name.lower() for name in fields)} & set(names)
            if is_taken or len(names) != len(axes):
                raise InputError(
                    f"{self.key}: its function takes ({', '.join(names)}), but only "
                    f"{', '.join(point)} can be given; what depends on more must be a formula"
                )
            names = axes
        pairs = list(zip(parameters, names, strict=True))
        return lambda at: self.call(
            *(at[name] for entry, name in pairs if entry.kind == entry.POSITIONAL_ONLY),
            **{
                entry.name: at[name] for entry, name in pairs if entry.kind != entry.POSITIONAL_ONLY
            },
        )

    def at(self, point: Point, fields: Collection[str]) -> Array:
        call = self.bound_to(point, fields)
        try:
            # It gets copies, which it may change.
            result = call({name: np.array(at) if np.ndim(at) else at for name, at in point.items()})
        except (TypeError, ValueError):  # perhaps it was written for one point at a time
            if np.ndim(call({name: np.ravel(at)[0].item() for name, at in point.items()})) > 0:
                raise
            one = np.frompyfunc(lambda *at: call(dict(zip(point, at, strict=True))), len(point), 1)
            result = one(*point.values()).tolist()
        values = real_copy(result, f"{self.key}, its function's result")
        values = fitted(values, point["x"].shape, self.key)
        if not np.isfinite(values).all():
            where = describe_first(~np.isfinite(values), point)
            raise InputError(f"{self.key}: its function is not finite at {where}")
        return values

    def require_unchanged(self, grid: Grid, time: Point, fields: Collection[str]) -> None:
        """It must not be random, or read a variable that a loop has changed since."""
        if is_new := not self.first:
            self.first.append((grid, time, self.at(grid.mesh() | time, fields)))
        grid, time, then = self.first[0]
        if np.abs(self.at(grid.mesh() | time, fields) - then).max() > 1e-6 * np.abs(then).max():
            reason = (
                "other values at each call; give an array"
                if is_new
                else "other values than when the problem was made; give it again, or bind the "
                "variables that it reads, as in lambda x, a=a: ..."
            )
            raise InputError(f"{self.key}: its function gives {reason}")
