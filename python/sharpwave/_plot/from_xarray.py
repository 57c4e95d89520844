"""A dataset as frames again, after its user may have cut it, turned it or added to it."""

from typing import Any

import numpy as np

from .._frames import Frames, Gauges, Window
from .._grid import Array, Grid
from .._messages import InputError


def bounds_of(coordinate: Any) -> tuple[float, float]:
    centers = coordinate.values
    if len(centers) == 1:
        attributes = coordinate.attrs
        return attributes.get("lower", centers[0] - 0.5), attributes.get("upper", centers[0] + 0.5)
    width = (centers[-1] - centers[0]) / (len(centers) - 1)
    if np.abs(np.diff(centers) - width).max() > 1e-3 * width:
        raise InputError(f"plot needs evenly spaced cells, and those in {coordinate.name} are not")
    return centers[0] - width / 2, centers[-1] + width / 2


def gauges_of(dataset: Any) -> Gauges | None:
    if "gauge_time" not in dataset.dims:
        return None
    names = np.atleast_1d(dataset["gauge"].values)
    fields = {
        name.removesuffix("_gauge"): np.atleast_2d(values.transpose(..., "gauge_time").values)
        for name, values in dataset.data_vars.items()
        if "gauge_time" in values.dims
    }
    along = [dataset[f"gauge_{axis}"].values for axis in "xyz" if f"gauge_{axis}" in dataset]
    points = np.reshape(along, (len(along), len(names))).T.tolist()
    return Gauges(
        dict(zip(map(str, names), points, strict=True)), dataset["gauge_time"].values, fields
    )


def frames_of(run: Any) -> Frames:
    """Of a Dataset, a DataArray or a Solver."""
    dataset = run.dataset() if hasattr(run, "advance_to") else run
    if not hasattr(dataset, "coords"):
        raise TypeError(f"plot draws a dataset, a solver, a folder or a study, not {run!r:.60}")
    if not hasattr(dataset, "data_vars"):
        dataset = dataset.to_dataset(name=dataset.name or "values")
    axes = tuple(axis for axis in "xyz" if axis in dataset.dims)
    if not axes or 0 in (dataset.sizes[dim] for dim in (*axes, "time") if dim in dataset.dims):
        raise InputError("plot needs values along x, y or z")
    if not all(dataset.indexes[a].is_monotonic_increasing for a in axes if a in dataset.indexes):
        dataset = dataset.sortby(list(axes))
    lower, upper = zip(*(bounds_of(dataset[axis]) for axis in axes), strict=True)
    grid = Grid(tuple(dataset.sizes[axis] for axis in axes), lower, upper, axes)
    fields = {
        str(name): values
        for name, values in dataset.data_vars.items()
        if set(values.dims) - {"time"} == set(axes)
    }
    if not fields:
        raise InputError(f"plot needs a field with the dimensions {grid.dims}, and at most a time")

    def read(name: str, frame: int, window: Window) -> Array:
        values = fields[name].isel(time=frame, missing_dims="ignore").transpose(*grid.dims)
        return np.asarray(values.values[window], dtype=float)

    times = np.atleast_1d(dataset["time"].values if "time" in dataset.coords else np.nan)
    steady = {name for name, values in fields.items() if "time" not in values.dims}
    times_by_frame = dict(enumerate(map(float, times)))
    return Frames(
        grid, times_by_frame, dataset.attrs, list(fields), steady, read, lambda: gauges_of(dataset)
    )
