"""Two threads, and two ranks, against two independent runs; and the share of set-up and output."""

import os
import statistics
import tempfile
from pathlib import Path

from sharpwave_runs import ROOT, case_file, run, run_program, workers

RATE = "cell_stages_per_second"
REPEATS = 5
MPI_PROGRAM = ROOT / "build-mpi" / "sharpwave"
CASES = {
    "2D shallow water, 500²": ("shallow_water", ["time.end=0.08"]),
    "2D shallow water, 2000²": ("shallow_water", ["grid.cells=[2000,2000]", "time.end=0.003"]),
    "1D acoustics, 20,000 cells": ("acoustics_1d", ["time.end=2"]),
}


def shares(name: str, overrides: list[str], with_ranks: bool) -> tuple[float, float | None]:
    """The rates of two threads and of two ranks, over the summed rate of two separate runs."""
    problem, overrides = case_file(name), [*overrides, "output.frames=1"]
    with workers(2, threads=1) as pair:
        summed = sum(summary[RATE] for summary in pair.map(run, [problem] * 2, [overrides] * 2))
    with workers(1, threads=2) as one:
        threads = one.submit(run, problem, overrides).result()[RATE] / summed
    if not with_ranks:
        return threads, None
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    program = ["mpirun", *as_root, "-n", "2", str(MPI_PROGRAM)]
    return threads, run_program(program, problem, overrides)[RATE] / summed


def main() -> None:
    print(f"Of the summed rate of two independent runs; median of {REPEATS}\n")
    print("| case | two threads | two ranks |\n|---|---|---|")
    for label, (name, overrides) in CASES.items():
        found = [shares(name, overrides, MPI_PROGRAM.exists()) for _ in range(REPEATS)]
        threads = statistics.median(share for share, _ in found)
        ranks = [share for _, share in found if share is not None]
        by_ranks = f"{statistics.median(ranks):.0%}" if ranks else "no MPI build"
        print(f"| {label} | {threads:.0%} | {by_ranks} |", flush=True)

    dam_break = ROOT / "problems" / "radial_dam_break_2d.toml"
    with tempfile.TemporaryDirectory() as folder, workers(1, threads=2) as one:
        summary = one.submit(run, dam_break, [], Path(folder)).result()
    total = summary["total_seconds"]
    other = 1 - summary["stepping_seconds"] / total
    print(f"\nThe shipped dam break, two threads: {total:.1f} s, {other:.0%} not stepping")


if __name__ == "__main__":
    main()
