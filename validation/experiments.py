"""The paper's experiments, and those beyond it. Names on the command line choose among them."""

import sys
from typing import Any

import numpy as np
from orders import orders

from bench import errors, new_figure, put_figure, put_table, run, shipped
from sharpwave import converge, plot

GRIDS = "200,400,800,1600"
# For each table: the problem, the half-width, and each scheme with the paper's column.
ACOUSTICS = {
    "uniform": (
        "acoustics_homogeneous",
        1,
        {
            "characteristic": "3.60e-2 3.65e-3 1.85e-4 7.35e-6",
            "van_leer": "4.10e-2 1.30e-2 3.61e-3 8.94e-4",
        },
    ),
    "narrow pulse": (
        "acoustics_interface",
        1,
        {
            "component": "2.10e-1 5.98e-2 1.25e-2 1.17e-3",
            "characteristic": "",
            "wave": "",
            "f-wave": "9.50e-2 1.42e-2 1.42e-3 1.20e-4",
            "van_leer": "1.98e-1 7.26e-2 2.21e-2 7.86e-3",
        },
    ),
    "wide pulse": (
        "acoustics_interface",
        4,
        {
            "component": "9.67e-3 2.01e-3 4.89e-4 1.22e-4",
            "characteristic": "",
            "wave": "",
            "f-wave": "5.01e-3 4.63e-4 2.51e-5 6.49e-7",
            "van_leer": "5.23e-2 2.32e-2 1.09e-2 5.26e-3",
        },
    ),
}

STEGOTON_SCHEMES = {
    "WENO5": [],
    "WENO5 component": ["scheme.reconstruction=component"],
    "classic": ["scheme.method=classic"],
}


def acoustics() -> None:
    rows = []
    for case, (name, width, columns) in ACOUSTICS.items():
        pulse = f"define.a={width}"
        for scheme, paper in columns.items():
            if scheme == "f-wave":
                found = errors(converge(shipped(f"{name}_fwave", pulse), GRIDS), "velocity")
            else:
                found = errors(converge(shipped(name, pulse), GRIDS, schemes=[scheme]), "p")
            rows.append([case, scheme, *found])
            if paper:
                rows.append(["", "*the paper*", *(f"*{figure}*" for figure in paper.split())])
    put_table("acoustics", ["case", "scheme", *GRIDS.split(",")], rows)

    table = converge(
        shipped("acoustics_homogeneous"), GRIDS, schemes=["characteristic", "van_leer"]
    )
    put_figure("acoustics", plot(table, "p", ax=new_figure(1, 2, width=10, height=3.6)[1]))


def sonic_crystal() -> None:
    figure, panels = new_figure(2, 2, width=11, height=4.6)
    rows = []
    for column, (label, change) in enumerate(
        [("k = 15", []), ("1600 Hz", ["define.frequency=1600"])]
    ):
        ratios = []
        for n in (5, 10, 20):
            frames = run("sonic_crystal", f"grid.cells=[{28 * n},{n}]", "output.frames=1", *change)
            behind = frames["p_rms"][-1].where(abs(frames["x"] - 1) < 0.05)
            ratios.append(f"{2**0.5 * behind.mean().item():.3g}")
        rows.append([label, *ratios])
        plot(frames, "p_rms", mask="rho>100", ax=panels[column])
        panels[column].set_title(f"{label}: RMS pressure, with the rods in grey")
        plot(frames, "p_rms", at={"y": 0}, ax=panels[2 + column])
        panels[2 + column].set_title("between the rows of rods")
    put_table("sonic_crystal", ["wave", "Δx = 1 cm", "5 mm", "2.5 mm"], rows)
    put_figure("sonic_crystal", figure)


def stegotons() -> None:
    figure, (train, reversal) = new_figure(1, 2, width=11, height=3.6)
    rows, shown = [], {}
    for per_period in (24, 48):
        for name, change in STEGOTON_SCHEMES.items():
            stress = run("stegotons", f"grid.cells=[{150 * per_period}]", *change)["stress"]
            early, turning, late = (stress.sel(time=time) for time in (60, 600, 1140))
            peak = f"{turning.max().item():.3f} at x = {turning.idxmax().item():.2f}"
            rows.append([per_period, name, f"{abs(late - early).max().item():.2e}", peak])
            if per_period == 24 and "component" not in name:
                shown[name] = stress
    plot({name: stress.sel(time=600) for name, stress in shown.items()}, ax=train)
    plot({**shown, "before it": shown["classic"].sel(time=60)}, ax=reversal)
    reversal.lines[-1].set(color="k", linestyle=":")
    train.set(xlim=(40, 85))
    reversal.set(xlim=(30, 50), title="stress after the reversal")
    for axes in (train, reversal):
        axes.legend(loc="upper left")
    header = ["cells per period", "scheme", "largest difference", "peak stress at t = 600"]
    put_table("stegotons", header, rows)
    put_figure("stegotons", figure)


