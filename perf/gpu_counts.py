"""Counts what a CUDA build asks of an A100, by interpreting it, and estimates its speed from that.

Exits with 1 if lanes or multiprocessors stay idle, or the host waits too often.
"""

import argparse
import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import interpreter

# The nominal figures of the 40 GB model. Its 9.7 TFLOP/s count a fused operation twice.
MULTIPROCESSORS = 108
FP64_PER_SECOND = 4.85e12
BYTES_PER_SECOND = 1555e9
# ptxas expands these into Newton steps, of about this many fp64 instructions.
LONG_OPERATIONS = {"div": 8, "reciprocal": 5, "sqrt": 8}
VARIABLES = {
    "shallow_water": 3,
    "bathymetry": 3,
    "acoustics_2d": 3,
    "acoustics_3d": 4,
    "euler_3d": 5,
}


@dataclass(frozen=True)
class Case:
    label: str
    problem: str
    form: str
    cells: list[int]
    fills: bool = True


QUICK = [
    Case("shallow water, `characteristic`", "shallow_water", "characteristic", [500] * 2),
    Case("shallow water, `component`", "shallow_water", "component", [500] * 2),
    Case("acoustics, `characteristic`", "acoustics_2d", "characteristic", [500] * 2),
    Case("acoustics, `characteristic`", "acoustics_3d", "characteristic", [128] * 3),
]
OTHERS = [
    Case("bathymetry, `wave`", "bathymetry", "wave", [500] * 2),
    Case("acoustics, `component`", "acoustics_2d", "component", [500] * 2),
    Case("acoustics, `characteristic`", "acoustics_3d", "characteristic", [48] * 3, fills=False),
    Case("Euler, `characteristic`", "euler_3d", "characteristic", [128] * 3),
    Case("Euler, `component`", "euler_3d", "component", [128] * 3),
]


def run(program: Path, problem: str, overrides: list[str], ranks: int = 1) -> interpreter.Outcome:
    folder = "bench" if problem == "euler_3d" else "perf/cases"
    file = interpreter.ROOT / folder / f"{problem}.toml"
    arguments = ["run", str(file), "--no-output", *interpreter.settings(overrides)]
    return interpreter.interpret(program, arguments, ranks)


def one_stage(program: Path, case: Case) -> dict[str, Any]:
    """A step that is far too long is refused after the one stage that measures the speeds."""
    overrides = [f"grid.cells={case.cells}", f"scheme.reconstruction={case.form}", "time.dt=1"]
    outcome = run(program, case.problem, overrides)
    if outcome.code != 2 or "time.dt" not in outcome.errors:
        raise RuntimeError(outcome.errors)
    (stage,) = (kernel for kernel in outcome.counts["kernels"] if "StageKernel" in kernel["name"])
    return dict(stage)


def fp64_slots(stage: dict[str, Any]) -> int:
    """An instruction takes its time for a whole warp, however many lanes are active."""
    return sum(
        32 * count["warps"] * LONG_OPERATIONS.get(name.partition("_")[2], 1)
        for name, count in stage["instructions"].items()
        if name.startswith("fp64_") and name != "fp64_sign"  # a sign is folded into the next one
    )


def report_stage(case: Case, stage: dict[str, Any]) -> bool:
    cells = math.prod(case.cells)
    (shape,) = stage["shapes"]
    blocks, room = math.prod(shape["grid"]), MULTIPROCESSORS * shape["blocks_per_sm"]
    slots = fp64_slots(stage) / cells
    # What is stored beyond the new state is scratch, which is read again from the cache.
    read, written = (stage["memory"][f"global_{x}"]["distinct_bytes"] for x in ("load", "store"))
    scratch = max(0, written - 8 * VARIABLES[case.problem] * cells)
    traffic = (read + written - 2 * scratch) / cells
    bound = min(FP64_PER_SECOND / slots, BYTES_PER_SECOND / traffic)
    grid = f"{case.cells[0]}{'²³'[len(case.cells) - 2]}"
    print(
        f"| {case.label} | {grid} | {blocks} of {room} | {stage['active_lanes']:.0%} "
        f"| {scratch / 1e6:.0f} | {slots:.0f} | {traffic:.0f} | {bound / 1e9:.1f} |"
    )
    return not case.fills or (stage["active_lanes"] >= 0.85 and blocks >= room)


def per_step(program: Path, boundary: str, ranks: int) -> tuple[float, float]:
    """The host's waits and the bytes that it sends, by the difference of two runs."""
    totals = []
    for steps in (1, 3):
        overrides = ["grid.cells=[16, 16]", "time.dt=0.0078125", f"time.end={steps / 128}"]
        overrides += [f"boundary.x_lower={boundary}", "output.frames=1"]
        outcome = run(program, "shallow_water", overrides, ranks)
        if outcome.code != 0:
            raise RuntimeError(outcome.errors)
        sent = outcome.counts["copies"]["host_to_device"]["bytes"]
        totals.append((outcome.counts["synchronisations"], sent))
    return (totals[1][0] - totals[0][0]) / 2, (totals[1][1] - totals[0][1]) / 2


def report_waits(program: Path) -> bool:
    info = subprocess.run([program, "info"], capture_output=True, text=True).stdout
    steady, varying = "{type='inflow', h='1 + 0.1 * y'}", "{type='inflow', h='1 + t * y'}"
    rows = [("a wall", "wall", 1), ("constant inflow", steady, 1), ("varying inflow", varying, 1)]
    if "yes" in info.split():
        rows.append(("varying inflow, 2 ranks", varying, 2))
    print("\n| 16², 10 stages | host waits in a step | bytes to the device |\n|---|---|---|")
    verdicts = []
    for label, boundary, ranks in rows:
        waits, sent = per_step(program, boundary, ranks)
        print(f"| {label} | {waits:g} | {sent:g} |")
        verdicts.append(waits <= (1 if ranks == 1 else 20) and (boundary == varying or sent == 0))
    return all(verdicts)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="build-cuda or build-cuda-mpi")
    parser.add_argument("--quick", action="store_true", help="leave out the slowest cases")
    arguments = parser.parse_args()
    interpreter.require()
    program = arguments.build / "sharpwave"
    cases = QUICK if arguments.quick else QUICK + OTHERS
    with ThreadPoolExecutor(2) as pool:
        stages = list(pool.map(lambda case: one_stage(program, case), cases[::-1]))[::-1]
    print(
        "| kernel | grid | blocks | active lanes | scratch, MB | fp64 instructions | bytes "
        "| bound, 1e9 cell-stages/s |\n|---|---|---|---|---|---|---|---|"
    )
    verdicts = [report_stage(case, stage) for case, stage in zip(cases, stages, strict=True)]
    return 0 if all([*verdicts, report_waits(program)]) else 1


if __name__ == "__main__":
    sys.exit(main())
