"""The frames of a run as a GIF, all on one scale."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.animation import PillowWriter
from matplotlib.figure import Figure

from . import colours, figures
from .figures import View
from .source import Source

MAX_FRAMES = 200


def common_range(source: Source, name: str, kind: str, views: list[View]) -> colours.Limits:
    ends: list[float] = []
    for view in views:
        field = figures.load(source, name, kind, view)
        values = field.values if kind == "line" and name == "h" else field.shown
        if np.isfinite(values).any():  # a map of arrivals may begin empty
            ends += colours.value_range(values)
    level = None if kind == "line" else source.level(name)
    low, high = colours.natural_limits(colours.value_range(np.array(ends)), level)
    margin = 0.05 * (high - low) if kind == "line" else 0
    return low - margin, high + margin


def animate(source: Source, name: str, view: View, path: Path) -> None:
    kind, numbers = figures.natural_kind(source, view), list(source.frames.times)
    views = [replace(view, frame=n) for n in numbers[:: -(-len(numbers) // MAX_FRAMES)]]
    limits = view.range or common_range(source, name, kind, views)
    size = figures.size_for([figures.load(source, name, kind, views[0])], kind)
    figure, writer = Figure(figsize=size, layout="constrained"), PillowWriter(fps=5)
    with writer.saving(figure, path, dpi=90):
        for each in views:
            figure.clear()
            fixed = replace(each, range=limits)
            panels = figures.draw_runs([source], name, kind, fixed, lambda *_: [figure.subplots()])
            figures.figure_of(panels, source.title)
            writer.grab_frame()
