"""The command draws every kind of figure with h5py and matplotlib alone."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

try:
    import h5py  # noqa: F401
    import matplotlib  # noqa: F401
    import numpy as np
    from PIL import Image
except ImportError:
    print("skipped: h5py or matplotlib is not installed")
    sys.exit(77)

PROBLEM = r"""
title = '$\undefined{ <b> 50% $'
equation = { name = "acoustics" }
grid = { lower = [0, 0], upper = [2, 1], cells = [20, 8] }
material = { rho = "x < 1 ? 1 : 200", c = 1 }
initial = { p = "x + 10 * y" }
boundary = { all = "wall" }
time = { end = 0.5 }
output = { frames = 3 }
average = { fields = ["p"] }
extremes = { fields = ["p"], arrival = { p = 5 } }
gauge = [{ position = [0.5, 0.5] }]
"""


def sharpwave(*arguments, code=0):
    done = subprocess.run([sys.argv[1], *arguments], capture_output=True, text=True)
    assert done.returncode == code, done.stderr
    return done.stdout.split() if code == 0 else done.stderr


def check_users_files():
    Path("own.png").write_text("mine")
    assert "did not write" in sharpwave("plot", "o", "--out", "own.png", code=2)
    assert Path("own.png").read_text() == "mine"
    for _ in range(2):
        sharpwave("plot", "o", "--out", "ours.jpg")
    Image.open("ours.jpg").load()


def check_figures():
    for options in (
        ["o", "--field", "p_rms", "--mask", "rho>100"],
        ["o", "--field", "p_max"],
        ["o", "--field", "p_arrival"],
        ["o", "o", "--kind", "contour"],
        ["o", "--kind", "slice", "--at", "x=0.3", "--frame", "1"],
        ["o", "--kind", "radial"],
        ["o", "--kind", "radial", "--center", "-1,-.5", "--range", "-1e-3", "1e1"],
        ["o", "--kind", "schlieren", "--field", "energy"],
        ["o", "o", "--kind", "gauges"],
        ["s", "--norm", "max"],
    ):
        sharpwave("plot", *options, "--out", "figure.png")
        assert np.asarray(Image.open("figure.png").convert("L")).std() > 10, options
    assert sharpwave("plot", "o") == [f"o/plots/{name}_map.png" for name in "puv"]
    for frame, number in (("1", "0001"), ("-1", "0003")):
        names = sharpwave("plot", "o", "--field", "p", "--frame", frame)
        assert names == [f"o/plots/p_map_{number}.png"]
    (movie,) = sharpwave("plot", "o", "--kind", "animation", "--field", "p")
    assert Image.open(movie).n_frames == 4


def check_benchmarks():
    for name, threads in (("one.json", "1"), ("two.json", "2,1")):
        threads = ["--threads", threads] if "openmp" in sharpwave("info") else []
        Path(name).write_text(" ".join(sharpwave("bench", "p.toml", "--json", *threads)))
        assert sharpwave("plot", name) == [name.replace("json", "png")]
    sharpwave("plot", "one.json", "two.json", "--out", "both")
    for name in ("one.png", "two.png", "both.png"):
        assert np.asarray(Image.open(name).convert("L")).std() > 10, name
    assert "is not what" in sharpwave("plot", "o/run.json", code=2)


def check_refusals():
    assert "has no field 'q'; it has" in sharpwave("plot", "o", "--field", "q", code=2)
    assert "no frame 9" in sharpwave("plot", "o", "--frame", "9", code=2)
    assert "outside" in sharpwave("plot", "o", "--at", "y=5", code=2)
    assert "no frames" in sharpwave("plot", "nowhere", code=2)


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    Path("p.toml").write_text(PROBLEM)
    sharpwave("run", "p.toml", "--out", "o")
    sharpwave("converge", "p.toml", "--cells", "10,20,40", "--schemes", "wave,mc", "--out", "s")
    check_figures()
    check_users_files()
    check_benchmarks()
    check_refusals()
