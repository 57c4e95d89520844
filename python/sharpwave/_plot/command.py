"""The command line of `sharpwave plot`."""

import argparse
import re
import sys
from pathlib import Path

from matplotlib.figure import Figure

from .._messages import InputError
from . import benchmark, figures, files
from .animation import animate
from .figures import Study, View
from .source import Source

KINDS = [*figures.KINDS, "animation"]
DPI = 130
CANVAS = figures.canvas_on(Figure)


def cut_position(text: str) -> tuple[str, float]:
    axis, position = text.split("=")
    return axis.strip().lower(), float(position)


def point(text: str) -> list[float]:
    return [float(part) for part in text.split(",")]


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="sharpwave plot", description="Draw a run, a study, or the FILE.json of a benchmark."
    )
    add = parser.add_argument
    add("folders", nargs="+", type=Path, metavar="DIR", help="several runs are drawn together")
    add("--kind", choices=KINDS, type=str.lower, help="default: errors, line or map, as fits")
    add("--field", action="append", help="a variable, field or material; default: all variables")
    add("--frame", type=int, help="default: the last")
    add("--at", type=cut_position, action="append", default=[], metavar="y=0.5", help="a cut")
    add("--center", type=point, metavar="X,Y", help="of a radial plot; default: the grid's")
    add("--range", type=float, nargs=2, metavar=("LOW", "HIGH"), help="of the values shown")
    add("--mask", metavar="'rho>100'", help="blank the cells where this holds")
    add("--dry-depth", type=float, metavar="H", help="of land; default: 1e-5 of the largest depth")
    add("--norm", choices=figures.NORMS, default="L1", help="of a study's errors")
    add("--out", type=Path, metavar="FILE", help="default: DIR/plots/FIELD_KIND[_FRAME].png")
    # argparse takes -1e-3 and -1,2 for flags, unless they begin with a blank.
    return parser.parse_args([re.sub(r"^(?=-\.?\d[-+.,\deE ]*$)", " ", word) for word in words])


def destination(stem: str, suffix: str, options: argparse.Namespace) -> Path:
    path: Path = options.out or options.folders[0] / "plots" / f"{stem}.{suffix}"
    return path if path.suffix else path.with_suffix(f".{suffix}")


def chosen_fields(default: list[str], options: argparse.Namespace) -> list[str]:
    if options.out and len(options.field or []) > 1:
        raise InputError("--out names one file, so it takes one --field")
    names: list[str] = options.field or (default[:1] if options.out else default)
    return names


def save(figure: Figure, stem: str, options: argparse.Namespace) -> None:
    files.save(figure, path := destination(stem, "png", options), not options.out, DPI)
    print(path)


def plot_study(options: argparse.Namespace) -> None:
    study = Study.of({str(folder): folder for folder in options.folders})
    for name in chosen_fields(study.variables, options):
        panels = figures.draw_study(study, name, options.norm, CANVAS)
        save(figures.figure_of(panels, study.title), f"{name}_errors", options)


def plot_benchmark(options: argparse.Namespace) -> None:
    title, panels = benchmark.draw({str(file): file for file in options.folders}, CANVAS)
    path = options.out or options.folders[0].with_suffix(".png")
    path = path if path.suffix else path.with_suffix(".png")
    files.save(figures.figure_of(panels, title), path, False, DPI)
    print(path)


def plot_runs(options: argparse.Namespace) -> None:
    sources = [Source.of(folder, str(folder), options.dry_depth) for folder in options.folders]
    frame = -1 if options.frame is None else options.frame
    limits = options.range and tuple(options.range)
    view = View(frame, dict(options.at), options.center, limits, options.mask)
    kind = options.kind or figures.natural_kind(sources[0], view)
    for name in chosen_fields(figures.default_fields(sources[0], kind), options):
        if kind != "animation":
            panels = figures.draw_runs(sources, name, kind, view, CANVAS)
            is_numbered = options.frame is not None and kind != "gauges"
            number = f"_{sources[0].number(frame):04}" if is_numbered else ""
            save(figures.figure_of(panels, sources[0].title), f"{name}_{kind}{number}", options)
            continue
        if len(sources) > 1:
            raise InputError("an animation shows one run")
        sources[0].read(name, -1)  # an unknown name is refused before a file is made of it
        with files.writing(path := destination(f"{name}_{kind}", "gif", options), not options.out):
            animate(sources[0], name, view, path)
        print(path)


def main(words: list[str]) -> int:
    options = parse_arguments(words)
    has_study = all(map(Study.is_one, options.folders))
    try:
        if all(map(benchmark.is_one, options.folders)):
            plot_benchmark(options)
        elif options.kind == "errors" or (has_study and options.kind is None):
            plot_study(options)
        else:
            plot_runs(options)
    except ValueError as error:
        print(f"sharpwave: {error}", file=sys.stderr)
        return 2
    except (OSError, KeyError) as error:
        print(f"sharpwave: cannot read or write a file: {error}", file=sys.stderr)
        return 4
    return 0