def dam_break() -> None:
    reference = run("radial_dam_break_1d", "grid.cells=[6400]")["h"][-1]
    schemes = ["characteristic", "mc"]
    in_1d = converge(shipped("radial_dam_break_1d"), [800], reference=6400, schemes=schemes)
    labels = ["1D, 800 cells, WENO5: L1", "1D, 800 cells, classic with MC: L1"]
    rows = [[label, error] for label, error in zip(labels, errors(in_1d, "h"), strict=True)]
    figure, panels = new_figure(1, 3, width=13, height=3.8)
    for axes, n in zip(panels[1:], (125, 500), strict=True):
        h = run("radial_dam_break_2d", f"grid.cells=[{n},{n}]", "output.frames=1")["h"][-1]
        radius = np.hypot(h["x"].values, h["y"].values[:, None])
        error = abs(h.values - np.interp(radius, reference["x"], reference))
        rows.append([f"2D, {n}²: mean inside r < 1", f"{error[radius < 1].mean():.2e}"])
        axes.plot(reference["x"], reference, "k", label="1D, 6400 cells", linewidth=0.7, zorder=3)
        plot({f"2D, {n}² cells": h}, kind="radial", center=[0, 0], ax=axes)
        axes.set(xlim=(0, 1.25))
        axes.legend(markerscale=8)
    plot(h, ax=panels[0])
    put_table("dam_break", ["run", "error of h"], rows)
    put_figure("dam_break", figure)


def lake() -> None:
    figure, panels = new_figure(3, 2, width=11, height=9)
    rows = []
    for column, grid in enumerate(("[200,100]", "[600,300]")):
        frames = run("perturbed_lake", f"grid.cells={grid}")
        label, surfaces = grid.strip("[]").replace(",", " x "), frames["surface"].values[1:]
        rows.append([label, *(f"{s.min():.5f} to {s.max():.5f}" for s in surfaces)])
        early = ["time.end=0.12", "output.frames=1", "scheme.reconstruction=component"]
        unbalanced = run("perturbed_lake", f"grid.cells={grid}", *early)
        shown = [(unbalanced, 1, "component"), (frames, 1, "wave"), (frames, 4, "wave")]
        for row, (result, frame, form) in enumerate(shown):
            axes = panels[2 * row + column]
            limits = (0.99942, 1.00656) if row < 2 else (0.99023, 1.00508)
            plot(result, "surface", kind="contour", frame=frame, range=limits, ax=axes)
            axes.set_title(f"{form}, {label}: {axes.get_title()}", fontsize="medium")
    put_table("lake", ["grid", "t = 0.12", "0.24", "0.36", "0.48", "0.60"], rows)
    put_figure("lake", figure)
    table = converge(shipped("perturbed_lake_smooth"), [20, 40, 200], reference=400)
    found = ["`wave`", *errors(table, "surface", "L2")]
    paper = ["*the paper*", "*1.14e-2*", "*7.00e-3*", "*8.11e-4*"]
    put_table("lake_convergence", ["Δx", "1/10", "1/20", "1/100"], [found, paper])


def gallery(panels: list[Any], shown: dict[str, str]) -> None:
    """A field of each problem, at its end."""
    for axes, (problem, name) in zip(panels, shown.items(), strict=True):
        coarser = ["grid.cells=[200,200]"] if problem == "quadrants" else []
        frames = run(problem, "output.frames=1", *coarser)
        plot(frames, name, ax=axes)
        axes.set_title(f"{frames.attrs['title']}, t = {frames['time'].values[-1]:g}")


def gas() -> None:
    figure, panels = new_figure(2, 3, width=13, height=7)
    problems = ["sod", "shu_osher", "blast_waves", "double_rarefaction", "quadrants", "sedov"]
    gallery(panels, dict.fromkeys(problems, "rho"))
    put_figure("gas", figure)


def own_equations() -> None:
    figure, panels = new_figure(1, 4, width=15, height=4.5)
    gallery(
        panels, {"buckley_leverett": "q", "brio_wu": "rho", "kpp": "q", "rayleigh_taylor": "rho"}
    )
    put_figure("own_equations", figure)


def bubble() -> None:
    figure, panel = new_figure(1, 1, width=6, height=5)
    gallery(panel, {"rising_bubble": "excess"})
    put_figure("bubble", figure)


if __name__ == "__main__":
    paper = (acoustics, sonic_crystal, stegotons, dam_break, lake)
    for experiment in (*paper, orders, gas, own_equations, bubble):
        if len(sys.argv) == 1 or experiment.__name__ in sys.argv:
            print(experiment.__name__, flush=True)
            experiment()
