"""A run as a source of fields: where its land is, and which of its levels mean something."""

import operator
import os
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._frames import Frames, Gauges
from .._grid import Array
from .._library import DerivedFields
from .._messages import InputError, UnknownField, warn
from .field import Field
from .from_xarray import frames_of

DRY_SHARE = 1e-5  # of the largest depth, as for [extremes]
SUMMARY = re.compile(r"(.+)_(mean|rms|max|min|arrival)")


@dataclass
class Source:
    frames: Frames
    label: str
    dry_depth: float | None = None

    @staticmethod
    def of(run: Any, label: str, dry_depth: float | None) -> "Source":
        if isinstance(run, str | os.PathLike):
            from .._folder import frames_in

            return Source(frames_in(run), label, dry_depth)
        return Source(frames_of(run), label, dry_depth)

    @property
    def title(self) -> str:
        return str(self.frames.attributes.get("title", ""))

    @property
    def variables(self) -> list[str]:
        listed = self.frames.attributes.get("variables", "").split()
        return [name for name in listed if name in self.frames.names] or self.frames.names[:1]

    @cached_property
    def is_water(self) -> bool:
        """A difference of two runs has their attributes, but no depth and no land."""
        if self.frames.attributes.get("equation") != "shallow_water":
            return False
        return "h" not in self.frames.names or not (self.read("h", -1) < 0).any()

    def number(self, frame: int) -> int:
        """Negative numbers count from the end."""
        last = max(self.frames.times)
        number = frame if frame >= 0 else last + 1 + frame
        if number not in self.frames.times:
            raise InputError(f"{self.label} has no frame {frame}; its last is {last}")
        return number

    def read(self, name: str, frame: int) -> Array:
        if name not in self.frames.names:
            known = ", ".join(self.frames.names)
            raise UnknownField(f"{self.label} has no field '{name}'; it has {known}")
        return self.frames.read(name, self.number(frame), ()).T

    def field(self, name: str, frame: int) -> Field:
        grid, values = self.frames.grid, self.read(name, frame)
        time = self.frames.times[self.number(frame)]
        if name.startswith("surface") and "h" not in self.frames.names:
            warn(
                f"without h, dry land is drawn as water; use plot(frames, '{name}') on the dataset"
            )
        has_bed = self.is_water and name.startswith("surface") and "b" in self.frames.names
        return Field(
            name,
            None if np.isnan(time) else time,
            {axis: grid.centers(axis) for axis in grid.axes},
            dict(zip(grid.axes, zip(grid.lower, grid.upper, strict=True), strict=True)),
            values,
            self.level(name),
            self.land(name, values, frame),
            self.read("b", frame) if has_bed and not name.endswith(("_rms", "_arrival")) else None,
        )

    def is_material(self, name: str) -> bool:
        return name in self.frames.attributes.get("materials", "").split()

    def film(self, frame: int) -> float:
        """The depth up to which a cell is dry."""
        if self.dry_depth is not None:
            return self.dry_depth
        return DRY_SHARE * float(np.nanmax(self.read("h", frame)))

    def land(self, name: str, values: Array, frame: int) -> Array | None:
        if not self.is_water or "h" not in self.frames.names or self.is_material(name):
            return None
        film = self.film(frame)
        is_dry: Array = self.read("h", frame) <= film
        if summary := SUMMARY.fullmatch(name):  # land that water has crossed has a value to show
            is_bed = summary[1] == "surface" and summary[2] in ("mean", "rms")
            unwetted = np.abs(self.read("b", frame)) if is_bed and "b" in self.frames.names else 0
            margin = -1 if summary[2] == "arrival" else film if summary[1] in "h surface" else 0
            is_dry &= ~(np.abs(np.abs(values) - unwetted) > margin)
        return is_dry

    def level(self, name: str) -> float | None:
        """Zero parts the two signs of a field, but for heights it is only a datum."""
        if self.is_water and name.startswith("surface"):
            return None if name.endswith(("_rms", "_arrival")) else self.still_level
        is_height = self.is_water and name == "b"
        return None if is_height else 0.0

    @cached_property
    def still_level(self) -> float | None:
        """The level that most of the water has at first, if there is one."""
        if not {"surface", "h"} <= set(self.frames.names):
            return None
        first = min(self.frames.times)
        wet = self.read("surface", first)[self.read("h", first) > self.film(first)]
        if wet.size == 0:
            return None
        level = float(np.median(wet))
        is_near = np.abs(wet - level) <= 0.01 * np.ptp(wet) + 1e-12 * np.abs(wet).max()
        return level if is_near.mean() > 0.5 else None

    def masked(self, field: Field, condition: str, frame: int) -> Field:
        """Blanks the cells where a condition such as 'rho>100' holds."""
        number = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
        parts = re.fullmatch(rf"\s*(\w+)\s*([<>])\s*({number})\s*", condition)
        if not parts:
            raise InputError(f"mask: expected a condition such as 'rho>100', not '{condition}'")
        compare = operator.gt if parts[2] == ">" else operator.lt
        hidden = compare(self.read(parts[1], frame), float(parts[3]))
        return replace(field, values=np.where(hidden, np.nan, field.values))

    def gauges(self, name: str) -> tuple[Gauges, Array]:
        """With a row of values for each. A dry gauge has no surface."""
        gauges = self.frames.gauges()
        if gauges is None:
            raise InputError(f"{self.label} has no gauges")
        fields = gauges.fields

        def read(other: str) -> Any:
            if other in fields:
                return fields[other]
            return (
                self.material_at(gauges, other)[:, None] if other in self.frames.steady else np.nan
            )

        rows = read(name)
        if name not in fields and (dimension := max(map(len, gauges.positions.values()))):
            derived = DerivedFields(self.frames.attributes, dimension)
            rows = derived.compute(name, read) if name in derived.names else rows
        if name not in fields and np.isnan(rows).all():
            raise UnknownField(
                f"the gauges record {', '.join(fields)}; for '{name}', add it to output.fields"
            )
        rows = np.broadcast_to(rows, (len(gauges.positions), len(gauges.times)))
        if not self.is_water or name in self.variables or "h" not in fields:
            return gauges, rows
        film = self.film(-1) if "h" in self.frames.names else 0
        return gauges, np.where(fields["h"] <= film, np.nan, rows)

    def material_at(self, gauges: Gauges, name: str) -> Array:
        """That of each gauge's cell. A bed is such that the gauge begins at the water's level."""
        first, points = min(self.frames.times), list(gauges.positions.values())
        material = self.field(name, first)
        values = np.array([material.at(point, smooth=False) for point in points])
        if name != "b" or not self.is_water or self.frames.times[first] != gauges.times[0]:
            return values
        surface = self.field("surface", first)
        levels = np.array([surface.at(point, smooth=True) for point in points])
        return np.where(np.isnan(levels), values, levels - gauges.fields["h"][:, 0])
