"""Times Sharpwave and PyClaw in turn, on one core, with the very same compiled Fortran routine."""

import argparse
import os
import subprocess
import sys
import tempfile
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from compare_pyclaw import STAGES, Case, measure, with_spread
from sharpwave_runs import processor


@dataclass(frozen=True)
class Solver:
    name: str  # in PyClaw
    file: str
    keys: str
    dt: float
    steps: int
    overrides: tuple[str, ...] = ()


SOLVERS = [
    Solver(
        "acoustics_variable_1D",
        "acoustics_1d",
        "variables=['p', 'u'], material=['Z', 'c'], waves=2",
        2e-3,
        100,
        ("material={Z='x < 0 ? 1 : 2', c='x < 0 ? 1 : 0.5'}",),
    ),
    Solver(
        "burgers_1D",
        "acoustics_1d",
        "variables=['q'], waves=1",
        1e-3,
        200,
        ("material={}", "initial={q='1 + 0.5 * sin(pi * x)'}"),
    ),
    Solver(
        "vc_acoustics_2D",
        "acoustics_2d",
        "variables=['p', 'u', 'v'], material=['rho', 'c'], waves=2",
        4e-3,
        3,
    ),
    Solver(
        "shallow_roe_with_efix_2D",
        "shallow_water",
        "variables=['h', 'hu', 'hv'], waves=3, cparam=[1]",
        4e-3,
        3,
    ),
    Solver(
        "euler_4wave_2D",
        "euler_2d",
        "variables=['rho', 'rho_u', 'rho_v', 'energy'], waves=4, cparam=[1.4]",
        3e-3,
        2,
        (
            "initial={rho='1 + 0.2 * sin(pi * (x + 2 * y))', rho_u=0.3, rho_v=0.1}",
            "initial.energy=3 + sin(pi * x) / 9",
        ),
    ),
]
# With how many of its steps each takes the place of one step of WENO.
SCHEMES = {
    "component": ("scheme={reconstruction='component'}", 1),
    "wave": ("scheme={reconstruction='wave'}", 1),
    "classic": ("scheme={method='classic', splitting='godunov'}", 8),
}


def plain_library(name: str, folder: Path) -> Path:
    """A library that brings in PyClaw's compiled solver, with dummies for Python's names."""
    module = str(import_module(f"clawpack.riemann.{name}").__file__)
    wanted = subprocess.check_output(["nm", "-Duj", module], text=True).split()
    dummies = "".join(f"char {symbol};" for symbol in wanted if symbol.startswith(("Py", "_Py")))
    library = folder / f"{name}.so"
    command = [
        "cc",
        "-shared",
        "-fPIC",
        "-o",
        str(library),
        "-Wl,--no-as-needed",
        module,
        "-xc",
        "-",
    ]
    subprocess.run(command, input=dummies, text=True, check=True)
    return library


def make_case(solver: Solver, scheme: str, library: Path) -> Case:
    setting, parts = SCHEMES[scheme]
    equation = f"equation={{name='clawpack', library='{library}', wave_type='q', {solver.keys}}}"
    overrides = (equation, setting, *solver.overrides)
    return Case(solver.name, solver.file, solver.dt / parts, solver.steps * parts, overrides)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="run the solvers whose name has this")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    print(f"{processor()}, one core; ns per cell and step, median (range) of {arguments.repeats}\n")
    print("| routine | scheme | Sharpwave | PyClaw | ratio | largest difference |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for solver in (solver for solver in SOLVERS if arguments.only in solver.name):
            library = plain_library(solver.name, Path(folder))
            for scheme in SCHEMES:
                case = make_case(solver, scheme, library)
                try:
                    ours, _, theirs, difference = measure(case, arguments.repeats)
                except BrokenProcessPool:  # its wave slopes read outside their arrays
                    print(f"| {solver.name} | {scheme} | | crashed | | |")
                    continue
                ours, theirs = ([STAGES * time for time in each] for each in (ours, theirs))
                ratios = [slow / fast for fast, slow in zip(ours, theirs, strict=True)]
                spreads = " | ".join(map(with_spread, (ours, theirs, ratios)))
                print(f"| {solver.name} | {scheme} | {spreads} | {difference:.0e} |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
