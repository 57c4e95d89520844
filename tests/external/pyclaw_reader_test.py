"""Reads exported frames with PyClaw's own reader, on grids that are not square."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

PYCLAW = Path(__file__).resolve().parents[2] / ".deps" / "pyclaw-reader"
if Path(sys.prefix).resolve() != PYCLAW.resolve():
    if not (PYCLAW / "packages").exists():
        print("skipped: PyClaw is not installed; .ci/run installs it")
        sys.exit(77)
    os.execv(PYCLAW / "bin" / "python", [PYCLAW / "bin" / "python", *sys.argv])

PROBLEM = """
equation = {{ name = "acoustics" }}
grid = {{ lower = {lower}, upper = {upper}, cells = {cells} }}
material = {{ sampling = "center", rho = "30 + {plane}", c = 0.5 }}
initial = {{ p = "{plane}", u = 1e-120 }}
boundary = {{ all = "wall" }}
time = {{ end = 0.5 }}
output = {{ frames = 2 }}
"""


def sharpwave(*arguments):
    return subprocess.run([sys.argv[1], *arguments], capture_output=True).returncode


def check(dimension):
    import h5py
    import numpy as np

    from clawpack import pyclaw

    lower, upper, cells = [1, -2, 0][:dimension], [3, 5, 1][:dimension], [7, 5, 3][:dimension]
    plane = " + ".join(["x", "10 * y", "100 * z"][:dimension])
    Path("p.toml").write_text(PROBLEM.format(lower=lower, upper=upper, cells=cells, plane=plane))
    assert sharpwave("run", "p.toml", "--out", "o", "--overwrite") == 0
    for ours, theirs, prefix in (("clawpack", "ascii", "fort"), ("pyclaw-hdf5", "hdf5", "claw")):
        folder = f"{theirs}{dimension}"
        export = ("export", "o", "--format", ours, "--out", folder)
        assert (sharpwave(*export), sharpwave(*export)) == (0, 2)
        first, last = (
            pyclaw.Solution(n, path=folder, file_format=theirs, read_aux=True, file_prefix=prefix)
            for n in (0, 2)
        )
        expected = sum(10**axis * centers for axis, centers in enumerate(first.grid.p_centers))
        assert np.allclose(first.q[0], expected, rtol=0, atol=1e-12)
        assert np.all(first.q[1] == 1e-120)
        assert np.allclose(last.aux[0], 30 + expected, rtol=0, atol=1e-12)
        assert np.all(last.aux[1] == 0.5) and last.t == 0.5
        with h5py.File("o/frame_0002.h5") as frame:
            for component, name in enumerate("puvw"[: dimension + 1]):
                assert np.array_equal(last.q[component], frame["state"][name][...].T)


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    for dimension in (1, 2, 3):
        check(dimension)
