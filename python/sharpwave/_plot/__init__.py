"""Figures of runs and studies. All but `plot` itself works with h5py and matplotlib alone."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._messages import InputError
from . import benchmark, figures
from .figures import KINDS, Study, View
from .source import Source


def labelled(source: Any) -> dict[str, Any]:
    if isinstance(source, dict):
        return {str(label): run for label, run in source.items()}
    runs = source if isinstance(source, list | tuple) else [source]
    return {
        os.fspath(run) if isinstance(run, str | os.PathLike) else f"run {n + 1}": run
        for n, run in enumerate(runs)
    }


def plot(
    source: Any,
    field: str | None = None,
    *,
    kind: str | None = None,
    frame: int = -1,
    at: Mapping[str, float] | None = None,
    center: Sequence[float] | None = None,
    range: Sequence[float] | None = None,
    mask: str | None = None,
    dry_depth: float | None = None,
    norm: str = "L1",
    ax: Axes | Sequence[Axes] | None = None,
) -> Figure:
    """Draws a field of a run, or the errors of a study, and returns the figure.

    `source` is a dataset, a solver, a folder, the table of `converge` or the JSON file of `bench`;
    or a list of them, or a dict that gives each a label. `field` is by default the first variable.
    `kind` is line, map, contour, schlieren, slice, radial, gauges or errors. The rest are the
    options of the command `sharpwave plot`, as in `at={"y": 0.5}`, `range=(-1, 1)` and
    `mask="rho>100"`. With `ax` it draws into your axes; maps need one for each run.
    """
    runs = labelled(source)
    if not runs:
        raise InputError("there is nothing to plot")
    if kind is not None and kind not in KINDS:
        raise InputError(f"kind is one of {', '.join(KINDS)}, not '{kind}'")

    def canvas(rows: int, columns: int, size: tuple[float, float]) -> list[Axes]:
        if ax is None:
            from matplotlib import pyplot  # so that it shows like any other figure

            return figures.canvas_on(pyplot.figure)(rows, columns, size)
        panels = list(np.ravel(np.array(ax, dtype=object)))
        if not rows <= len(panels) <= rows * columns:
            raise InputError(f"ax: this figure takes {rows * columns} axes, not {len(panels)}")
        return panels

    if all(map(benchmark.is_one, runs.values())):
        title, panels = benchmark.draw(runs, canvas)
    elif kind == "errors" or (kind is None and all(map(Study.is_one, runs.values()))):
        study = Study.of(runs)
        title, panels = (
            study.title,
            figures.draw_study(study, field or study.variables[0], norm, canvas),
        )
    else:
        sources = [Source.of(run, label, dry_depth) for label, run in runs.items()]
        limits: Any = None if range is None else tuple(range)
        view = View(frame, dict(at or {}), None if center is None else list(center), limits, mask)
        kind = kind or figures.natural_kind(sources[0], view)
        name = field or figures.default_fields(sources[0], kind)[0]
        title, panels = sources[0].title, figures.draw_runs(sources, name, kind, view, canvas)
    return figures.figure_of(panels, title if ax is None else "")
