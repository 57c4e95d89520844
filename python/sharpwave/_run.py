"""A whole run, into memory or into a folder."""

import contextlib
import math
import os
from pathlib import Path

import numpy as np
import xarray

from . import _dataset
from ._data import FILE_NAME
from ._functions import Fields
from ._messages import InputError
from ._native import core
from ._problem import PathLike, Problem, require_problem
from ._progress import Progress
from ._solver import Callback, Solver


def run(
    problem: Problem,
    out: PathLike | None = None,
    *,
    callback: Callback | None = None,
    progress: bool = True,
    overwrite: bool = False,
    restart: bool = False,
) -> xarray.Dataset:
    """Solves a problem, and returns its frames as `open` describes them.

    With `out`, the frames go into that folder as from the command line, and are read from there
    when they are used. `overwrite` replaces the run that it holds. Ctrl-C saves a checkpoint, from
    which `restart` goes on. `callback(solver)` runs after every step.
    """
    require_problem(problem)
    if overwrite and restart:
        raise InputError("give either overwrite or restart, not both")
    if out is None and restart:
        raise InputError("restart needs out, the folder of the run to continue")
    if out is not None and not os.fspath(out):
        raise InputError("out is empty; name a folder")
    with Progress(0, problem.times[-1], progress) as bar:
        if out is None:
            return into_memory(problem, callback, bar)
        into_folder(problem, Path(out).absolute(), overwrite, restart, callback, bar)
    return _dataset.open(out)


def into_memory(problem: Problem, callback: Callback | None, bar: Progress) -> xarray.Dataset:
    solver, times = Solver(problem), problem.times
    stacks: Fields = {}
    for frame, time in enumerate(times):
        solver._advance(time, callback, bar)
        fields = solver._core.fields([])
        if frame == 0:
            require_memory(len(times) * (len(fields) - len(problem.materials)), problem)
        for name, values in fields.items():
            if name not in stacks:  # an average is NaN until its window opens
                length = 1 if name in problem.materials else len(times)
                stacks[name] = np.empty((length, *values.shape))
                stacks[name][:frame] = np.nan
            elif len(stacks[name]) == 1:
                if np.array_equal(stacks[name][0], values):
                    continue
                stacks[name] = stacks[name].repeat(len(times), axis=0)
            stacks[name][frame] = values
    frames = solver._frames(list(times), stacks)
    return _dataset.in_memory(frames, stacks).assign_attrs(status="finished")


def require_memory(fields: int, problem: Problem) -> None:
    needed = 8 * fields * math.prod(problem.shape)
    if needed > (available := core.available_memory()):
        raise InputError(
            f"output.frames: {len(problem.times)} frames need {needed / 1e9:.3g} GB of memory, but "
            f"{available / 1e9:.3g} GB is available; take fewer, or write them to a folder with out"
        )


def into_folder(
    problem: Problem,
    out: Path,
    overwrite: bool,
    restart: bool,
    callback: Callback | None,
    bar: Progress,
) -> None:
    """Arrays go into out/data, so that the folder's problem.toml gives the run again."""
    data = out / "data"
    earlier = set(data.glob("*"))
    new_folders = [folder for folder in (data, *data.parents) if not folder.exists()]
    solver = Solver.__new__(Solver)
    try:
        with problem._relay():
            solver._begin(problem, problem._parse(data))
        solver._record(out, overwrite, restart, callback, bar)
    except InputError:
        if core.is_root():
            remove_unused(set(data.glob("*")) - earlier, out)
            for folder in new_folders:
                with contextlib.suppress(OSError):
                    folder.rmdir()
        raise
    if overwrite and core.is_root():
        remove_unused(earlier, out)


def remove_unused(paths: set[Path], out: Path) -> None:
    """Those of our data files that no problem in the folder names."""
    records = b"".join(record.read_bytes() for record in out.glob("*.toml"))
    for path in paths:
        if FILE_NAME.fullmatch(path.name) and path.name.encode() not in records:
            path.unlink()
