"""The paper's experiments, and those beyond it. Names on the command line choose among them."""

import sys

import numpy as np
from bench import errors, put_figure, put_table, run, study
from matplotlib.axes import Axes
from orders import orders
from sharpwave_plot import draw
from sharpwave_plot.data import Field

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
    for case, (problem, width, columns) in ACOUSTICS.items():
        options = ["--set", f"define.a={width}"]
        for scheme, paper in columns.items():
            if scheme == "f-wave":
                found = errors(study(f"{problem}_fwave", GRIDS, *options), "velocity")
            else:
                found = errors(study(problem, GRIDS, *options, "--schemes", scheme), "p")
            rows.append([case, scheme, *found])
            if paper:
                rows.append(["", "*the paper*", *(f"*{figure}*" for figure in paper.split())])
    put_table("acoustics", ["case", "scheme", *GRIDS.split(",")], rows)

    result = study("acoustics_homogeneous", GRIDS, "--schemes", "characteristic,van_leer")
    figure, panels = draw.new_figure(1, 2, width=10, height=3.6)
    for axes, against_time in zip(panels, (False, True), strict=True):
        draw.errors(axes, result, "p", "L1", against_time)
    put_figure("acoustics", figure)


def sonic_crystal() -> None:
    figure, panels = draw.new_figure(2, 2, width=11, height=4.6)
    rows = []
    for column, (label, change) in enumerate(
        [("k = 15", []), ("1600 Hz", ["define.frequency=1600"])]
    ):
        ratios = []
        for n in (5, 10, 20):
            result = run("sonic_crystal", f"grid.cells=[{28 * n},{n}]", "output.frames=1", *change)
            rms = result.field("p_rms")
            ratios.append(f"{2**0.5 * rms.values[abs(rms.axes['x'] - 1) < 0.05].mean():.3g}")
        rows.append([label, *ratios])
        draw.colour_map(panels[column], result.masked(rms, "rho>100"))
        panels[column].set_title(f"{label}: RMS pressure, with the rods in grey")
        draw.line(panels[2 + column], rms.cut("y", 0.0))
        panels[2 + column].set_title("between the rows of rods")
    put_table("sonic_crystal", ["wave", "Δx = 1 cm", "5 mm", "2.5 mm"], rows)
    put_figure("sonic_crystal", figure)


def stegotons() -> None:
    figure, (train, reversal) = draw.new_figure(1, 2, width=11, height=3.6)
    rows = []
    for per_period in (24, 48):
        for name, change in STEGOTON_SCHEMES.items():
            result = run("stegotons", f"grid.cells=[{150 * per_period}]", *change)
            early, turning, late = (result.field("stress", frame) for frame in (1, 4, 7))
            place = turning.axes["x"][turning.values.argmax()]
            peak = f"{turning.values.max():.3f} at x = {place:.2f}"
            rows.append([per_period, name, f"{abs(late.values - early.values).max():.2e}", peak])
            if per_period == 24 and "component" not in name:
                draw.line(train, turning, name)
                draw.line(reversal, late, f"{name}, t = 1140")
                if change:
                    draw.line(reversal, early, "t = 60", color="k", linestyle=":")
    train.set(xlim=(40, 85))
    reversal.set(xlim=(30, 50), title="stress after the reversal")
    for axes in (train, reversal):
        axes.legend(loc="upper left")
    header = ["cells per period", "scheme", "largest difference", "peak stress at t = 600"]
    put_table("stegotons", header, rows)
    put_figure("stegotons", figure)


