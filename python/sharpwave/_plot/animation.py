"""The frames of a run as a GIF, all on one scale."""

from dataclasses import replace
from pathlib import Path

from matplotlib.animation import PillowWriter
from matplotlib.figure import Figure

from . import figures
from .figures import View
from .source import Source

MAX_FRAMES = 200


def animate(source: Source, name: str, view: View, path: Path) -> None:
    kind, numbers = figures.natural_kind(source, view), list(source.frames.times)
    views = [replace(view, frame=n) for n in numbers[:: -(-len(numbers) // MAX_FRAMES)]]
    fields = (figures.load(source, name, kind, each) for each in views)
    limits = view.range or figures.common_range(fields, kind)
    size = figures.size_for([figures.load(source, name, kind, views[0])], kind)
    figure, writer = Figure(figsize=size, layout="constrained"), PillowWriter(fps=5)
    with writer.saving(figure, path, dpi=90):
        for each in views:
            figure.clear()
            fixed = replace(each, range=limits)
            panels = figures.draw_runs([source], name, kind, fixed, lambda *_: [figure.subplots()])
            figures.figure_of(panels, source.title)
            writer.grab_frame()
