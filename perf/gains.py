"""Times the options that save work against the default. The two run in turns on one core."""

import argparse
import os
import statistics
from dataclasses import dataclass

from sharpwave_runs import PROGRAM, case_file, processor, run_program

DEFAULT = "scheme={}"
HLLC = "equation.solver=hllc"
# By the end of a run these waves cover about a twentieth of the grid.
DISC = "x^2 + y^2 < "
DROP = f"initial={{sampling='center', h='1 + 0.2 * ({DISC}0.04)'}}"
PUDDLE = f"initial={{sampling='center', h='0.3 * ({DISC}0.04)'}}"
PULSE = f"initial={{sampling='center', p='{DISC}0.02'}}"


@dataclass(frozen=True)
class Pair:
    """`change` makes the second run of the first."""

    label: str
    case: str
    end: float
    shared: tuple[str, ...] = ()
    change: str = ""


WATER, GAS = ("shallow_water", 0.04), ("euler_2d", 0.02, (HLLC,))
SOUND, SOUND_3D = ("acoustics_2d", 0.06), ("acoustics_3d", 0.07)
EQUATIONS: dict[str, tuple[str, float, tuple[str, ...]]] = {
    "2D shallow water": (*WATER, ()),
    "2D Euler": GAS,
    "2D acoustics": (*SOUND, ()),
    "3D acoustics": (*SOUND_3D, ()),
}
PAIRS = [
    *(
        Pair(f"{name}, {change}", *case, change=f"scheme.{change}")
        for change in ("weights=hybrid", "precision=single")
        for name, case in EQUATIONS.items()
    ),
    Pair("a drop in still water", "shallow_water", 0.1, change=DROP),
    Pair("a puddle on dry land", "shallow_water", 0.1, change=PUDDLE),
    Pair("a pulse of sound", "acoustics_2d", 0.1, change=PULSE),
]


def nanoseconds(case: str, overrides: list[str]) -> float:
    """For a stage and a cell of the grid, whether or not it was computed."""
    run = run_program([str(PROGRAM)], case_file(case), overrides)
    stages = 10 * (run["steps"] + run["rejected_steps"])
    return float(1e9 * run["stepping_seconds"] / (stages * run["cells"]))


def report(label: str, times: list[tuple[float, float]]) -> None:
    gains = [before / after for before, after in times]
    before, after = (statistics.median(column) for column in zip(*times, strict=True))
    spread = f"{statistics.median(gains):.2f} ({min(gains):.2f} to {max(gains):.2f})"
    print(f"| {label} | {before:.1f} | {after:.1f} | {spread} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="run the pairs whose label has this")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    turns = range(arguments.repeats)
    print(f"{processor()}; median (range) of {len(turns)}\n\n| case | without | with | gain |")
    print("|---|---|---|---|")

    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    for pair in (pair for pair in PAIRS if arguments.only in pair.label):
        first = [DEFAULT, f"time.end={pair.end}", *pair.shared]
        second = [*first, pair.change]
        times = [(nanoseconds(pair.case, first), nanoseconds(pair.case, second)) for _ in turns]
        report(pair.label, times)


if __name__ == "__main__":
    main()