def dam_break() -> None:
    reference = run("radial_dam_break_1d", "grid.cells=[6400]").field("h")
    in_1d = study(
        "radial_dam_break_1d", "800", "--reference", "6400", "--schemes", "characteristic,mc"
    )
    labels = ["1D, 800 cells, WENO5: L1", "1D, 800 cells, classic with MC: L1"]
    rows = [[label, error] for label, error in zip(labels, errors(in_1d, "h"), strict=True)]
    figure, panels = draw.new_figure(1, 3, width=13, height=3.8)
    for axes, n in zip(panels[1:], (125, 500), strict=True):
        h = run("radial_dam_break_2d", f"grid.cells=[{n},{n}]", "output.frames=1").field("h")
        radius = np.hypot(h.axes["x"][:, None], h.axes["y"])
        error = abs(h.values - np.interp(radius, reference.axes["x"], reference.values))
        rows.append([f"2D, {n}²: mean inside r < 1", f"{error[radius < 1].mean():.2e}"])
        draw.line(axes, reference, "1D, 6400 cells", color="k", linewidth=0.7, zorder=3)
        draw.radial(axes, h, [0, 0], f"2D, {n}² cells")
        axes.set(xlim=(0, 1.25))
        axes.legend(markerscale=8)
    draw.colour_map(panels[0], h)
    put_table("dam_break", ["run", "error of h"], rows)
    put_figure("dam_break", figure)


def lake() -> None:
    figure, panels = draw.new_figure(3, 2, width=11, height=9)
    rows = []
    for column, grid in enumerate(("[200,100]", "[600,300]")):
        result = run("perturbed_lake", f"grid.cells={grid}")
        surfaces = [result.field("surface", frame) for frame in range(1, 6)]
        label = grid.strip("[]").replace(",", " x ")
        rows.append([label, *(f"{s.values.min():.5f} to {s.values.max():.5f}" for s in surfaces)])
        early = ["time.end=0.12", "output.frames=1", "scheme.reconstruction=component"]
        unbalanced = run("perturbed_lake", f"grid.cells={grid}", *early).field("surface")
        shown = [(unbalanced, "component"), (surfaces[0], "wave"), (surfaces[3], "wave")]
        for row, (field, form) in enumerate(shown):
            axes = panels[2 * row + column]
            draw.contours(axes, field, (0.99942, 1.00656) if row < 2 else (0.99023, 1.00508))
            axes.set_title(f"{form}, {label}: {axes.get_title()}", fontsize="medium")
    put_table("lake", ["grid", "t = 0.12", "0.24", "0.36", "0.48", "0.60"], rows)
    put_figure("lake", figure)
    found = errors(
        study("perturbed_lake_smooth", "20,40,200", "--reference", "400"), "surface", "L2"
    )
    paper = ["*the paper*", "*1.14e-2*", "*7.00e-3*", "*8.11e-4*"]
    put_table("lake_convergence", ["Δx", "1/10", "1/20", "1/100"], [["`wave`", *found], paper])


def draw_field(axes: Axes, field: Field) -> None:
    if len(field.axes) == 1:
        draw.line(axes, field)
    else:
        draw.colour_map(axes, field)


def gas() -> None:
    figure, panels = draw.new_figure(2, 3, width=13, height=7)
    problems = ["sod", "shu_osher", "blast_waves", "double_rarefaction", "quadrants", "sedov"]
    for axes, problem in zip(panels, problems, strict=True):
        coarser = ["grid.cells=[200,200]"] if problem == "quadrants" else []
        result = run(problem, "output.frames=1", *coarser)
        density = result.field("rho")
        draw_field(axes, density)
        axes.set_title(f"{result.title}, t = {density.time:g}")
    put_figure("gas", figure)


def own_equations() -> None:
    figure, panels = draw.new_figure(1, 4, width=15, height=4.5)
    shown = {"buckley_leverett": "q", "brio_wu": "rho", "kpp": "q", "rayleigh_taylor": "rho"}
    for axes, (problem, name) in zip(panels, shown.items(), strict=True):
        result = run(problem, "output.frames=1")
        field = result.field(name)
        draw_field(axes, field)
        axes.set_title(f"{result.title}, t = {field.time:g}")
    put_figure("own_equations", figure)


if __name__ == "__main__":
    paper = (acoustics, sonic_crystal, stegotons, dam_break, lake)
    for experiment in (*paper, orders, gas, own_equations):
        if len(sys.argv) == 1 or experiment.__name__ in sys.argv:
            print(experiment.__name__, flush=True)
            experiment()
