"""Reading the folder of a run."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from ._frames import Frames, Gauges, Window, equation_attributes, summary_attributes
from ._grid import Array, Grid
from ._library import DerivedFields, ask
from ._messages import InputError, ResourceError

FORMAT_VERSION = 1
GROUP_SUFFIXES = {"state": "", "fields": "", "material": ""} | {
    group: f"_{group}" for group in ("mean", "rms", "max", "min", "arrival")
}


@contextmanager
def reading(path: Path) -> Iterator[h5py.File]:
    try:
        with h5py.File(path, "r") as file:
            yield file
    except (OSError, KeyError, RuntimeError) as error:
        raise ResourceError(f"cannot read {path}: {error}") from error


def text_of(file: h5py.File, attribute: str) -> str:
    value = file.attrs.get(attribute, "")
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


@dataclass(frozen=True)
class File:
    """A frame, or material.h5, as it was when the folder was opened."""

    path: Path
    modified: int
    time: float
    datasets: dict[str, str]  # behind each field's name

    @staticmethod
    def at(path: Path) -> "File":
        with reading(path) as file:
            version, time = file.attrs["format_version"], float(file.attrs.get("time", 0))
            datasets = {
                name + suffix: f"{group}/{name}"
                for group, suffix in GROUP_SUFFIXES.items()
                if isinstance(file.get(group), h5py.Group)  # and not a field of that name
                for name in file[group]
            }
        if version > FORMAT_VERSION:
            raise InputError(f"{path} has format version {version}, and needs a later Sharpwave")
        return File(path, path.stat().st_mtime_ns, time, datasets)


class Folder:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        names = [re.fullmatch(r"frame_(\d+)\.h5", path.name) for path in folder.glob("*")]
        numbered = sorted((int(name[1]), self.folder / name[0]) for name in names if name)
        if not numbered:
            raise InputError(f"{folder} holds no frames")
        self.frames = {number: File.at(path) for number, path in numbered}
        material = self.folder / "material.h5"
        self.material = [File.at(material)] if material.exists() else []
        with reading(numbered[-1][1]) as file:
            axes = [file[axis] for axis in "xyz" if axis in file]
            lower, upper = (tuple(float(a.attrs[end]) for a in axes) for end in ("lower", "upper"))
            self.grid = Grid(tuple(len(axis) for axis in axes), lower, upper)
            self.run = json.loads(ask(["describe"], text_of(file, "restart_identity").encode()))
            self.attributes = self.attributes_of(file)
        self.derived = DerivedFields(self.attributes, len(axes))

    def attributes_of(self, last: h5py.File) -> dict[str, Any]:
        attributes: dict[str, Any] = {key: text_of(last, key) for key in ("title", "variables")}
        attributes |= equation_attributes(self.run["name"], self.run["parameters"])
        try:
            attributes |= summary_attributes(json.loads((self.folder / "run.json").read_bytes()))
        except (OSError, ValueError):  # the frames are whole without it
            attributes["steps"] = int(last.attrs["steps"])
        return attributes | {"materials": self.run["materials"].replace(",", "")}

    def read(self, name: str, frame: int, window: Window) -> Array:
        for source in (self.frames[frame], *self.material):
            if name in source.datasets:
                return self.read_from(source, name, window)
        if name in self.derived.names:
            return self.derived.compute(name, lambda other: self.read(other, frame, window))
        if name in self.attributes["materials"].split():
            raise ResourceError(f"{self.folder} lacks material.h5, which holds {name}")
        return np.array(np.broadcast_to(np.nan, self.grid.shape)[window])

    def read_from(self, source: File, name: str, window: Window) -> Array:
        with reading(source.path) as file:
            values = np.asarray(file[source.datasets[name]][window])
        if source.path.stat().st_mtime_ns != source.modified and not self.is_same_run(source):
            raise ResourceError(
                f"{source.path} has been replaced since it was opened; to keep a run's frames "
                "while its folder is overwritten, .load() them first"
            )
        return values

    def is_same_run(self, source: File) -> bool:
        """A restart writes the material again, but leaves the first frame as it is."""
        first = next(iter(self.frames.values()))
        is_kept = first.path.exists() and first.path.stat().st_mtime_ns == first.modified
        return source in self.material and is_kept

    def gauges(self) -> Gauges | None:
        path, positions = self.folder / "gauges.csv", self.run["gauges"]
        if not positions or not path.exists():
            return None
        try:
            text = path.read_text(encoding="utf-8-sig")
            return Gauges.from_csv([text[: text.rfind("\n") + 1]], positions)  # a live run's is cut
        except (ValueError, KeyError) as error:
            raise ResourceError(f"{path} is not as Sharpwave wrote it: {error}") from error


def frames_in(path: str | os.PathLike[str]) -> Frames:
    folder = Folder(Path(path))
    saved = [name for file in folder.frames.values() for name in file.datasets]
    material = [name for file in folder.material for name in file.datasets]
    derived = folder.derived.names if material or not folder.attributes["materials"] else []
    names = [*folder.attributes["variables"].split(), *derived, *material, *saved]
    return Frames(
        folder.grid,
        {number: file.time for number, file in folder.frames.items()},
        folder.attributes,
        list(dict.fromkeys(names)),
        set(material) - set(saved),
        folder.read,
        folder.gauges,
    )
