import copy
import gc

import numpy as np
import pytest
import xarray
from cases import LINE, assert_same, gas, noise, problem, sound, water
from numpy.testing import assert_allclose, assert_array_equal

import sharpwave
from sharpwave import InputError, Solver

RECORDS = {
    "gauge": [{"name": "a", "position": [0.7, 0.4]}],
    "average": {"fields": ["p"]},
    "extremes": {"fields": ["p"], "arrival": {"p": 0.5}},
    "event": [{"time": 0.02, "state": {"u": "u + 0.1"}}, {"time": 0.08, "state": {"v": "-v"}}],
}


def test_setting_the_state_is_an_event():
    solver = Solver(water())
    solver.advance_to(0.05)
    solver["hu"] = -solver["hu"]
    solver.advance_to(0.1)
    by_event = sharpwave.run(water(event=[{"time": 0.05, "state": {"hu": "-hu"}}]))
    assert_same(solver.dataset(), by_event.isel(time=-1))


def test_a_new_solver_takes_over_all_records():
    kept, renewed = Solver(sound(**RECORDS)), Solver(sound(**RECORDS))
    for solver in (kept, renewed):
        solver.advance_to(0.05)
    kept["p"], renewed["rho"] = kept["p"], "1 + x"
    for solver in (kept, renewed):
        solver.advance_to(0.1)
    assert renewed.steps == kept.steps
    assert_same(kept.dataset(), renewed.dataset(), list(kept.dataset()))


@pytest.mark.parametrize("speed", [2, "2", np.full(200, 2), lambda x: 2])
def test_a_sudden_change_of_material_splits_a_wave(speed):
    tables = {"grid": {**LINE, "cells": [200]}, "boundary": {"all": "periodic"}}
    wave = dict.fromkeys("pu", "sin(2 * pi * x)")
    solver = Solver(sound(material={"rho": 1, "c": 1}, initial=wave, **tables))
    solver.advance_to(0.1)
    solver["c"] = speed
    solver.advance_to(0.4)  # past the problem's end
    (x,) = solver.problem.centers
    right, left = (np.sin(2 * np.pi * (x - 0.1 + shift)) for shift in (-0.6, 0.6))
    assert_allclose(solver["p"], (1.5 * right - 0.5 * left) * np.sinc(1 / 200), atol=1e-6)


def test_a_mixed_cell_is_mixed_only_once():
    def layered(rho):
        return Solver(sound(grid=LINE, material={"rho": rho, "c": 1}, initial={"p": 0}))

    jump = "x < 0.51 ? 1 : 4"
    solver, c = layered(1), layered(jump)["c"]
    for _ in range(2):
        solver["rho"] = jump
        assert_array_equal(solver["c"], c)
    solver["rho"] = 2 * solver["rho"]
    assert_array_equal(solver["c"], c)
    solver["rho"] = 1
    assert c.min() < 0.9 and (solver["c"] == 1).all()


@pytest.mark.parametrize(
    "make, state", [(water, {"surface": 2}), (water, {"v": 1}), (gas, {"p": 3}), (gas, {"u": -1})]
)
def test_a_state_may_have_the_names_of_an_event(make, state):
    solver = Solver(make())
    solver.advance_to(0.05)
    solver.update(state)
    by_event = sharpwave.run(make(event=[{"time": 0.05, "state": state}])).isel(time=1)
    for name in solver.problem.variables:
        assert_allclose(solver[name], by_event[name], rtol=1e-14)


def test_a_surface_lies_over_the_bed_that_is_set_with_it():
    solver = Solver(water(initial={"h": 1, "u": 0.5}))
    solver.update(b=noise(), surface=3)
    assert_allclose([solver["h"], solver["hu"]], [3 - noise(), 0.5 * (3 - noise())], rtol=1e-14)
    with pytest.raises(KeyError, match="'energy' cannot be set; those that can are p, u, v, rho"):
        Solver(sound())["energy"] = 1


def test_dry_land_takes_no_momentum():
    solver = Solver(water(material={"b": "x"}, initial={"surface": 1}))
    solver["hu"] = 0.01
    assert_array_equal(solver["hu"] > 0, solver["h"] > 0)
    solver.advance_to(0.1)


