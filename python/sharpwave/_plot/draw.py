"""Each kind of figure, drawn into matplotlib axes."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap, Normalize
from matplotlib.patches import Polygon

from .._frames import Gauges
from .._grid import Array
from .._messages import InputError
from . import colours
from .colours import Limits
from .field import Field

CONTOURS = 30


def plain(text: str) -> str:
    """Titles and folder names are users' text, not TeX."""
    return text.replace("$", r"\$")


def aspect_of(field: Field) -> float:
    """Height over width of a 2D field's domain."""
    (x0, x1), (y0, y1) = (field.bounds[axis] for axis in field.axes)
    return (y1 - y0) / (x1 - x0)


def caption(field: Field, with_time: bool = True) -> str:
    time = f" at t = {field.time:.6g}" if with_time and field.time is not None else ""
    return plain(field.name + time + field.place)


def in_full(axes: Axes) -> None:
    """An offset in the corner is easily overlooked."""
    if axes.get_xscale() == axes.get_yscale() == "linear":
        axes.ticklabel_format(useOffset=False)


def line(axes: Axes, field: Field, label: str) -> None:
    ((axis, centers),) = field.axes.items()
    values = field.values if field.name == "h" else field.shown  # no depth is a depth too
    axes.plot(centers, values, "-" if len(centers) > 1 else "o", linewidth=1.2, label=plain(label))
    if field.bed is not None and field.land is not None and field.land.any():
        ground(axes, field, field.bed)
    axes.set(xlabel=axis, ylabel=plain(field.name), xlim=field.bounds[axis])
    in_full(axes)


def ground(axes: Axes, field: Field, bed: Array) -> None:
    """The bed, as far as it comes into the picture of the water."""
    (centers,) = field.axes.values()
    if np.isfinite(field.shown).any():
        low, high = colours.natural_limits(colours.value_range(field.shown), None)
        reach = 0.5 * (high - low)
        seen = np.clip(colours.value_range(bed), low - reach, high + reach)
    else:
        seen = np.array(colours.natural_limits(colours.value_range(bed), None))
    floor = bed.min() - 100 * (np.ptp(bed) + np.ptp(seen))
    outline = np.column_stack([[*centers, centers[-1], centers[0]], [*bed, floor, floor]])
    # A mere artist does not count for the limits, so a deep bed does not flatten the waves.
    axes.add_artist(Polygon(outline, color=colours.LAND, zorder=0))
    axes.update_datalim([(centers[0], height) for height in seen])
    axes.autoscale_view()


def image(axes: Axes, field: Field, values: Array, **style: Any) -> Any:
    (x0, x1), (y0, y1) = (field.bounds[axis] for axis in field.axes)
    return axes.imshow(values.T, origin="lower", extent=(x0, x1, y0, y1), **style)


def finish_plane(axes: Axes, field: Field) -> None:
    if field.land is not None and field.land.any():
        land = np.where(field.land, 1.0, np.nan)
        image(axes, field, land, cmap=ListedColormap([colours.LAND]), interpolation="nearest")
    across, up = field.axes
    # True to scale, unless that would leave a sliver.
    aspect = "equal" if 0.1 < aspect_of(field) < 10 else "auto"
    axes.set(xlabel=across, ylabel=up, title=caption(field), aspect=aspect)
    axes.set(xlim=field.bounds[across], ylim=field.bounds[up])
    in_full(axes)


def coloured(axes: Axes, field: Field, palette: Colormap, scale: Normalize) -> Any:
    """The bar gets an arrow at an end that values pass."""
    values = field.shown
    interpolation = "nearest" if np.isnan(values).any() else None  # or the gaps would grow
    picture = image(axes, field, values, cmap=palette, norm=scale, interpolation=interpolation)
    finish_plane(axes, field)
    margin = 1e-9 * (picture.norm.vmax - picture.norm.vmin)
    below, above = values < picture.norm.vmin - margin, values > picture.norm.vmax + margin
    extend = ["neither", "min", "max", "both"][int(below.any()) + 2 * int(above.any())]
    place = axes.inset_axes((1.02, 0, 0.03, 1))
    figure: Any = axes.figure
    return figure.colorbar(picture, cax=place, label=plain(field.name), extend=extend)


