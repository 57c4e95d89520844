"""The command line of `sharpwave plot`."""

import argparse
import json
import sys
from pathlib import Path

import numpy as np
from matplotlib.animation import PillowWriter
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from . import draw, files
from .data import BadRequest, Field, Run

KINDS = ["line", "map", "contour", "slice", "radial", "gauges", "errors", "animation"]
MAX_ANIMATED_FRAMES = 200
DPI = 130


def cut_position(text: str) -> tuple[str, float]:
    axis, position = text.split("=")
    return axis.strip().lower(), float(position)


def point(text: str) -> list[float]:
    return [float(part) for part in text.split(",")]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="sharpwave plot", description="Draw a run or a study.")
    add = parser.add_argument
    add("folders", nargs="+", type=Path, metavar="DIR", help="several runs are drawn together")
    add("--kind", choices=KINDS, type=str.lower, help="default: errors, line or map, as fits")
    add("--field", action="append", help="a variable, field or material; default: all variables")
    add("--frame", type=int, default=-1, help="default: the last")
    add("--at", type=cut_position, action="append", default=[], metavar="y=0.5", help="a cut")
    add("--center", type=point, metavar="X,Y", help="of a radial plot; default: the grid's")
    add("--range", type=float, nargs=2, metavar=("LOW", "HIGH"), help="of the values shown")
    add("--mask", metavar="'rho>100'", help="blank the cells where this holds")
    add("--norm", choices=["L1", "L2", "max"], default="L1", help="of a study's errors")
    add("--out", type=Path, metavar="FILE", help="default: DIR/plots/FIELD_KIND.png")
    return parser.parse_args()


def load(run: Run, name: str, frame: int, kind: str, options: argparse.Namespace) -> Field:
    field = run.field(name, frame)
    if options.mask:
        field = run.masked(field, options.mask, frame)
    for axis, position in options.at:
        field = field.cut(axis, position)
    dimensions = {"line": 1, "slice": 1, "map": 2, "contour": 2}
    return field.reduced_to(dimensions.get(kind, len(field.axes)))


def draw_field(
    axes: Axes, field: Field, kind: str, label: str, options: argparse.Namespace
) -> None:
    if kind == "map":
        draw.colour_map(axes, field, options.range)
    elif kind == "contour":
        draw.contours(axes, field, options.range)
    else:
        if kind == "radial":
            middle = [sum(field.bounds[axis]) / 2 for axis in field.axes]
            draw.radial(axes, field, options.center or middle, label)
        else:
            draw.line(axes, field, label)
        if options.range:
            axes.set_ylim(options.range)


def plane_height(field: Field) -> float:
    return 1.2 + 5 * float(np.clip(draw.aspect_of(field), 0.25, 1))


def run_figure(runs: list[Run], name: str, kind: str, options: argparse.Namespace) -> Figure:
    figure: Figure
    if kind in ("map", "contour"):  # a panel for each run
        fields = [load(run, name, options.frame, kind, options) for run in runs]
        figure, panels = draw.new_figure(len(runs), height=sum(map(plane_height, fields)))
        for run, field, axes in zip(runs, fields, panels, strict=True):
            draw_field(axes, field, kind, "", options)
            if len(runs) > 1:
                axes.set_title(f"{run.folder}: {axes.get_title()}")
    else:
        figure, (axes,) = draw.new_figure()
        for run in runs:
            if kind == "gauges":
                draw.gauges(axes, run.gauges(), name, f"{run.folder}: " if len(runs) > 1 else "")
            else:
                field = load(run, name, options.frame, kind, options)
                draw_field(axes, field, kind, str(run.folder), options)
        if len(runs) > 1 or kind == "gauges":
            axes.legend(markerscale=8)
    figure.suptitle(runs[0].title)
    return figure


def natural_kind(run: Run, name: str, options: argparse.Namespace) -> str:
    return "line" if len(load(run, name, options.frame, "", options).axes) == 1 else "map"


def animate(run: Run, name: str, options: argparse.Namespace, path: Path) -> None:
    kind = natural_kind(run, name, options)
    numbers = list(run.frames)[:: -(-len(run.frames) // MAX_ANIMATED_FRAMES)]
    ends: list[float] = []
    for number in numbers:
        values = load(run, name, number, kind, options).values
        if np.isfinite(values).any():  # a map of arrivals may begin empty
            ends += draw.value_range(values)
    low, high = draw.value_range(np.array(ends))
    margin = (0.05 * (high - low) if kind == "line" else 0) if high > low else 1
    fixed = argparse.Namespace(**vars(options))
    fixed.range = options.range or (low - margin, high + margin)

    height = 4 if kind == "line" else plane_height(load(run, name, -1, kind, options))
    figure, _ = draw.new_figure(height=height)
    writer = PillowWriter(fps=5)
    with writer.saving(figure, path, dpi=90):
        for number in numbers:
            figure.clear()
            figure.suptitle(run.title)
            draw_field(figure.subplots(), load(run, name, number, kind, options), kind, "", fixed)
            writer.grab_frame()


def destination(name: str, kind: str, options: argparse.Namespace) -> Path:
    suffix = "gif" if kind == "animation" else "png"
    path: Path = options.out or options.folders[0] / "plots" / f"{name}_{kind}.{suffix}"
    return path if path.suffix else path.with_suffix(f".{suffix}")


def chosen_fields(default: list[str], options: argparse.Namespace) -> list[str]:
    if options.out and len(options.field or []) > 1:
        raise BadRequest("--out names one file, so it takes one --field")
    names: list[str] = options.field or (default[:1] if options.out else default)
    return names


def plot_study(options: argparse.Namespace) -> None:
    studies = [json.loads((folder / "study.json").read_text()) for folder in options.folders]
    study = {**studies[0], "rows": []}
    for folder, other in zip(options.folders, studies, strict=True):
        prefix = f"{folder}: " if len(studies) > 1 else ""
        study["rows"] += [{**row, "scheme": prefix + row["scheme"]} for row in other["rows"]]
    for name in chosen_fields(list(study["rows"][0]["errors"]), options):
        figure, panels = draw.new_figure(1, 2, width=10)
        for axes, against_time in zip(panels, (False, True), strict=True):
            draw.errors(axes, study, name, options.norm, against_time)
        figure.suptitle(study["title"])
        path = destination(name, "errors", options)
        files.save(figure, path, not options.out, DPI)
        print(path)


def plot_runs(options: argparse.Namespace) -> None:
    runs = [Run(folder) for folder in options.folders]
    for name in chosen_fields(runs[0].variables, options):
        kind = options.kind or natural_kind(runs[0], name, options)
        if kind == "animation":
            if len(runs) > 1:
                raise BadRequest("an animation shows one run")
            runs[0].field(name)  # an unknown name is refused before a file is made of it
            with files.writing(path := destination(name, kind, options), not options.out):
                animate(runs[0], name, options, path)
        else:
            figure = run_figure(runs, name, kind, options)
            files.save(figure, path := destination(name, kind, options), not options.out, DPI)
        print(path)


def main() -> int:
    options = parse_arguments()
    has_study = all((folder / "study.json").exists() for folder in options.folders)
    try:
        if options.kind == "errors" and not has_study:
            raise BadRequest("errors are drawn from a folder that converge --out wrote")
        if has_study and options.kind in (None, "errors"):
            plot_study(options)
        else:
            plot_runs(options)
    except (BadRequest, ValueError) as error:
        print(f"sharpwave: {error}", file=sys.stderr)
        return 2
    except (OSError, KeyError) as error:
        print(f"sharpwave: cannot read or write a file: {error}", file=sys.stderr)
        return 4
    return 0
