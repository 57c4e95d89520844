"""Python functions of position."""

import inspect
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._data import fitted, real_copy
from ._grid import Array
from ._messages import InputError

Point = dict[str, Any]  # an array for each axis, and t where a function may use it
Fields = dict[str, Array]


def describe_first(is_bad: Array, point: Point) -> str:
    cell = np.unravel_index(is_bad.argmax(), is_bad.shape)
    return ", ".join(f"{axis} = {point[axis][cell]:.6g}" for axis in "xyz" if axis in point)


@dataclass(frozen=True, eq=False)
class Function:
    call: Callable[..., Any]
    key: str

    def parameters(self) -> list[inspect.Parameter] | None:
        """Those that need a value, or are named for a coordinate; None if there is no telling."""
        try:
            listed = inspect.signature(self.call).parameters.values()
        except (TypeError, ValueError):
            return None
        if any(entry.kind == entry.VAR_POSITIONAL for entry in listed):
            return None
        named = [entry for entry in listed if entry.kind != entry.VAR_KEYWORD]
        return [entry for entry in named if entry.default is entry.empty or entry.name in "x y z"]

    def bound_to(self, point: Point, fields: Collection[str]) -> Callable[[Point], Any]:
        """Arguments go by their names, or else in the order x, y, z."""
        axes = [axis for axis in "xyz" if axis in point]
        parameters = None if isinstance(self.call, np.ufunc) else self.parameters()
        if parameters is None:
            return lambda at: self.call(*(at[axis] for axis in axes))
        parameters = [p for p in parameters if p.default is p.empty or p.name in point]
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

    def require_repeatable(self, point: Point, fields: Collection[str]) -> None:
        """The mean of many random fields would be a much smoother one."""
        first, second = (self.at(point, fields) for _ in range(2))
        if np.abs(first - second).max() > 1e-6 * np.abs(first).max():
            raise InputError(
                f"{self.key}: its function gives other values at each call, so it has no mean "
                'over a cell; give an array, or sampling = "center"'
            )
