"""Draws error against run time, for Sharpwave and for PyClaw's SharpClaw and classic solvers."""

import math
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from pyclaw_twin import run_twin
from sharpwave_runs import ROOT, case_file, run

import sharpwave

END = 1.0
WAVE = "sin(pi * (2 * x + 2 * y - 2 * sqrt(2) * t))"
# A plane wave across a periodic square. The scheme is linear, so point values serve as averages.
PLANE_WAVE = [
    "material={rho=1, c=1}",
    f"initial={{sampling='center', p='{WAVE}', u='{WAVE} / sqrt(2)', v='{WAVE} / sqrt(2)'}}",
    "output.frames=1",
]
# Each scheme's keys, its step in cell widths, and the names of the two programs' curves.
SCHEMES = [
    ("reconstruction='component'", 2.45 / math.sqrt(2), "Sharpwave, component", "PyClaw SharpClaw"),
    (
        "method='classic', splitting='godunov', limiter='mc'",
        0.9,
        "Sharpwave, classic",
        "PyClaw classic",
    ),
]
# Sharpwave's alone, at the step of WENO5.
OPTIONS = {
    "Sharpwave, default": "",
    "Sharpwave, hybrid": "weights='hybrid'",
    "Sharpwave, single": "precision='single'",
    "Sharpwave, hybrid and single": "weights='hybrid', precision='single'",
}
GRIDS = (32, 64, 128, 256)


def measure(scheme: str, step: float, cells: int, twin: bool) -> list[tuple[float, float]]:
    """The seconds and the mean error of Sharpwave, and then of PyClaw if it has a `twin`."""
    dt = END / math.ceil(END / (step * 2 / cells))
    grid, time = f"grid.cells=[{cells},{cells}]", f"time={{end={END}, dt={dt}}}"
    x = -1 + (np.arange(cells) + 0.5) * 2 / cells
    exact = np.sin(2 * np.pi * (x + x[:, None] - math.sqrt(2) * END))
    with tempfile.TemporaryDirectory() as name:
        overrides = [*PLANE_WAVE, grid, time, f"scheme={{{scheme}}}"]
        ours = run(case_file("acoustics_2d"), overrides, Path(name))["stepping_seconds"]
        results = [(ours, {"p": sharpwave.open(name)["p"].values[-1]})]
        if twin:
            results.append(run_twin(Path(name)))
    return [(seconds, float(np.abs(state["p"] - exact).mean())) for seconds, state in results]


def main() -> None:
    figure = Figure(figsize=(8.5, 4.2), layout="constrained")
    axes = figure.subplots()
    for colour, (scheme, step, *labels) in zip(("C0", "C1"), SCHEMES, strict=True):
        points = np.array([measure(scheme, step, cells, True) for cells in GRIDS])
        for program, (label, style) in enumerate(zip(labels, ("o-", "s--"), strict=True)):
            axes.loglog(*points[:, program].T, style, color=colour, label=label)
    for number, (label, scheme) in enumerate(OPTIONS.items()):
        points = np.array([measure(scheme, SCHEMES[0][1], cells, False)[0] for cells in GRIDS])
        axes.loglog(*points.T, "o-", color=f"C{2 + number}", label=label)
    axes.set(xlabel="seconds of stepping, one core", ylabel="mean error of p")
    axes.set_title("A plane sound wave on 32² to 256² cells")
    axes.grid(alpha=0.3)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    path = ROOT / "docs" / "figures" / "error_against_time.png"
    figure.savefig(path, dpi=110)
    print(f"Drew {path.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
