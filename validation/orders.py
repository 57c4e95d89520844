"""The table of docs/orders.md."""

import math
import warnings
from typing import NamedTuple

import sharpwave
from bench import ROOT, put_table, shipped

SMOOTH = ROOT / "validation" / "smooth.toml"
PHASES = {1: ("x", "x"), 2: ("x + y", "x - y"), 3: ("x + y + z", "x - z")}
GRIDS = {1: "80,160,320,640", 2: "32,64,128,256", 3: "8,16,32,64"}

warnings.filterwarnings("ignore", ".*no formula uses")  # all cases share their definitions


class Case(NamedTuple):
    equation: str
    dimension: int
    medium: str
    variable: str
    settings: list[str]
    options: list[str]  # each gives a row; an empty one is the default scheme
    problem: str = ""  # one of problems/, in place of the smooth data
    cells: str = ""


ADVECTION = ["material.u=1", "initial.q=wave"]
SOUND = ["material={rho=1, c=1}", "initial={p='wave', u='other'}"]
SLOWER = "material={rho='1 + 0.3 * other', c='1 + 0.3 * wave'}"
ROD = ["equation.law=exponential", "material={rho=1, K=1}", "initial.strain=0.2 * wave"]
WATER = ["equation.gravity=1", "initial={h='1 + 0.2 * wave - b', hu='0.3 + 0.1 * other'}"]
BED = [*WATER, "material.b=0.2 * other"]
GAS = ["initial={rho='1 + 0.2 * wave', u='0.5 + 0.2 * other', p='1 + 0.1 * other'}"]
SWIRL = "material={u='1 + 0.5 * sin(2 * pi * y)', v='cos(2 * pi * x)'}"
RING = [
    "equation.geometry=radial",
    "initial.h=1 + 0.1 * exp(-200 * (x - 0.5)^2)",
    "boundary.all=wall",
    "time.end=0.04",
]
CLASSIC = "method='classic'"
FACES = "multidimensional=true"
HIGHER = ["order=7", "order=7, weights='z'", "order=9"]

CASES = [
    Case("advection", 1, "uniform", "q", ADVECTION, ["", "integrator='ssprk33'", CLASSIC]),
    Case(
        "advection", 1, "uniform, small steps", "q", [], ["", *HIGHER], "advected_sine", "20,40,80"
    ),
    Case("advection", 2, "varying flow", "q", [SWIRL, "initial.q=wave"], ["", CLASSIC]),
    Case("burgers", 1, "", "q", ["initial.q=1 + 0.3 * wave"], [""]),
    Case("burgers", 2, "", "q", ["initial.q=1 + 0.2 * wave + 0.1 * other"], ["", FACES]),
    Case("acoustics", 1, "uniform", "p", SOUND, [""]),
    Case("acoustics", 2, "uniform", "p", SOUND, ["", CLASSIC, CLASSIC + ", splitting='godunov'"]),
    Case("acoustics", 3, "uniform", "p", SOUND, ["", CLASSIC]),
    Case("acoustics", 1, "smooth", "p", [*SOUND, SLOWER], [""]),
    Case("acoustics", 2, "smooth", "p", [*SOUND, SLOWER], [""]),
    Case(
        "acoustics", 1, "an interface", "p", ["define.a=4"], [""], "acoustics_interface", "800,1600"
    ),
    Case("elasticity", 1, "uniform, nonlinear", "strain", ROD, [""]),
    Case(
        "elasticity", 1, "smooth, nonlinear", "strain", [*ROD, "material.K=1 + 0.3 * other"], [""]
    ),
    Case("elasticity", 1, "changing in time", "momentum", [], [""], "softening_medium", "40,80"),
    Case("shallow_water", 1, "flat", "h", WATER, ["", "reconstruction='wave'"]),
    Case("shallow_water", 2, "flat", "h", WATER, ["", FACES, CLASSIC]),
    Case("shallow_water", 1, "smooth bed", "h", BED, ["", "smooth_bed=true"]),
    Case("shallow_water", 2, "smooth bed", "h", [*BED, "initial.hu=0.1 * other"], [""]),
    Case("shallow_water", 2, "bed, nearly critical", "h", BED, [""], cells="128,256,512"),
    Case("shallow_water", 2, "bed, nearly critical", "h", BED, ["smooth_bed=true, " + FACES]),
    Case("shallow_water", 1, "bed, friction", "hu", [*BED, "material.manning=1"], ["", CLASSIC]),
    Case("shallow_water", 1, "radial", "h", RING, ["", CLASSIC]),
    Case("shallow_water", 1, "dam break, dry bed", "h", [], [""], "ritter", "250,500"),
    Case("shallow_water", 2, "moving shore", "h", [], [""], "thacker_bowl", "100,200"),
    Case("euler", 1, "", "rho", GAS, [""]),
    Case("euler", 2, "", "rho", GAS, ["", FACES]),
    Case("euler", 3, "", "rho", GAS, [""]),
    Case("euler", 1, "shock tube", "rho", [], [""], "sod", "200,400"),
    Case("custom", 1, "shock", "q", [], [""], "buckley_leverett", "400,1600"),
]


def smooth_data(case: Case) -> list[str]:
    n = case.dimension
    s, r = PHASES[n]
    grid = f"grid={{lower={[0] * n}, upper={[1] * n}, cells={[16] * n}}}"
    return [f"equation.name={case.equation}", grid, f"define.s={s}", f"define.r={r}"]


def measure(case: Case, option: str) -> list[object]:
    settings = [*([] if case.problem else smooth_data(case)), *case.settings]
    if option:
        settings.append(f"scheme={{{option}}}")
    if is_small := "small steps" in case.medium:
        settings.append("scheme.cfl=0.1")
    problem = (
        shipped(case.problem, *settings)
        if case.problem
        else sharpwave.Problem.load(SMOOTH, settings)
    )
    table = sharpwave.converge(problem, case.cells or GRIDS[case.dimension], shrink_step=is_small)
    last = table[table["variable"] == case.variable].iloc[-1]
    return [
        f"`{case.equation}`",
        f"{case.dimension}D",
        case.medium + (f" (`{case.problem}`)" if case.problem else ""),
        "`" + option.replace("'", '"').replace("=", " = ") + "`" if option else "default",
        last["cells"],
        f"{last['L1']:.1e}",
        "none" if math.isnan(last["L1_order"]) else f"**{last['L1_order']:.1f}**",
    ]


def orders() -> None:
    rows = [measure(case, option) for case in CASES for option in case.options]
    header = ["equation", "in", "medium or flow", "`[scheme]`", "cells in x", "error", "order"]
    put_table("orders", header, rows, ROOT / "docs" / "orders.md")