def test_a_raised_bed_lifts_the_water_and_keeps_it():
    solver = Solver(water(initial={"h": 1}))
    solver["b"] = lambda x: 0.1 * x
    assert_allclose(solver["surface"], 1 + 0.1 * solver.problem.centers[0])
    solver.advance_to(0.1)
    assert solver["hu"].mean() < -0.01 and solver["h"].mean() == pytest.approx(1, abs=1e-14)


def test_single_precision_takes_a_state_of_another_size():
    results = []
    for precision in ("single", "double"):
        solver = Solver(sound(scheme={"precision": precision}))
        solver["p"] = 1e-30 * noise()
        solver.advance_to(0.1)
        results.append(solver["p"])
    assert_allclose(*results, rtol=1e-4)


@pytest.mark.parametrize(
    "fields",
    [
        {"hu": 1, "h": -1},
        {"hu": 1, "h": noise().T},
        {"hu": np.nan},
        {"hu": 1, "b": np.full((10, 24), np.inf)},
        {"b": 1, "h": -1},
        {"hu": 1, "depth": 2},
        {"hu": 1, "u": 2},
        {"hu": xarray.DataArray([1, 2], coords={"x": [0, 0.1]})},
    ],
)
def test_a_refused_change_changes_nothing(fields):
    solver, untouched = Solver(water()), Solver(water())
    with pytest.raises(InputError):
        solver.update(fields)
    for each in (solver, untouched):
        each.advance_to(0.1)
    assert_same(solver.dataset(), untouched.dataset(), ["h", "hu", "hv", "b"])


def test_arrays_are_copies_that_outlive_the_solver():
    solver = Solver(water(initial={"h": noise()}))
    solver["h"][:] = 0
    h = solver["h"]
    solver.advance_to(0.1)
    del solver
    gc.collect()
    Solver(water())
    assert_array_equal(h, noise())


def test_the_callback_sees_every_step_and_may_stop_them():
    solver, times = Solver(water(time={"end": 1})), []

    def note(solver):
        times.append(solver.time)
        if len(times) == 3:
            raise StopIteration

    with pytest.raises(StopIteration):
        solver.advance_to(1, note)
    assert solver.steps == 3
    solver.advance_to(1, note)
    assert len(times) == solver.steps and times[-1] == 1 and np.all(np.diff(times) > 0)
    unbroken = Solver(solver.problem)
    while unbroken.time < 1:
        assert unbroken.step() > 0
    assert_array_equal(solver["h"], unbroken["h"])


def test_a_refusal_names_what_was_given():
    with pytest.raises(InputError, match="initial.p"):
        Solver(gas(initial={"rho": 1, "p": lambda x: -1 - x * x}))


def test_misuse_is_refused():
    solver = Solver(water())
    with pytest.raises(InputError, match="already"):
        solver.advance_to(0.1, lambda solver: solver.step())
    for time in (0, np.nan, np.inf):
        with pytest.raises(InputError, match="cannot advance"):
            solver.advance_to(time)
    with pytest.raises(KeyError, match="there are h, hu, hv, surface"):
        solver["p"]
    with pytest.raises(TypeError, match="cannot be copied"):
        copy.copy(solver)
    with pytest.raises(TypeError, match="Problem.load"):
        Solver("p.toml")


def test_a_failure_leaves_the_last_good_state():
    solver = Solver(water(time={"end": 1, "max_steps": 2}))
    with pytest.raises(sharpwave.NumericalError, match="max_steps"):
        solver.advance_to(1)
    assert solver.steps == 2 and solver["h"].mean() == pytest.approx(1)


def test_solvers_do_not_disturb_each_other():
    problems = [water(), sound(), water(equation={"gravity": 1})]
    problems.append(problem("burgers", grid=LINE, boundary={"all": "periodic"}, initial={"q": "x"}))
    solvers = [Solver(each) for each in problems]
    for time in (0.05, 0.1):
        for solver in solvers:
            solver.advance_to(time)
    for solver in solvers:
        assert_same(solver.dataset(), sharpwave.run(solver.problem).isel(time=-1))
