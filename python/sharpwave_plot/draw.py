"""Each kind of figure, drawn into matplotlib axes."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter

from .data import Array, BadRequest, Field

# Titles and folder names are users' text, not TeX.
matplotlib.rcParams.update({"text.parse_math": False, "axes.formatter.useoffset": False})


def new_figure(rows: int = 1, columns: int = 1, height: float = 4, width: float = 7) -> Any:
    """A figure and the flat list of its axes."""
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, list(np.ravel(figure.subplots(rows, columns, squeeze=False)))


def aspect_of(field: Field) -> float:
    """Height over width of a 2D field's domain."""
    (x0, x1), (y0, y1) = (field.bounds[axis] for axis in field.axes)
    return (y1 - y0) / (x1 - x0)


def caption(field: Field) -> str:
    return f"{field.name} at t = {field.time:.6g}{field.place}"


def line(axes: Axes, field: Field, label: str = "", **style: Any) -> None:
    ((axis, centers),) = field.axes.items()
    axes.plot(centers, field.values, label=label, **{"linewidth": 1.2, **style})
    axes.set(xlabel=axis, ylabel=field.name, title=caption(field), xlim=field.bounds[axis])


def label_plane(axes: Axes, field: Field) -> None:
    across, up = field.axes
    # True to scale, unless that would leave a sliver.
    aspect = "equal" if 0.1 < aspect_of(field) < 10 else "auto"
    axes.set(xlabel=across, ylabel=up, title=caption(field), aspect=aspect)
    axes.set(xlim=field.bounds[across], ylim=field.bounds[up])


def value_range(values: Array) -> tuple[float, float]:
    finite = values[np.isfinite(values)]
    if finite.size == 0:
        raise BadRequest("no finite value is left to draw")
    return float(finite.min()), float(finite.max())


def colour_map(axes: Axes, field: Field, limits: tuple[float, float] | None = None) -> None:
    low, high = limits or value_range(field.values)
    is_signed = min(-low, high) > 0.1 * max(-low, high)
    if is_signed and limits is None:
        low, high = -max(-low, high), max(-low, high)
    colours = matplotlib.colormaps["RdBu_r" if is_signed else "viridis"].with_extremes(bad="0.6")
    (x0, x1), (y0, y1) = (field.bounds[axis] for axis in field.axes)
    image = axes.imshow(
        field.values.T, origin="lower", extent=(x0, x1, y0, y1), cmap=colours, vmin=low, vmax=high
    )
    label_plane(axes, field)
    bar = axes.inset_axes((1.02, 0, 0.03, 1))
    Figure.colorbar(axes.figure, image, cax=bar, label=field.name)  # type: ignore[arg-type]


def contours(axes: Axes, field: Field, limits: tuple[float, float] | None = None) -> None:
    low, high = limits or value_range(field.values)
    if min(field.values.shape) < 2:
        raise BadRequest("contours need at least two cells along each axis")
    if high - low > 1e-13 * abs(high):
        levels = np.linspace(low, high, 30)
        axes.contour(*field.axes.values(), field.values.T, levels, colors="k", linewidths=0.4)
    label_plane(axes, field)
    axes.set_title(f"{caption(field)}\n30 contours from {low:.6g} to {high:.6g}")


def radial(axes: Axes, field: Field, center: list[float], label: str = "", **style: Any) -> None:
    if len(center) != len(field.axes):
        raise BadRequest(f"--center needs {len(field.axes)} coordinates")
    offsets = [centers - at for centers, at in zip(field.axes.values(), center, strict=True)]
    radius = np.sqrt(sum(part**2 for part in np.meshgrid(*offsets, indexing="ij")))
    axes.plot(radius.ravel(), field.values.ravel(), ".", markersize=1, label=label, **style)
    axes.set(xlabel="distance from the centre", ylabel=field.name, title=caption(field))


def gauges(axes: Axes, columns: dict[str, Array], name: str, prefix: str = "") -> None:
    chosen = [column for column in columns if column.endswith(f".{name}")]
    if not chosen:
        raise BadRequest(f"the gauges do not record '{name}'")
    for column in chosen:
        axes.plot(
            columns["time"], columns[column], linewidth=1, label=prefix + column.rsplit(".", 1)[0]
        )
    axes.set(xlabel="t", ylabel=name, title=f"{name} at the gauges")


def errors(axes: Axes, study: Any, name: str, norm: str, against_time: bool = False) -> None:
    """Errors against the cell count or the run time, with each scheme's last observed order."""
    for scheme in dict.fromkeys(row["scheme"] for row in study["rows"]):
        rows = [row for row in study["rows"] if row["scheme"] == scheme]
        if name not in rows[0]["errors"]:
            raise BadRequest(f"the study has no errors of '{name}'")
        order = rows[-1]["orders"][name][norm]
        axes.loglog(
            [row["seconds"] if against_time else row["cells"][0] for row in rows],
            [row["errors"][name][norm] for row in rows],
            "o-",
            markersize=4,
            label=scheme if order is None or against_time else f"{scheme}, order {order:.1f}",
        )
    if not against_time:
        counts = sorted({row["cells"][0] for row in study["rows"]})
        axes.set_xticks(counts, [str(count) for count in counts])
        axes.set_xticks([], minor=True)
    plain_log_labels(axes, also_x=against_time)
    axes.set(xlabel="seconds" if against_time else "cells in x", ylabel=f"{norm} error of {name}")
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")


def plain_log_labels(axes: Axes, also_x: bool = True) -> None:
    """matplotlib's own labels of a logarithmic axis are TeX, which is switched off."""
    for axis in [axes.yaxis, axes.xaxis] if also_x else [axes.yaxis]:
        axis.set_major_formatter(LogFormatter())
        axis.set_minor_formatter(LogFormatter(minor_thresholds=(1, 0.4)))