def range_of(field: Field) -> Limits:
    """Land alone is a picture too."""
    is_all_land = field.land is not None and field.land.all()
    return (0.0, 0.0) if is_all_land else colours.value_range(field.shown)


def colour_map(axes: Axes, field: Field, limits: Limits | None) -> None:
    low, high = limits or range_of(field)
    level = None if colours.is_flat(low, high) else field.level
    limits = limits or colours.natural_limits((low, high), level)
    bar = coloured(axes, field, colours.palette(limits, level), Normalize(*limits))
    bar.formatter.set_useOffset(False)
    if colours.is_flat(low, high):
        bar.set_ticks([high], labels=[f"{high:.6g} throughout"], rotation=90, va="center")


def schlieren(axes: Axes, steepness: Field, limits: Limits | None) -> None:
    low, high = limits or (0, range_of(steepness)[1] or 1)
    bar = coloured(axes, steepness, *colours.shades((low, high)))
    ticks = [low + share * (high - low) for share in (0, 0.02, 0.05, 0.1, 1)]
    bar.set_ticks(ticks, labels=[f"{tick:.2g}" for tick in ticks])


def contours(axes: Axes, field: Field, limits: Limits | None) -> None:
    low, high = limits or range_of(field)
    if min(field.values.shape) < 2:
        raise InputError("contours need at least two cells along each axis")
    if not (is_flat := colours.is_flat(low, high)):
        levels = np.linspace(low, high, CONTOURS)
        # Dashes would mark the values below 0, which for a height is only a datum.
        style = {"colors": "k", "linewidths": 0.4, "linestyles": None if field.level == 0 else "-"}
        axes.contour(*field.axes.values(), field.shown.T, levels, **style)
    finish_plane(axes, field)
    note = f"{CONTOURS} contours from {low:.6g} to {high:.6g}"
    axes.set_title(f"{caption(field)}\n{f'{high:.6g} throughout' if is_flat else note}")


def radial(axes: Axes, field: Field, center: list[float] | None, label: str) -> None:
    center = center or [sum(field.bounds[axis]) / 2 for axis in field.axes]
    if len(center) != len(field.axes):
        raise InputError(f"center needs {len(field.axes)} coordinates")
    offsets = [centers - at for centers, at in zip(field.axes.values(), center, strict=True)]
    radius = np.sqrt(sum(part**2 for part in np.meshgrid(*offsets, indexing="ij"))).ravel()
    values = field.values if field.name == "h" else field.shown
    axes.plot(radius, values.ravel(), ".", markersize=1, label=plain(label))
    place = ", ".join(f"{at:g}" for at in center)
    axes.set(xlabel=f"distance from ({place})", ylabel=plain(field.name))
    in_full(axes)


def gauges(axes: Axes, recorded: Gauges, rows: Array, name: str, prefix: str) -> None:
    for gauge, values in zip(recorded.positions, rows, strict=True):
        note = " (dry)" if np.isnan(values).all() else ""
        axes.plot(recorded.times, values, linewidth=1, label=plain(prefix + gauge + note))
    axes.set(xlabel="t", ylabel=name, title=f"{name} at the gauges")
    in_full(axes)


def errors(axes: Axes, rows: list[dict[str, Any]], norm: str, against_time: bool) -> None:
    """One variable's errors against the cells or the run time, with each scheme's last order."""
    for scheme in dict.fromkeys(row["scheme"] for row in rows):
        own = [row for row in rows if row["scheme"] == scheme]
        order = own[-1][f"{norm}_order"]
        label = scheme if math.isnan(order) or against_time else f"{scheme}, order {order:.1f}"
        along = [row["seconds" if against_time else "cells"] for row in own]
        axes.plot(along, [row[norm] for row in own], "o-", markersize=4, label=plain(label))
    axes.set_xscale("log")
    if any(row[norm] > 0 for row in rows):
        axes.set_yscale("log", nonpositive="mask")
    if not against_time:
        counts = sorted({row["cells"] for row in rows})
        axes.set_xticks(counts, [str(count) for count in counts])
        axes.set_xticks([], minor=True)
    axes.set_xlabel("seconds" if against_time else "cells in x")
    axes.set_ylabel(f"{norm} error of {rows[0]['variable']}")
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")
