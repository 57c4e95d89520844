import csv
import pickle
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray
from cases import LINE, ROOT, assert_same, command, gas, noise, problem, shipped, sound, water
from numpy.testing import assert_allclose, assert_array_equal

import sharpwave
from sharpwave import InputError


def solid(**equation):
    state = {"strain": "x / 9", "momentum_x": "y / 9", "momentum_y": "x / 9"}
    return problem("elasticity", equation=equation, material={"rho": "1+x", "K": 2}, initial=state)


def with_header():
    header = (ROOT / "examples" / "traffic" / "traffic.hpp").read_text()
    member = """static constexpr std::array derived_fields{"room"};
        SHARPWAVE_INLINE
        Vec<double, 1> derived(const Side<double>& c) const { return {1 - c.q[0]}; }
    };"""
    Path("t.hpp").write_text(header.replace("\n};", member))
    equation = {"header": "t.hpp", "type": "road::Traffic"}
    tables = {"grid": LINE, "material": {"limit": 1}, "boundary": {"all": "periodic"}}
    return problem("custom", equation=equation, initial={"q": "x"}, **tables)


CASES = {
    "surface": lambda: water(material={"b": "x"}, initial={"surface": 1, "u": 0.1, "v": "y"}),
    "energy": lambda: sound(
        gauge=[{"name": "WG-1.a", "position": [1, 0.5]}, {"position": [0.2, 0.3]}],
        average={"fields": ["p"], "from": 0.07},
        extremes={"fields": ["u"]},
    ),
    "p": lambda: gas(equation={"gamma": 5 / 3}),
    "stress": lambda: solid(law="exponential"),
    "velocity_x": lambda: solid(law="quadratic", beta=0.3),
    "velocity": lambda: shipped("softening_medium", "grid.cells=[20]", "output={frames=2}"),
    "room": with_header,
}


@pytest.mark.parametrize("derived", CASES)
def test_memory_and_folder_hold_the_same(derived):
    made = CASES[derived]()
    in_memory, in_folder = sharpwave.run(made), sharpwave.run(made, "o")
    assert derived in in_memory and tuple(in_memory["time"].values) == made.times
    xarray.testing.assert_equal(in_memory, in_folder)
    for key in ("equation", "variables", "materials", "steps", "status"):
        assert in_memory.attrs[key] == in_folder.attrs[key]


def test_a_dataset_holds_what_the_files_do():
    frames = sharpwave.run(CASES["energy"](), "o")
    with h5py.File("o/frame_0002.h5") as file:
        for name, path in {"x": "x", "y": "y", "p": "state/p", "p_rms": "rms/p"}.items():
            assert_array_equal(frames.isel(time=2)[name], file[path])
    assert frames["p"].dims == ("time", "y", "x") and frames["rho"].dims == ("y", "x")
    assert frames["p_rms"][:2].isnull().all()
    rows = list(csv.DictReader(Path("o/gauges.csv").read_text().splitlines()))
    gauge = frames["u_gauge"].sel(gauge="WG-1.a")
    assert_array_equal(gauge, [float(row["WG-1.a.u"]) for row in rows])
    assert (gauge["gauge_x"], gauge["gauge_y"], gauge["gauge_time"][-1]) == (1, 0.5, 0.1)


def test_a_folder_is_read_only_where_it_is_used():
    whole, lazy = sharpwave.run(gas()), sharpwave.run(gas(), "o")
    assert_same(pickle.loads(pickle.dumps(lazy)), whole)
    for key in [(-1, 3, 4), (slice(None, None, -2), [4, 1], slice(2, 9, 3)), (slice(0, 0),)]:
        assert_allclose(lazy["p"][key], whole["p"][key], rtol=1e-14)
    Path("o/frame_0001.h5").unlink()
    assert_array_equal(lazy["rho"][2], whole["rho"][2])
    with pytest.raises(sharpwave.ResourceError, match="frame_0001"):
        lazy["rho"][1].load()


def test_an_overwritten_folder_is_not_taken_for_the_earlier_run():
    earlier = sharpwave.run(water(initial={"h": noise(1)}), "o")
    with pytest.raises(InputError, match="overwrite=True"):
        sharpwave.run(water(initial={"h": noise(2)}), "o")
    Path("o/data/mine.npy").write_text("mine")
    later = sharpwave.run(water(initial={"h": noise(3)}), "o", overwrite=True)
    with pytest.raises(sharpwave.ResourceError, match="replaced"):
        earlier["h"].load()
    assert len(list(Path("o/data").iterdir())) == 2
    command("run", "o/problem.toml", "--out", "again")
    assert_same(later, sharpwave.open("again"))


def test_a_refused_run_writes_nothing():
    with pytest.raises(InputError):
        sharpwave.run(water(initial={"h": -noise()}), "deep/o")
    assert not Path("deep").exists()


def test_a_callback_may_change_the_material_of_a_run():
    def soften(solver):
        if solver.time == 0.05:
            solver["c"] = 0.5

    frames = sharpwave.run(sound(), callback=soften)
    assert frames["rho"].dims == ("y", "x")
    assert frames["c"][0].min() > 1
    anew = sharpwave.Solver(sound(material={"rho": "1 + x", "c": 0.5}))
    assert (frames["c"][1:] == anew["c"]).all()
    with pytest.raises(InputError, match="takes no new material"):
        sharpwave.run(sound(), "o", callback=soften)


def test_a_folder_tells_that_a_callback_has_changed_the_state():
    frames = sharpwave.run(sound(), "o", callback=lambda solver: solver.update(u=0))
    assert (frames["u"] == 0).all() and frames.attrs["changes"].count("changed the state") == 1


@pytest.mark.parametrize("name", ["format_v1", "format_v1_checksums", "format_v1_sound"])
def test_released_folders_open(name):
    folder = ROOT / "tests" / name
    frames = sharpwave.open(folder).load()
    totals = next(csv.DictReader((folder / "totals.csv").read_text().splitlines()))
    first = frames.attrs["variables"].split()[0]
    size = np.prod([frames[a].upper - frames[a].lower for a in "xy" if a in frames.dims])
    mean = (frames[first][0] * frames.get("capacity", 1)).mean().item()
    assert mean * size == pytest.approx(float(totals[first]))
    assert "surface" in frames or "energy" in frames


def test_converge_gives_the_commands_table():
    file = ROOT / "problems" / "acoustics_interface.toml"
    options = ["--cells", "100,200", "--schemes", "wave,mc", "--csv"]
    rows = list(csv.DictReader(command("converge", str(file), *options).splitlines()))
    table = sharpwave.converge(sharpwave.Problem.load(file), [100, 200], schemes=["wave", "mc"])
    for column, kind in {"scheme": str, "cells": int, "L1": float, "max": float}.items():
        assert list(table[column]) == [kind(row[column]) for row in rows]


def test_converge_samples_functions_on_each_grid():
    def wave(x, t):
        return np.sin(2 * np.pi * (x - t))

    tables = {"grid": LINE, "material": {"u": 1}, "boundary": {"all": "periodic"}}
    made = problem("advection", initial={"q": wave}, exact={"q": wave}, **tables)
    table = sharpwave.converge(made, cells=np.array([40, 80, 160]), shrink_step=True)
    assert np.isnan(table["L1_order"][0]) and table["L1_order"][2] == pytest.approx(5, abs=0.2)
    with pytest.raises(InputError, match=r"^initial\.q: has the shape \(50,\)"):
        sharpwave.converge(made.changed({"initial.q": np.ones(50)}), cells=[50, 100])
