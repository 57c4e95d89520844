"""The same problem, scheme and fixed step as a Sharpwave run, set up in PyClaw."""

import contextlib
import tempfile
import time
import tomllib
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import sharpwave

with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
    from clawpack import pyclaw, riemann  # the import drops a log file in the working directory

Array = NDArray[np.float64]

BOUNDARIES = {
    "extrapolate": pyclaw.BC.extrap,
    "periodic": pyclaw.BC.periodic,
    "wall": pyclaw.BC.wall,
}
LIMITERS = {"minmod": 1, "superbee": 2, "van_leer": 3, "mc": 4}


def physics(
    equation: dict[str, Any], dimension: int, material: dict[str, Array]
) -> tuple[str, list[Array], dict[str, float]]:
    """PyClaw's Riemann solver for an equation, with its `aux` fields and its constants."""
    name = equation["name"]
    if name == "clawpack":  # its library is named after one of PyClaw's solvers
        solver = Path(equation["library"]).stem
        block = getattr(getattr(riemann, solver), "cparam", None)
        constants = dict(zip(vars(block) if block else [], equation["cparam"], strict=True))
        return solver, [material[field] for field in equation.get("material", [])], constants
    if name == "acoustics":
        rho, c = material["rho"], material["c"]
        if dimension == 1:
            return "acoustics_variable_1D", [rho * c, c], {}
        return f"vc_acoustics_{dimension}D", [rho if dimension == 2 else rho * c, c], {}
    if name == "elasticity":
        law = np.full_like(material["K"], 2 if equation["law"] == "exponential" else 1)
        aux = [material["rho"], material["K"], law]
        if dimension == 1:
            return "nonlinear_elasticity_fwave_1D", aux, {}
        return "psystem_2D", [*aux, np.zeros_like(law)], {}  # the last is for transverse waves
    if name == "shallow_water" and equation["solver"] == "fwave":
        constants = {"grav": equation["gravity"], "dry_tolerance": 1e-3, "sea_level": 0.0}
        return f"shallow_bathymetry_fwave_{dimension}D", [material["b"]], constants
    if name == "shallow_water":
        return f"shallow_roe_with_efix_{dimension}D", [], {"grav": equation["gravity"]}
    if name == "euler":
        solver = "euler_with_efix_1D" if dimension == 1 else "euler_4wave_2D"
        return solver, [], {"gamma": equation["gamma"]}
    return f"burgers_{dimension}D", [], {}


def make_solver(problem: dict[str, Any], riemann_name: str) -> Any:
    dimension = len(problem["grid"]["cells"])
    scheme = problem["scheme"]
    family = "ClawSolver" if scheme.get("method") == "classic" else "SharpClawSolver"
    solver = getattr(pyclaw, f"{family}{dimension}D")(getattr(riemann, riemann_name))
    solver.kernel_language = "Fortran"
    solver.fwave = "fwave" in riemann_name or riemann_name == "psystem_2D"
    if family == "ClawSolver":
        solver.limiters = LIMITERS[scheme["limiter"]]
        if dimension > 1:
            solver.dimensional_split = True
    else:
        solver.weno_order = scheme["order"]
        solver.char_decomp = {"component": 0, "wave": 1}[scheme["reconstruction"]]
    solver.dt_variable = False
    solver.dt = solver.dt_initial = problem["time"]["dt"]
    solver.cfl_max = solver.cfl_desired = 1.0 if family == "ClawSolver" else 10.0

    boundary = problem["boundary"]
    for axis, letter in enumerate("xyz"[:dimension]):
        for end in ("lower", "upper"):
            kind = BOUNDARIES[boundary.get(f"{letter}_{end}", boundary.get("all"))]
            getattr(solver, f"bc_{end}")[axis] = kind
            getattr(solver, f"aux_bc_{end}")[axis] = kind
    return solver


def step_twin(folder: Path) -> tuple[float, dict[str, Array]]:
    """Steps from the first frame in a run's folder to its end time.

    Returns the seconds spent stepping, and the variables, shaped as in Sharpwave's frames.
    """
    problem = tomllib.loads((folder / "problem.toml").read_text())
    grid = problem["grid"]
    first = sharpwave.open(folder).isel(time=0)
    names = first.attrs["variables"].split()
    material = {name: first[name].values.T for name in first.attrs["materials"].split()}
    riemann_name, aux, constants = physics(problem["equation"], len(grid["cells"]), material)

    domain = pyclaw.Domain(grid["lower"], grid["upper"], grid["cells"])
    state = pyclaw.State(domain, len(names), len(aux))
    state.q[...] = [first[name].values.T for name in names]
    if aux:
        state.aux[...] = aux
    state.problem_data.update(constants)
    solution = pyclaw.Solution(state, domain)
    solver = make_solver(problem, riemann_name)
    solver.setup(solution)

    start = time.perf_counter()
    for _ in range(round(problem["time"]["end"] / problem["time"]["dt"])):
        solver.evolve_to_time(solution)
    seconds = time.perf_counter() - start

    return seconds, {name: solution.state.q[v].T for v, name in enumerate(names)}


def run_twin(folder: Path) -> tuple[float, dict[str, Array]]:
    """The same in a process of its own: PyClaw's Fortran keeps arrays sized for its first grid."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(step_twin, folder).result()
