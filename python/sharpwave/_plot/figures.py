"""Whole figures: of runs, and of studies."""

import json
import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._frames import study_rows
from .._messages import InputError, UnknownField
from . import colours, draw
from .colours import Limits
from .field import Field
from .source import Source

DIMENSIONS = {"line": 1, "slice": 1, "map": 2, "contour": 2, "schlieren": 2}
PLANES = {"map": draw.colour_map, "contour": draw.contours, "schlieren": draw.schlieren}
KINDS = [*DIMENSIONS, "radial", "gauges", "errors"]
NORMS = ["L1", "L2", "max"]

# Given the rows and columns and the size in inches, it gives that many axes.
Canvas = Callable[[int, int, tuple[float, float]], list[Axes]]


@dataclass(frozen=True)
class View:
    """What of a run is shown."""

    frame: int = -1
    at: dict[str, float] = field(default_factory=dict)
    center: list[float] | None = None
    range: Limits | None = None
    mask: str | None = None

    def __post_init__(self) -> None:
        limits = self.range or (0, 1)
        if len(limits) != 2 or not -math.inf < limits[0] < limits[1] < math.inf:
            raise InputError(f"range takes a lower value and then a higher one, not {limits}")


def canvas_on(make_figure: Callable[..., Figure]) -> Canvas:
    def canvas(rows: int, columns: int, size: tuple[float, float]) -> list[Axes]:
        figure = make_figure(figsize=size, layout="constrained")
        return list(np.ravel(figure.subplots(rows, columns, squeeze=False)))

    return canvas


def load(source: Source, name: str, kind: str, view: View) -> Field:
    shown = source.field(name, view.frame)
    if view.mask:
        shown = source.masked(shown, view.mask, view.frame)
    for axis, position in view.at.items():
        shown = shown.cut(axis, position)
    shown = shown.reduced_to(DIMENSIONS.get(kind, len(shown.axes)))
    return shown.steepness() if kind == "schlieren" else shown


def natural_kind(source: Source, view: View) -> str:
    return "line" if len(source.frames.grid.cells) - len(view.at) <= 1 else "map"


def size_for(fields: list[Field], kind: str) -> tuple[float, float]:
    if kind not in PLANES:
        return 7, 4
    return 7, sum(1.2 + 5 * float(np.clip(draw.aspect_of(shown), 0.25, 1)) for shown in fields)


def common_range(fields: Iterable[Field], kind: str) -> Limits:
    """One scale for several runs or frames."""
    ends, levels = [0.0] if kind == "schlieren" else [], set()
    for shown in fields:
        values = shown.values if kind == "line" and shown.name == "h" else shown.shown
        if np.isfinite(values).any():  # a map of arrivals may begin empty
            ends += colours.value_range(values)
        levels.add(shown.level)
    low, high = colours.value_range(np.array(ends))
    if kind == "schlieren":
        return 0, high or 1
    level = levels.pop() if kind == "map" and len(levels) == 1 else None
    low, high = colours.natural_limits((low, high), level)
    margin = 0.05 * (high - low) if kind == "line" else 0
    return low - margin, high + margin


def draw_curves(axes: Axes, fields: list[Field], labels: list[str], kind: str, view: View) -> None:
    """The title has the time only if it is that of all."""
    share_time = len({f"{shown.time:.6g}" for shown in fields if shown.time is not None}) <= 1
    for shown, label in zip(fields, labels, strict=True):
        text = label if share_time or shown.time is None else f"{label}, t = {shown.time:.6g}"
        if kind == "radial":
            draw.radial(axes, shown, view.center, text)
        else:
            draw.line(axes, shown, text)
    axes.set_title(draw.caption(fields[0], share_time))


def draw_runs(
    sources: list[Source], name: str, kind: str, view: View, canvas: Canvas
) -> list[Axes]:
    several = len(sources) > 1
    fields = [] if kind == "gauges" else [load(source, name, kind, view) for source in sources]
    if kind in PLANES:  # a panel for each run
        panels = canvas(len(sources), 1, size_for(fields, kind))
        limits = view.range or (common_range(fields, kind) if several else None)
        for source, shown, axes in zip(sources, fields, panels, strict=True):
            PLANES[kind](axes, shown, limits)
            if several:
                axes.set_title(f"{draw.plain(source.label)}: {axes.get_title()}")
        return panels
    recorded = [source.gauges(name) for source in sources if kind == "gauges"]
    (axes,) = canvas(1, 1, size_for(fields, kind))
    for source, (gauges, rows) in zip(sources, recorded, strict=False):
        draw.gauges(axes, gauges, rows, name, f"{source.label}: " if several else "")
    if fields:
        draw_curves(axes, fields, [source.label for source in sources], kind, view)
    if view.range:
        axes.set_ylim(view.range)
    if several or recorded:
        axes.legend(markerscale=8)
    return [axes]


@dataclass(frozen=True)
class Study:
    title: str
    rows: list[dict[str, Any]]

    @staticmethod
    def is_one(source: Any) -> bool:
        is_path = isinstance(source, str | os.PathLike)
        return Path(source, "study.json").exists() if is_path else hasattr(source, "columns")

    @staticmethod
    def of(sources: dict[str, Any]) -> "Study":
        """From folders, or from the tables of `converge`."""
        titles, rows = [], []
        for label, source in sources.items():
            if not Study.is_one(source):
                raise InputError("errors are drawn from a study: the table or folder of converge")
            if hasattr(source, "columns"):
                heading, own = source.attrs, source.to_dict("records")
            else:
                heading = json.loads(Path(source, "study.json").read_bytes())
                own = study_rows(heading)
            titles.append(heading.get("title", ""))
            prefix = f"{label}: " if len(sources) > 1 else ""
            rows += [{**row, "scheme": prefix + row["scheme"]} for row in own]
        if not rows:
            raise InputError("the study has no rows")
        return Study(titles[0], rows)

    @property
    def variables(self) -> list[str]:
        return list(dict.fromkeys(row["variable"] for row in self.rows))


def draw_study(study: Study, name: str, norm: str, canvas: Canvas) -> list[Axes]:
    if name not in study.variables:
        raise UnknownField(f"the study has no errors of '{name}'")
    if norm not in NORMS:
        raise InputError(f"norm is one of {', '.join(NORMS)}, not '{norm}'")
    panels = canvas(1, 2, (10, 4))
    rows = [row for row in study.rows if row["variable"] == name]
    for axes, against_time in zip(panels, (False, True), strict=False):
        draw.errors(axes, rows, norm, against_time)
    return panels


def default_fields(source: Source, kind: str | None) -> list[str]:
    """A schlieren view is of one field, and for water that is not the depth."""
    if kind != "schlieren":
        return source.variables
    has_surface = source.is_water and "surface" in source.frames.names
    return ["surface"] if has_surface else source.variables[:1]


def figure_of(panels: list[Axes], title: str = "") -> Figure:
    figure: Figure = cast(Any, panels[0].figure).figure  # the axes may lie in a subfigure
    if title:
        figure.suptitle(draw.plain(title))
    return figure
