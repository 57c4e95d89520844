"""Arrays as data files, so that the solver reads and checks them like any other."""

import hashlib
import os
import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ._grid import Array, Grid
from ._messages import InputError

# The attributes of the CF conventions that say where values lie, and what they mean.
ATTRIBUTES = ("units", "axis", "standard_name", "positive", "calendar")
PACKING = ("scale_factor", "add_offset", "_FillValue", "missing_value")
FILE_NAME = re.compile(r"\w+-[0-9a-f]{12}\.(npy|h5)")


def is_array(value: Any) -> bool:
    return hasattr(value, "__array__") and np.ndim(value) > 0


def real_copy(value: Any, key: str) -> Array:
    """In double precision and C's order, with NaN where it was masked."""
    try:
        array = value if type(value) is np.ndarray else np.ma.asarray(value)  # which is slow
    except (TypeError, ValueError) as error:
        raise InputError(f"{key}: is no array of numbers: {error}") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{key}: must hold real numbers, not {array.dtype}")
    values = np.array(array, dtype=np.float64, order="C")
    if np.ma.is_masked(array):
        values[np.ma.getmask(array)] = np.nan
    return values


def fitted(values: Array, shape: tuple[int, ...], key: str, advice: str = "") -> Array:
    """With the grid's shape. An axis of length 1 is repeated."""
    if values.shape == shape:
        return values
    fits = all(n in (1, wanted) for n, wanted in zip(values.shape, shape, strict=False))
    if values.ndim == 0 or (values.ndim == len(shape) and fits):
        return np.broadcast_to(values, shape)
    order = ", ".join(["nz", "ny", "nx"][-len(shape) :])
    if values.shape == shape[::-1]:
        advice = "; it is transposed, so give its .T"
    raise InputError(
        f"{key}: has the shape {values.shape}, but the grid's is ({order}) = {shape}{advice}"
    )


def attributes_of(array: Any) -> dict[str, Any]:
    return {name: array.attrs[name] for name in ATTRIBUTES + PACKING if name in array.attrs}


@dataclass(frozen=True)
class Axis:
    """A dimension of a DataArray."""

    name: str
    positions: Array | None
    attributes: dict[str, Any] = field(default_factory=dict)

    @staticmethod
    def of(array: Any, dim: Any, key: str) -> "Axis":
        along = [name for name, values in array.coords.items() if values.dims == (dim,)]
        if dim not in along and len(along) != 1:
            return Axis(str(dim), None)
        name = dim if dim in along else along[0]
        positions, attributes = array[name].values, attributes_of(array[name])
        if positions.dtype.kind == "M":
            attributes["units"] = "seconds since 1970-01-01"
            positions = positions - np.datetime64("1970-01-01")
        if positions.dtype.kind == "m":
            positions = positions / np.timedelta64(1, "s")
        return Axis(str(name), real_copy(positions, f"{key}, its coordinate {name}"), attributes)


@dataclass(frozen=True, eq=False)
class Data:
    """A private copy of a user's array. The `options` are the keys of a data file."""

    values: Array
    key: str
    options: dict[str, Any] = field(default_factory=dict)
    axes: tuple[Axis, ...] = ()
    attributes: dict[str, Any] = field(default_factory=dict)

    @staticmethod
    def copy_of(array: Any, key: str, options: dict[str, Any] | None = None) -> "Data":
        if not hasattr(array, "coords"):
            return Data(real_copy(array, key), key, options or {})
        axes = tuple(Axis.of(array, dim, key) for dim in array.dims)
        return Data(real_copy(array.values, key), key, options or {}, axes, attributes_of(array))

    def on(self, grid: Grid) -> "Data":
        """An array with the grid's shape, unless it says itself where its values lie."""
        if self.options.keys() & {"lower", "upper"}:
            return self
        if self.options.keys() & {"x", "y", "z", "t"}:
            return (
                self if all(a.positions is not None for a in self.axes) else replace(self, axes=())
            )
        if self.lies_elsewhere(grid):
            return replace(self, axes=tuple(self.placed(axis, grid) for axis in self.axes))
        values, names = self.values, [axis.name.lower() for axis in self.axes]
        if names and set(names) <= set(grid.axes):
            values = values.transpose([names.index(dim) for dim in grid.dims if dim in names])
            values = values[tuple(slice(None) if dim in names else None for dim in grid.dims)]
        elif len(names) > 1 and not all(re.fullmatch(r"dim_\d", name) for name in names):
            raise InputError(
                f"{self.key}: its dimensions {names} have no coordinates; name them "
                f"{list(grid.dims)}, in any order"
            )
        advice = "; data on another grid need coordinates, as a DataArray has them"
        return replace(self, values=fitted(values, grid.shape, self.key, advice), axes=())

    def lies_elsewhere(self, grid: Grid) -> bool:
        """Whether it has coordinates other than the centres of the cells."""
        return any(
            axis.name not in grid.axes
            or "units" in axis.attributes
            or not np.array_equal(axis.positions, grid.centers(axis.name))
            for axis in self.axes
            if axis.positions is not None
        )

    def placed(self, axis: Axis, grid: Grid) -> Axis:
        if axis.positions is not None:
            return axis
        length = self.values.shape[[other.name for other in self.axes].index(axis.name)]
        if axis.name in grid.axes and length == len(grid.centers(axis.name)):
            return replace(axis, positions=grid.centers(axis.name))
        if length == 1:
            return replace(axis, positions=np.zeros(1))
        raise InputError(f"{self.key}: its dimension '{axis.name}' has no coordinates")

    @property
    def is_plain(self) -> bool:
        """Whether its values are simply those of the cells."""
        return not (self.axes or self.options or self.attributes.keys() & set(PACKING))

    @cached_property
    def file_name(self) -> str:
        """It depends on the content, so that no other data are ever replaced."""
        digest = hashlib.sha256(np.ascontiguousarray(self.values).data)
        digest.update(repr((self.values.shape, self.attributes)).encode())
        for axis in self.axes:
            digest.update(repr((axis.name, axis.attributes)).encode())
            digest.update(b"" if axis.positions is None else axis.positions.data)
        stem = re.sub(r"\W", "_", self.key, flags=re.ASCII)[:80]
        return f"{stem}-{digest.hexdigest()[:12]}.{'h5' if self.axes or self.attributes else 'npy'}"

    def write(self, folder: Path) -> dict[str, Any]:
        """Returns the table that names the file."""
        path = folder / self.file_name
        folder.mkdir(parents=True, exist_ok=True)
        unfinished = folder / f".{os.urandom(8).hex()}{path.suffix}"
        try:
            if path.suffix == ".npy":
                np.save(unfinished, np.ascontiguousarray(self.values))
            else:
                self.write_hdf5(unfinished)
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)
        dataset = {} if path.suffix == ".npy" else {"dataset": "array"}
        return {"nodata": np.nan, **self.options, "file": path, **dataset}

    def write_hdf5(self, path: Path) -> None:
        import h5py

        with h5py.File(path, "w") as file:
            array = file.create_dataset("array", data=self.values)
            array.attrs.update(self.attributes)
            for dim, axis, length in zip(array.dims, self.axes, array.shape, strict=False):
                # Without coordinates, the keys lower and upper place it.
                positions = np.arange(length) if axis.positions is None else axis.positions
                scale = file.create_dataset(axis.name.replace("/", "_"), data=positions)
                scale.attrs.update(axis.attributes)
                scale.make_scale(axis.name)
                dim.attach_scale(scale)
