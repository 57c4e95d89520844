"""Stepping from Python, against the command's, in turns on one core."""

import os
import statistics
import time

from sharpwave_runs import PROGRAM, case_file, processor, run_program

import sharpwave

REPEATS = 15
CASES = {
    "2D shallow water, 500²": ("shallow_water", ["time.end=0.1"]),
    "2D shallow water, 100²": ("shallow_water", ["grid.cells=[100,100]", "time.end=4"]),
    "1D acoustics, 1000 cells": ("acoustics_1d", ["grid.cells=[1000]", "time.end=500"]),
}


def seconds(problem: sharpwave.Problem, with_callback: bool) -> float:
    """Of the whole call, by the wall clock."""
    solver = sharpwave.Solver(problem)
    begin = time.perf_counter()
    solver.advance_to(problem.times[-1], (lambda _: None) if with_callback else None)
    return time.perf_counter() - begin


def main() -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print(f"{processor()}; time over the command's, median (quartiles) of {REPEATS}\n")
    print("| case | `advance_to` | with an empty callback |\n|---|---|---|")
    for label, (name, own) in CASES.items():
        overrides = [*own, "scheme={}", "output.frames=1"]
        problem, turns = sharpwave.Problem.load(case_file(name), overrides), []
        for _ in range(REPEATS):
            command = run_program([str(PROGRAM)], case_file(name), overrides)["stepping_seconds"]
            turns.append([seconds(problem, calls) / command for calls in (False, True)])
        quartiles = (statistics.quantiles(ratios) for ratios in zip(*turns, strict=True))
        cells = (f"{median:.3f} ({low:.3f} to {high:.3f})" for low, median, high in quartiles)
        print(f"| {label} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
