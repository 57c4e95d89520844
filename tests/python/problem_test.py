import math
import pickle
import shutil
import subprocess
import threading
from pathlib import Path

import numpy as np
import pytest
import xarray
from cases import LINE, PLANE, ROOT, assert_same, command, gas, is_gpu, noise, problem, sound, water
from numpy.testing import assert_allclose, assert_array_equal

import sharpwave
from sharpwave import InputError, Problem, Solver

LAYOUTS = {
    "fortran": np.asfortranarray,
    "strided": lambda a: np.repeat(np.repeat(a, 2, 0), 3, 1)[::2, ::3],
    "reversed": lambda a: a[::-1, ::-1].copy()[::-1, ::-1],
    "list": np.ndarray.tolist,
    "masked": np.ma.array,
    "named": lambda a: xarray.DataArray(a.T, dims=("x", "y")),
    **{kind: lambda a, kind=kind: a.astype(kind) for kind in "f2 f4 >f8 g i1 >i4 u8".split()},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_arrays_of_any_layout_and_type_are_read_rightly(layout):
    values = np.random.default_rng(1).integers(1, 100, (10, 24)).astype(float)
    solver = Solver(water(initial={"h": LAYOUTS[layout](values)}))
    assert_array_equal(solver["h"], values)
    solver["hu"] = LAYOUTS[layout](values)
    assert_array_equal(solver["hu"], values)


def test_a_3d_array_is_z_y_x():
    grid = {"lower": [0, 0, 0], "upper": [6, 5, 4], "cells": [6, 5, 4]}
    by_formula = sound(grid=grid, initial={"p": "x + 10 * y + 100 * z"})
    x, y, z = by_formula.centers
    assert x.shape == (4, 5, 6) and x[0, 0, 1] == 1.5
    by_array = by_formula.changed({"initial.p": x + 10 * y + 100 * z})
    assert_allclose(Solver(by_array)["p"], Solver(by_formula)["p"], rtol=1e-14)


def test_values_that_mark_gaps_in_files_are_values_here():
    assert Solver(sound(initial={"p": np.full((10, 24), -9999.0)}))["p"].max() == -9999


def test_a_problem_keeps_what_it_was_given():
    values, height = noise(), [2.0]
    made = water(initial={"h": values, "hu": lambda x: height[0]})
    values[:], height[0] = 7, 5
    solver = Solver(made.changed({"time.end": 1}))
    assert_array_equal(solver["h"], noise())
    assert_array_equal(solver["hu"], 2)
    with pytest.raises(InputError, match=r"^initial\.hu: .* than when the problem was made"):
        made.changed({"grid.upper": [3, 1]})


def test_a_problem_with_a_lambda_can_go_to_another_process():
    made = pickle.loads(pickle.dumps(water(initial={"h": lambda x: 1 + x})))
    assert_allclose(Solver(made.changed("grid.cells=[4, 3]"))["h"], [[1.25, 1.75, 2.25, 2.75]] * 3)


def test_an_exact_function_is_not_frozen_in_a_file():
    assert "exact_p" not in sound(exact={"p": lambda x, t=0: x * t}).save("p.toml").read_text()


def with_one(value):
    values = noise()
    values[3, 4] = value
    return values


@pytest.mark.parametrize(
    "tables, words",
    [
        ({"initial": {"h": noise().T}}, r"^initial\.h: .*\(24, 10\).*\(ny, nx\).*transposed"),
        ({"initial": {"h": noise().ravel()}}, r"^initial\.h: has the shape \(240,\)"),
        ({"initial": {"h": with_one(np.nan)}}, r"^initial\.h: the array .* finite at x = 0\.375"),
        ({"initial": {"h": np.ma.masked_less(with_one(0), 1)}}, r"^initial\.h: .*masked"),
        ({"initial": {"h": with_one(-1)}}, r"^initial\.h: h = -1 in cell \(4, 3\)"),
        ({"initial": {"h": noise() * 1j}}, r"^initial\.h: must hold real numbers"),
        ({"initial": {"hh": noise()}}, r"^initial\.hh: unknown key; did you mean"),
        ({"initial": {"h": lambda x: np.where(x < 1, 1, np.inf)}}, r"^initial\.h: .*not finite"),
        ({"initial": {"h": lambda x: None}}, r"^initial\.h.*real numbers"),
        ({"initial": {"h": lambda x: np.random.random(x.shape)}}, r"^initial\.h: .*at each call"),
        ({"source": {"h": lambda h, hu: -h}}, r"^source\.h: its function takes \(h, hu\)"),
        ({"material": {"b": lambda x, t: t}}, r"^material\.b: its function takes \(x, t\)"),
        ({"source": {"h": with_one(np.nan)}}, r"^source\.h: the array"),
        ({"material": {"b": lambda x, t=0: t}}, r"^material\.b: its function takes \(x, t\)"),
        ({"initial": {"h": xarray.DataArray(noise(), dims=("i", "j"))}}, "have no coordinates"),
        ({"boundary": {"all": {"type": "level", "surface": noise()}}}, "give a DataArray"),
        ({"time": {"end": -1}}, r"^time\.end: expected a positive time"),
        ({"time": {"end": math.sin}}, r"^time\.end: cannot be a Python function"),
        ({"boundary": {"all": {"type": "level", "surface": math.cos}}}, r"^boundary\.all\.surface"),
        ({"title": object()}, "^title: cannot be"),
    ],
)
def test_errors_name_the_key(tables, words):
    with pytest.raises(InputError, match=words):
        Solver(water(**tables))


def test_a_file_keeps_its_lines_in_errors():
    Path("p.toml").write_text("title = 'a'\n\ngrid = 3\n")
    with pytest.raises(InputError, match=r"p\.toml:3: grid"):
        Problem.load("p.toml")


def test_notices_are_warnings():
    with pytest.warns(sharpwave.SharpwaveWarning, match=r"^define\.spare: no formula uses") as seen:
        Solver(water(define={"spare": noise()}))
    assert len(seen) == 1


def wave(x, y):
    return 2 + np.sin(3 * x + y)


WAVE = "(2 + sin(3 * x + y))"
TWINS = {
    "state": (sound, "initial", {"p": wave}, {"p": WAVE}),
    "centres": (sound, "initial", *({"p": p, "sampling": "center"} for p in (wave, WAVE))),
    "scalar code": (sound, "initial", {"p": lambda x, y: 2 + math.sin(3 * x + y)}, {"p": WAVE}),
    "by name": (sound, "initial", {"p": lambda y, t, k=2: k * y + t}, {"p": "2 * y"}),
    "in order": (
        sound,
        "initial",
        {"p": lambda a, b: a - b, "u": np.add},
        {"p": "x-y", "u": "x+y"},
    ),
    "density": (sound, "material", {"rho": wave, "c": 2}, {"rho": WAVE, "c": 2}),
    "medium": (sound, "material", {"rho": wave, "c": wave}, {"rho": WAVE, "c": WAVE}),
    "gas": (gas, "initial", *({"rho": f, "u": f, "v": 1, "p": 3} for f in (wave, WAVE))),
    "water": (water, "initial", {"h": wave, "u": wave}, {"h": WAVE, "u": WAVE}),
    "bed": (water, "material", {"b": wave}, {"b": WAVE}),
}


@pytest.mark.parametrize("name", TWINS)
def test_a_function_gives_the_cells_of_its_formula(name):
    make, table, *twins = TWINS[name]
    by_function, by_formula = (Solver(make(**{table: entries})) for entries in twins)
    for field in by_formula:
        assert_allclose(by_function[field], by_formula[field], 1e-12, 1e-13, err_msg=field)


GRIDS = [LINE, PLANE, {"lower": [0, 0, 0], "upper": [2, 1, 1], "cells": [9, 6, 5]}]
# Of r, the squared distance from a point. Each is positive.
SHAPES = {
    "smooth": (lambda r: 2 + np.cos(r), "2 + cos({r})"),
    "jump": (lambda r: np.where(r < 0.11, 7 + r, 1), "{r} < 0.11 ? 7 + {r} : 1"),
    "kink": (lambda r: 1 + np.abs(r - 0.11), "1 + abs({r} - 0.11)"),
}
# Of a field f, as a function or a formula, and of g, which is always the formula.
TABLES = {
    "acoustics": lambda f, g: {"material": {"rho": f, "c": f}, "initial": {"p": f, "u": "rho * c"}},
    "acoustics beside a formula": lambda f, g: {
        "material": {"rho": g, "c": f},
        "initial": {"p": g},
    },
    "elasticity": lambda f, g: {"material": {"rho": 2, "K": f}, "initial": {"strain": f}},
    "euler": lambda f, g: {"initial": {"rho": f, "u": f, "p": f}},
    "euler beside a formula": lambda f, g: {"initial": {"rho": g, "u": f, "p": 3}},
    "shallow_water": lambda f, g: {"material": {"b": "3 * x"}, "initial": {"surface": f, "u": f}},
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    "case, axes", [(c, n) for c in TABLES for n in (1, 2, 3) if (c, n) != ("shallow_water", 3)]
)
def test_functions_are_averaged_and_mixed_as_formulas_are(case, axes, shape):
    of_r, text = SHAPES[shape]
    center = {"x": 0.52, "y": 0.47, "z": 0.4}
    formula = text.format(r=f"({' + '.join(f'({a} - {center[a]})^2' for a in 'xyz'[:axes])})")

    def function(*point):
        return of_r(sum((at - c) ** 2 for at, c in zip(point, center.values(), strict=False)))

    ours, theirs = (
        Solver(problem(case.split()[0], grid=GRIDS[axes - 1], **TABLES[case](f, formula)))
        for f in (function, formula)
    )
    for name in (*ours.problem.variables, *ours.problem.materials):
        assert_allclose(ours[name], theirs[name], rtol=1e-14, atol=0, err_msg=name)


@pytest.mark.parametrize(
    "rho", [noise(), {"data": noise(1, (30, 72)), "lower": [0, 0], "upper": [2, 1]}, "1 + x * t"]
)
def test_a_function_mixes_with_data_and_leaves_a_moving_material_moving(rho):
    ours, theirs = (Solver(sound(material={"rho": rho, "c": c})) for c in (wave, WAVE))
    assert_allclose([ours["rho"], ours["c"]], [theirs["rho"], theirs["c"]], rtol=1e-14)
    for solver in (ours, theirs):
        solver.advance_to(0.01)
    assert_array_equal(ours["rho"], theirs["rho"])


def test_a_function_is_sampled_again_when_what_it_mixes_with_changes():
    tables = {"define": {"a": 1, "speed": 1}, "material": {"b": "a * x"}}
    made, twin = (water(initial={"surface": f, "u": "speed"}, **tables) for f in (wave, WAVE))
    for overrides in ({"define.a": 2}, {"define.speed": 3}, {"material.b": noise()}):
        ours, theirs = Solver(made.changed(overrides)), Solver(twin.changed(overrides))
        assert_allclose([ours["h"], ours["hu"]], [theirs["h"], theirs["hu"]], rtol=1e-14)


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
def test_what_a_function_raises_reaches_the_caller(kind):
    centers = sound().centers[0]

    def only_at_centres(x):
        if not np.isin(x, centers).all():
            raise kind("mine")
        return 1 + x

    with pytest.raises(kind, match="mine"):
        sound(material={"rho": only_at_centres, "c": 1})
    assert_allclose(Solver(sound(initial={"p": lambda x: x}))["p"], centers)


def test_a_function_gets_batches_on_the_callers_thread():
    calls = []

    def noted(x, y):
        calls.append((threading.get_ident(), x.size))
        return x * y

    sound(grid={**PLANE, "cells": [200, 100]}, initial={"p": noted})
    threads, sizes = zip(*calls, strict=True)
    assert set(threads) == {threading.get_ident()} and sum(sizes) > 1000 * len(calls)


@pytest.mark.parametrize("c", [lambda x: np.where(x < 0.505, 1.0, 20.0), "x < 0.505 ? 1 : 20"])
def test_a_mixed_cell_is_soft(c):
    material = {"rho": lambda x: np.where(x < 0.505, 1.0, 1000.0), "c": c}
    solver = Solver(sound(grid=LINE, material=material, initial={"p": 0}))
    assert_array_equal(solver["c"][[0, 24, 26, 49]], [1, 1, 20, 20])
    assert solver["c"][25] == pytest.approx(math.sqrt(4 / 750), rel=0.05)  # a quarter is gas


def test_jumps_in_a_medium_are_located():
    def by(layers, **grid):
        material = {"rho": layers, "c": layers}
        return Solver(sound(material=material, initial={"p": layers}, **grid))

    for function, formula, grid in [
        (lambda x: np.where(x < 1 / 3, 1, 50), "x < 1 / 3 ? 1 : 50", {"grid": LINE}),
        (lambda y: np.where(y < 0.301, 1, 50), "y < 0.301 ? 1 : 50", {}),
    ]:
        ours, theirs = by(function, **grid), by(formula, **grid)
        assert_allclose(
            [ours[n] for n in ("rho", "c", "p")], [theirs[n] for n in ("rho", "c", "p")]
        )
    disc = by(lambda x, y: 1 + ((x - 1) ** 2 + (y - 0.5) ** 2 < 0.1))
    assert_array_equal(disc["rho"], by("1 + ((x - 1)^2 + (y - 0.5)^2 < 0.1)")["rho"])


def test_a_function_may_use_arrays_on_the_grid():
    rough = noise()
    solver = Solver(sound(initial={"p": lambda x: rough * (x < 1.01), "u": lambda x: x > x.mean()}))
    assert_array_equal(solver["p"][:, :12], rough[:, :12])
    assert_array_equal(solver["u"], solver.problem.centers[0] > 1)
    by_rows = Solver(sound(initial={"p": lambda x, y: np.outer(y[:, 0], x[0])}))
    assert_allclose(by_rows["p"], np.multiply(*solver.problem.centers))


def test_data_arrays_are_placed_by_their_coordinates():
    x, y = np.linspace(-1, 3, 9), np.linspace(2, -1, 7)
    plane = xarray.DataArray(x[:, None] + 10 * y, coords={"x": x, "y": y})
    profile = xarray.DataArray(3 * y, coords={"y": y})
    scaled = {"data": [[0, 1], [0, 1]], "lower": [-1, -1], "upper": [3, 3], "scale": 4}
    made = sound(initial={"p": plane, "u": profile, "v": scaled})
    solver, (x, y) = Solver(made), made.centers
    assert_allclose([solver[name] for name in "puv"], [x + 10 * y, 3 * y, 2 * x], atol=1e-13)
    with pytest.raises(InputError, match=r"^initial\.p: the array does not cover the grid"):
        Solver(made.changed({"initial.p": plane[:4]}))


def test_a_series_drives_a_boundary():
    def frames(level):
        side = {"type": "level", "surface": level}
        return sharpwave.run(water(boundary={"all": "wall", "x_lower": side}))

    series = xarray.DataArray([1, 2], coords={"time": np.array([0, 2], dtype="m8[s]")})
    assert_allclose(frames(series)["h"], frames("1 + t / 2")["h"], rtol=1e-12)


def test_a_saved_problem_reruns_to_the_bit_wherever_it_is_moved():
    bed = xarray.DataArray(noise(2, (4, 5)) / 9, coords={"y": [-1, 0, 1, 2], "x": range(-1, 4)})
    made = water(
        title='a "title"\n[grid] \\ é',
        material={"b": bed},
        initial={"surface": noise(), "u": wave},
        event=[{"time": 0.03, "state": {"hv": noise(3)}}],
    )
    made.save("here/my case.toml")
    shutil.move("here", "there")
    command("run", "there/my case.toml", "--out", "rerun")
    ours, theirs = sharpwave.run(made), sharpwave.open("rerun")
    assert_same(ours, theirs)
    assert theirs.attrs["title"] == 'a "title"\n[grid] \\ é'
    assert_same(ours, sharpwave.run(Problem.load("there/my case.toml")))


def test_save_replaces_only_its_own_unedited_file():
    path = water().save("p.toml")
    sound().save(path)
    path.write_text(path.read_text() + "# mine\n")
    with pytest.raises(InputError, match="overwrite=True"):
        water().save(path)
    assert path.read_text().endswith("# mine\n")
    assert Problem.load(water().save(path, overwrite=True)).variables == ("h", "hu", "hv")


def test_overrides_and_pickles():
    made = Problem.load(ROOT / "problems" / "sod.toml", ["time.end=0.5"])
    changed = made.changed({"grid.cells": np.array([30]), "initial.rho": np.ones(30)})
    copy = pickle.loads(pickle.dumps(changed.changed("output.frames=1")))
    assert (copy.shape, copy.times) == ((30,), (0, 0.5)) and made.shape != (30,)
    assert_array_equal(Solver(copy)["rho"], 1)


def test_a_recompiled_fortran_library_is_not_mistaken_for_the_old_one():
    if not shutil.which("gfortran"):
        pytest.skip("needs gfortran")

    def compiled(flag):
        source = ROOT / "tests" / "clawpack" / "advection.f90"
        subprocess.run(["gfortran", flag, "-shared", "-fPIC", "-o", "rp.so", source], check=True)
        equation = {"library": "rp.so", "variables": ["q"], "waves": 1, "wave_type": "q"}
        tables = {"grid": LINE, "boundary": {"all": "periodic"}, "initial": {"q": 1}}
        return problem("clawpack", equation={**equation, "cparam": [1, 0, 0]}, **tables)

    if is_gpu():
        with pytest.raises(InputError, match="run on CPUs only"):
            compiled("-O0")
        return
    compiled("-O0")
    with pytest.raises(InputError, match=r"equation\.library: has changed"):
        compiled("-O2")
