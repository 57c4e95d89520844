"""Frames as xarray datasets."""

import os
from typing import Any

import numpy as np
import xarray
from xarray.backends import BackendArray
from xarray.core import indexing

from ._frames import Frames, Window
from ._grid import Array


class LazyField(BackendArray):
    """It reads only the frames and the cells that are asked for."""

    def __init__(self, frames: Frames, name: str) -> None:
        self.frames, self.name = frames, name
        self.shape = (*([] if name in frames.steady else [len(frames.times)]), *frames.grid.shape)
        self.dtype = np.dtype(float)

    def __getitem__(self, key: Any) -> Any:
        basic = indexing.IndexingSupport.BASIC
        return indexing.explicit_indexing_adapter(key, self.shape, basic, self.read)

    def read(self, key: Window) -> Array:
        numbers = np.array(list(self.frames.times))
        if self.name in self.frames.steady:
            return self.frames.read(self.name, numbers[0], key)
        chosen = np.asarray(numbers[key[0]])
        values = np.empty(np.broadcast_to(0, self.shape)[key].shape)
        if values.size:
            for index, number in np.ndenumerate(chosen):
                values[index] = self.frames.read(self.name, number, key[1:])
        return values


def assemble(frames: Frames, arrays: dict[str, Any]) -> xarray.Dataset:
    grid = frames.grid
    coordinates: dict[str, Any] = {
        "time": list(frames.times.values()),
        **{
            axis: (axis, grid.centers(axis), {"lower": lower, "upper": upper})
            for axis, lower, upper in zip(grid.axes, grid.lower, grid.upper, strict=True)
        },
    }
    fields = [
        (name, grid.dims if name in frames.steady else ("time", *grid.dims), values)
        for name, values in arrays.items()
    ]
    if gauges := frames.gauges():
        coordinates |= {"gauge": list(gauges.positions), "gauge_time": gauges.times}
        for n, axis in enumerate(grid.axes):
            along = [at[n] if at else np.nan for at in gauges.positions.values()]
            coordinates[f"gauge_{axis}"] = ("gauge", along)
        dims = ("gauge", "gauge_time")
        fields += [(f"{name}_gauge", dims, values) for name, values in gauges.fields.items()]
    variables: dict[str, Any] = {}
    for name, *variable in fields:
        while name in coordinates or name in variables:  # a user's field may have any name
            name += "_"
        variables[name] = xarray.Variable(*variable)
    return xarray.Dataset(variables, coordinates, frames.attributes)


def in_memory(frames: Frames, stacks: dict[str, Array]) -> xarray.Dataset:
    arrays = {name: stack[0] if name in frames.steady else stack for name, stack in stacks.items()}
    return assemble(frames, arrays)


def open(folder: str | os.PathLike[str]) -> xarray.Dataset:
    """The frames in a run's folder. Values are read when they are used.

    Variables, derived and output fields, averages and extremes have the dimensions (time, z, y, x),
    and a material that stays as it is lacks the time. `NAME_gauge` has (gauge, gauge_time). The
    attributes hold the equation and the run's summary.
    """
    from ._folder import frames_in

    frames = frames_in(folder)

    def lazy(name: str) -> Any:
        # As in xarray.open_dataset: what was read whole is kept, and may be written to.
        array: Any = indexing.LazilyIndexedArray(LazyField(frames, name))
        return indexing.MemoryCachedArray(indexing.CopyOnWriteArray(array))

    return assemble(frames, {name: lazy(name) for name in frames.names})
