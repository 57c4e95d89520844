"""What compiling on demand costs, and what formulas cost in a kernel, at set-up and on a side."""

import os
import statistics
import tempfile
from pathlib import Path

from sharpwave_runs import ROOT, case_file, run, workers

REPEATS = 5
RATE = "cell_stages_per_second"
KERNELS = [
    ("sod", []),
    ("island", []),
    ("quadrants", []),
    ("spherical_pulse_3d", []),
    ("brio_wu", []),
    ("rayleigh_taylor", []),
    ("quadrants", ["scheme.order=9"]),
    ("quadrants", ["scheme.order=9", "scheme.reconstruction=wave", "scheme.multidimensional=true"]),
]
DEFINE = "define={g=1, u='hu / h', c='sqrt(g * h)'}"
WATER = """equation={name='custom', variables=['h', 'hu', 'hv'], vector='hu', admissible='h > 0', \
flux={h='hu', hu='hu * u + g * h^2 / 2', hv='hv * u'}, speeds=['u - c', 'u + c']}"""
GAS_TERMS = """define={gamma=1.4, u='rho_u / rho', c='sqrt(gamma * p / rho)', \
p='(gamma - 1) * (energy - (rho_u^2 + rho_v^2) / (2 * rho))'}"""
GAS = """equation={name='custom', variables=['rho', 'rho_u', 'rho_v', 'energy'], vector='rho_u', \
flux={rho='rho_u', rho_u='rho_u * u + p', rho_v='rho_v * u', energy='(energy + p) * u'}, \
speeds=['u - c', 'u + c'], admissible='rho > 0 && p > 0'}"""
GAS_STATE = "initial={rho='1 + sin(pi * (x + 2 * y)) / 5', rho_u=0.3, rho_v=0.1, energy=2.5}"


def shipped(name: str) -> Path:
    return ROOT / "problems" / f"{name}.toml"


def seconds_to_start(name: str, overrides: list[str]) -> float:
    """Of a run of one short step, in a new process."""
    short = [*overrides, "time={end=1e-9, dt=1e-9}", "output={frames=1}"]
    with workers(1, threads=1) as one:
        return float(one.submit(run, shipped(name), short).result()["total_seconds"])


def compile_times() -> None:
    print("| kernel | first run, s | second run, s |\n|---|---|---|")
    for name, overrides in KERNELS:
        cells = {"sod": [64], "brio_wu": [64], "spherical_pulse_3d": [8, 8, 8]}.get(name, [16, 16])
        small = [*overrides, f"grid.cells={cells}"]
        first, second = (seconds_to_start(name, small) for _ in range(2))
        print(f"| {' '.join([name, *overrides])} | {first:.1f} | {second:.2f} |", flush=True)


def cost(problem: Path, changed: list[str], plain: list[str]) -> float:
    """The median cost of a cell with one list of overrides, over that with another."""
    turns = (run(problem, plain)[RATE] / run(problem, changed)[RATE] for _ in range(REPEATS))
    return float(statistics.median(turns))


def formula_costs() -> None:
    for name, common, custom in [
        ("shallow_water", ["time.end=0.03"], [DEFINE, WATER]),
        ("euler_2d", ["time.end=0.03", GAS_STATE], [GAS_TERMS, GAS]),
    ]:
        ratio = cost(case_file(name), common + custom, [*common, "equation.solver=hlle"])
        print(f"{name} as `custom`, over the built-in HLLE: {ratio:.2f}")
    share = 1 - 1 / cost(case_file("noh"), [], ["boundary.all=extrapolate"])
    print(f"The share of Noh's problem that its boundary formulas take: {share:.0%}")
    overrides = ["grid.cells=[96,96,96]", "time.end=1e-9", "output={frames=1}"]
    summary = run(shipped("spherical_pulse_3d"), overrides)
    set_up = summary["total_seconds"] - summary["stepping_seconds"]
    print(f"The set-up of the 3D pulse on 96³, on one core: {set_up:.1f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        os.environ.update(SHARPWAVE_CACHE=cache, CCACHE_DISABLE="1")
        compile_times()
        print()
        formula_costs()
