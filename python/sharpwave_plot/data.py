"""Reading the folder of a run."""

import csv
import operator
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

FORMAT_VERSION = 1
GROUP_SUFFIXES = {"state": "", "fields": "", "material": ""} | {
    group: f"_{group}" for group in ("mean", "rms", "max", "min", "arrival")
}


class BadRequest(Exception):
    """What was asked for cannot be drawn."""


@dataclass(frozen=True)
class Field:
    """Values on a grid, indexed in the order of `axes`, which is x, y, z."""

    name: str
    time: float
    axes: dict[str, Array]  # the cell centres
    bounds: dict[str, tuple[float, float]]
    values: Array
    place: str = ""  # where it was cut from a field with more axes

    def cut(self, axis: str, position: float | None = None) -> "Field":
        """The field at one position, between the two nearest centres; by default in the middle."""
        if axis not in self.axes or len(self.axes) == 1:
            raise BadRequest(f"cannot cut across {axis}: the axes are {', '.join(self.axes)}")
        lower, upper = self.bounds[axis]
        at = (lower + upper) / 2 if position is None else position
        if not lower <= at <= upper:
            raise BadRequest(f"{axis} = {at:g} is outside the grid, {lower:g} to {upper:g}")
        index = float(np.interp(at, self.axes[axis], np.arange(len(self.axes[axis]))))
        layers = np.moveaxis(self.values, list(self.axes).index(axis), 0)
        share = index % 1
        values = (1 - share) * layers[int(index)] + share * layers[int(np.ceil(index))]
        axes = {name: centers for name, centers in self.axes.items() if name != axis}
        return replace(self, axes=axes, values=values, place=f"{self.place}, {axis} = {at:g}")

    def reduced_to(self, dimension: int) -> "Field":
        """Cuts through the middle of the last axes, until so many are left."""
        if len(self.axes) < dimension:
            raise BadRequest(f"this kind of figure needs {dimension}D data")
        if len(self.axes) == dimension:
            return self
        return self.cut(list(self.axes)[-1]).reduced_to(dimension)


def datasets_in(path: Path) -> dict[str, str]:
    """The dataset behind each field's name."""
    with h5py.File(path) as file:
        if file.attrs["format_version"] > FORMAT_VERSION:
            raise BadRequest(f"{path} was written by a later Sharpwave")
        return {
            name + suffix: f"{group}/{name}"
            for group, suffix in GROUP_SUFFIXES.items()
            if isinstance(file.get(group), h5py.Group)  # and not a field of that name
            for name in file[group]
        }


def text_attribute(path: Path, name: str) -> str:
    with h5py.File(path) as file:
        return bytes(file.attrs[name]).decode(errors="replace")


class Run:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        names = [re.fullmatch(r"frame_(\d+)\.h5", path.name) for path in folder.glob("*")]
        self.frames = dict(sorted((int(name[1]), folder / name[0]) for name in names if name))
        if not self.frames:
            raise BadRequest(f"{folder} holds no frames and no study")
        self.last = max(self.frames)
        self.title = text_attribute(self.frames[self.last], "title")
        self.variables = text_attribute(self.frames[self.last], "variables").split()

    def path(self, frame: int) -> Path:
        """Negative numbers count from the end."""
        number = frame if frame >= 0 else self.last + 1 + frame
        if number not in self.frames:
            raise BadRequest(f"{self.folder} has no frame {frame}; its last is {self.last}")
        return self.frames[number]

    def field(self, name: str, frame: int = -1) -> Field:
        path, material = self.path(frame), self.folder / "material.h5"
        files = [material, path] if material.exists() else [path]
        known = {key: (file, at) for file in files for key, at in datasets_in(file).items()}
        if name not in known:
            raise BadRequest(f"{path} has no field '{name}'; it has {', '.join(known)}")
        with h5py.File(path) as file, h5py.File(known[name][0]) as source:
            axes = {axis: file[axis][...] for axis in "xyz" if axis in file}
            bounds = {a: (file[a].attrs["lower"], file[a].attrs["upper"]) for a in axes}
            return Field(name, file.attrs["time"], axes, bounds, source[known[name][1]][...].T)

    def masked(self, field: Field, condition: str, frame: int = -1) -> Field:
        """Blanks the cells where a condition such as 'rho>100' holds."""
        parts = re.fullmatch(r"\s*(\w+)\s*([<>])\s*([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?)\s*", condition)
        if not parts:
            raise BadRequest(f"--mask: expected a condition such as 'rho>100', not '{condition}'")
        compare = operator.gt if parts[2] == ">" else operator.lt
        hidden = compare(self.field(parts[1], frame).values, float(parts[3]))
        return replace(field, values=np.where(hidden, np.nan, field.values))

    def gauges(self) -> dict[str, Array]:
        """The columns of gauges.csv."""
        path = self.folder / "gauges.csv"
        if not path.exists():
            raise BadRequest(f"{self.folder} has no gauges")
        lines = path.read_text(encoding="utf-8-sig").split("\n")[:-1]  # a live run's last is cut
        header, *rows = csv.reader(lines)
        columns = np.array(rows, dtype=float).reshape(-1, len(header)).T
        return dict(zip(header, columns, strict=True))
