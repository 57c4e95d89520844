"""Times Sharpwave and PyClaw in turn, on one core, with the same problem, scheme and step."""

import argparse
import os
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pyclaw_twin import run_twin
from sharpwave_runs import case_file, processor, run

import sharpwave

STAGES = 10


@dataclass(frozen=True)
class Case:
    name: str
    file: str
    dt: float
    steps: int
    overrides: tuple[str, ...] = ()
    # The largest difference allowed. None where PyClaw's scheme differs, if only in details.
    # PyClaw expands its smoothness indicators, which on fine grids costs them half their digits.
    tolerance: float | None = 1e-7


CASES = [
    Case("shallow_water_500", "shallow_water", 4e-3, 8),
    # PyClaw's Roe solver has work arrays of a fixed size, and crashes on rows of 2000 cells.
    Case("shallow_water_1750", "shallow_water", 1e-3, 1, ("grid.cells=[1750,1750]",)),
    Case("acoustics_2d_500", "acoustics_2d", 4e-3, 8),
    # PyClaw's f-wave-slope form cuts off small waves, and its solver has other speeds.
    Case("bathymetry_600x300", "bathymetry", 1.5e-3, 5, tolerance=None),
    Case("acoustics_1d_20000", "acoustics_1d", 2e-3, 200),
    Case("stegotons_3600", "stegotons", 0.05, 500),
    Case("euler_2d_500", "euler_2d", 3e-3, 5),
    Case("acoustics_3d_96", "acoustics_3d", 1.5e-2, 2),
]


def measure(case: Case, repeats: int) -> tuple[list[float], list[float], list[float], float]:
    """Nanoseconds per cell and stage of each repeat, and the difference of the results.

    The times are ours with the case's scheme, ours with the default scheme, and PyClaw's.
    """
    time = f"time={{dt={case.dt}, end={case.dt * case.steps}}}"
    overrides = [*case.overrides, time, "output.frames=1"]
    ours, default, theirs = [], [], []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for _ in range(repeats):
            summary = run(case_file(case.file), overrides, folder)
            seconds, state = run_twin(folder)
            work = summary["cells"] * case.steps * STAGES
            ours.append(1e9 * summary["stepping_seconds"] / work)
            plain = run(case_file(case.file), [*overrides, "scheme={}"])
            assert summary["steps"] == plain["steps"] == case.steps
            default.append(1e9 * plain["stepping_seconds"] / work)
            theirs.append(1e9 * seconds / work)
        last = sharpwave.open(folder).isel(time=-1)
        difference = float(np.max([np.abs(last[v].values - state[v]).max() for v in state]))
    return ours, default, theirs, difference


def with_spread(values: list[float]) -> str:
    return f"{statistics.median(values):.1f} ({min(values):.1f} to {max(values):.1f})"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="run the cases whose name has this")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    print(
        f"{processor()}, one core; ns per cell and stage, median (range) of {arguments.repeats}\n"
    )
    print("| case | default | PyClaw | ratio | with PyClaw's scheme | largest difference |")
    print("|---|---|---|---|---|---|")
    all_agree = True
    for case in (case for case in CASES if arguments.only in case.name):
        ours, default, theirs, difference = measure(case, arguments.repeats)
        ratios = [slow / fast for fast, slow in zip(ours, theirs, strict=True)]
        of_default = [slow / fast for fast, slow in zip(default, theirs, strict=True)]
        note = " (schemes differ)"
        if case.tolerance is not None:
            note = "" if difference <= case.tolerance else " DISAGREE"
            all_agree = all_agree and not note
        columns = [
            case.name,
            *map(with_spread, (default, theirs, of_default, ratios)),
            f"{difference:.0e}{note}",
        ]
        print("| " + " | ".join(columns) + " |", flush=True)
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
