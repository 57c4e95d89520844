import matplotlib
import numpy as np
import pytest
from cases import LINE, gas, sound, water
from matplotlib import pyplot
from matplotlib.colors import to_rgb
from numpy.testing import assert_allclose

import sharpwave
from sharpwave import InputError, plot

SAND = to_rgb("#c9b48a")


def colour_at(figure, x, y):
    """As it is rendered."""
    figure.canvas.draw()
    column, row = figure.axes[0].transData.transform((x, y))
    return np.asarray(figure.canvas.buffer_rgba())[-int(row), int(column), :3] / 255


def beach(**tables):
    """Water at level 3 meets land at x = 1.5, and a hump and a hollow lie on it."""
    surface = "3 + 0.02 * (x < 0.25) - 0.01 * (x > 0.25 && x < 0.5)"
    return water(material={"b": "2 * x"}, initial={"surface": surface}, **tables)


@pytest.mark.parametrize("out", [None, "o"])
@pytest.mark.parametrize("kind", ["map", "contour", "schlieren"])
def test_land_is_land(kind, out):
    frames = sharpwave.run(beach(extremes={"fields": ["surface"]}), out)
    for field in ("surface", "u", "h", "surface_max"):
        figure = plot(out or frames, field, kind=kind)
        assert_allclose(colour_at(figure, 1.9, 0.5), SAND, atol=0.01)
        assert not np.allclose(colour_at(figure, 1.2, 0.5), SAND, atol=0.05)


def test_still_water_is_white_whatever_the_range():
    frames = sharpwave.run(beach())
    assert plot(frames, "surface", frame=0).axes[0].images[0].get_clim() == pytest.approx(
        (2.98, 3.02)
    )
    for limits in (None, (2.99, 3.05)):
        assert colour_at(plot(frames, "surface", frame=0, range=limits), 1, 0.5).min() > 0.94


def test_only_a_meaningful_level_makes_colours_diverge():
    def palette(made, field):
        return plot(sharpwave.Solver(made), field).axes[0].images[0].get_cmap().name

    assert palette(sound(), "p") == "diverging"
    assert palette(sound(initial={"p": "5 + x"}), "p") == "viridis"
    tilted = water(material={"b": "3 * x - 4"}, initial={"surface": "x - 1"})
    assert palette(tilted, "surface") == palette(tilted, "b") == "viridis"


def test_a_line_of_the_surface_ends_at_the_shore():
    frames = sharpwave.run(
        beach(
            gauge=[{"position": [1.9, 0.5]}, {"position": [1, 0.5]}],
            output={"frames": 1, "fields": ["surface"]},
        )
    )
    axes = plot(frames, "surface", at={"y": 0.5}, frame=0).axes[0]
    x, surface = axes.lines[0].get_data()
    assert np.array_equal(np.isnan(surface), x > 1.5) and axes.get_ylim()[1] < 3.1
    dry, wet = (line.get_ydata() for line in plot(frames, "surface", kind="gauges").axes[0].lines)
    assert np.isnan(dry).all() and np.isfinite(wet).all()


def test_what_is_not_a_whole_run_gets_no_false_land():
    frames = sharpwave.run(beach())
    change = frames - frames.isel(time=0)
    assert len(plot(change, "surface").axes[0].images) == 1
    with pytest.warns(sharpwave.SharpwaveWarning, match="dry land is drawn as water"):
        plot(frames["surface"])


def swell(**tables):
    initial = {"surface": "3 + 0.02 * cos(pi * x)"}
    return water(material={"b": "x"}, initial=initial, **tables)


@pytest.mark.parametrize("make, name", [(swell, "surface"), (swell, "u"), (gas, "p")])
def test_gauges_give_derived_fields_that_were_not_saved(make, name):
    made = make(gauge=[{"position": [0.71, 0.5]}])
    saved = sharpwave.run(made.changed({"output.fields": [name]}))[f"{name}_gauge"][0]
    (line,) = plot(sharpwave.run(made), name, kind="gauges").axes[0].lines
    assert_allclose(line.get_ydata(), saved, atol=0.01 * np.ptp(saved.values))  # of second order


def test_maps_of_several_runs_share_their_scale():
    solvers = [sharpwave.Solver(sound(initial={"p": p})) for p in ("x", "5 + x")]
    first, second = (axes.images[0].get_clim() for axes in plot(solvers).axes)
    assert first == second and first[0] < 1 and first[1] > 6


def test_figures_hold_the_values_where_they_belong():
    frames = sharpwave.run(sound(initial={"p": "x + 10 * y"}))
    x, p = plot(frames, "p", frame=0, at={"y": 0.3}).axes[0].lines[0].get_data()
    assert_allclose(p, x + 3)
    turned = frames.isel(time=0, x=slice(12, None), y=slice(None, None, -1)).transpose("x", "y")
    image = plot(turned, "p").axes[0].images[0]
    assert_allclose(image.get_extent(), (1, 2, 0, 1), atol=1e-14)
    assert image.get_array()[0, -1] == pytest.approx(2 - 1 / 24 + 0.5)
    steepness = plot(frames, kind="schlieren", frame=0).axes[0].images[0].get_array()
    assert_allclose(steepness, np.hypot(1, 10))
    radius, p = plot(frames, kind="radial", center=(-1, 0), frame=0).axes[0].lines[0].get_data()
    assert radius[p.argmin()] == pytest.approx(np.hypot(1 + 1 / 24, 0.05))


def test_schlieren_is_dark_at_a_jump():
    figure = plot(sharpwave.Solver(gas(initial={"rho": "1 + (x > 1)", "p": 1})), kind="schlieren")
    assert colour_at(figure, 0.97, 0.5).max() < 0.05 and colour_at(figure, 0.5, 0.5).min() > 0.95


def test_each_run_carries_its_own_time():
    runs = {
        f"${end}": sharpwave.run(water(grid=LINE, initial={"h": 1}, time={"end": end}))
        for end in (0.1, 0.2)
    }
    figure = plot(runs)
    figure.canvas.draw()
    labels = [text.get_text() for text in figure.axes[0].get_legend().texts]
    assert labels == [r"\$0.1, t = 0.1", r"\$0.2, t = 0.2"] and figure.axes[0].get_title() == "h"
    assert plot(runs, frame=0).axes[0].get_title() == "h at t = 0"


def test_a_study_in_the_users_axes():
    settings = dict(matplotlib.rcParams)
    table = sharpwave.converge(sound(), [12, 24, 48])
    figure, axes = pyplot.subplots()
    assert plot(table, "u", norm="L2", ax=axes) is figure
    assert_allclose(axes.lines[0].get_ydata(), table[table["variable"] == "u"]["L2"])
    assert settings == dict(matplotlib.rcParams)


@pytest.mark.parametrize(
    "options, words",
    [
        ({"field": "q"}, "has no field 'q'; it has p, u, v, energy"),
        ({"kind": "pie"}, "kind is one of"),
        ({"range": (1, -1)}, "a lower value and then a higher"),
        ({"frame": 3}, "no frame 3"),
        ({"kind": "gauges"}, "no gauges"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        plot(sharpwave.run(sound()), **options)
