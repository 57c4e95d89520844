"""Convergence studies."""

import json
import os
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas

from ._document import scratch_folder
from ._frames import study_rows
from ._messages import Relay, warn
from ._native import core
from ._problem import PathLike, Problem, require_problem
from ._progress import Progress
from ._sampling import Sampler, Samples

Cells = int | Sequence[int] | str


def spelt(value: Any) -> str:
    """As on the command line."""
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    return "x".join(map(str, np.ravel(value)))


def listed(values: Any) -> list[str]:
    return values.split(",") if isinstance(values, str) else [spelt(value) for value in values]


def converge(
    problem: Problem,
    cells: Iterable[Cells],
    *,
    reference: Cells | PathLike | None = None,
    schemes: Iterable[str] = (),
    shrink_step: bool = False,
    progress: bool = True,
) -> pandas.DataFrame:
    """Errors and orders at the end time, with a row for each scheme, grid and variable.

    Each of `cells` is a number of cells in x, or a pair or triple for all axes. The `reference` is
    "exact", "successive", a finer grid or a frame's file. `schemes` are names such as "weno7+z".
    An order that would mislead is NaN; the columns `notes` and `limited_by` say why, and
    `table.attrs["advice"]` what to do. Functions are sampled anew on each grid.
    """
    require_problem(problem)
    grids, names = listed(cells), listed(schemes)
    samples: Samples = dict(problem._samples)
    relay, rows_done = Relay(problem._document.reword, problem._relay), 0
    if any(signature.table == "define" for signature in samples):
        warn(
            "formulas see only the cell means of a function in define, which may hold the order to "
            "2; give the field itself as a function"
        )

    def make_problem(overrides: list[str]) -> core.Problem:
        relay.flush()
        document = problem._document.changed(overrides)
        outline = document.outline()
        cells = Sampler(document, outline).cells(samples, samples)
        return document.parse_with(cells, outline, scratch)

    def after_row() -> None:
        nonlocal rows_done
        rows_done += 1
        bar.show(rows_done)

    rows = len(grids) * max(len(names), 1)
    with relay(), scratch_folder() as scratch, Progress(0, rows, progress, "run") as bar:
        against = "" if reference is None else spelt(reference)
        text, advice = core.study(
            make_problem, grids, against, names, shrink_step, scratch, after_row
        )
    study = json.loads(text)
    if not study["complete"]:  # another rank was interrupted
        raise KeyboardInterrupt
    table = pandas.DataFrame(study_rows(study))
    table.attrs = {key: study[key] for key in ("title", "time", "reference")}
    table.attrs["advice"] = advice.replace("--shrink-step", "shrink_step=True")
    return table
