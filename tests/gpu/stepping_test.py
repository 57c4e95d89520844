"""stepping_test.py GPU_BUILD CPU_BUILD: steps a solver from Python and changes it on the way, under
the CUDA interpreter and on the CPU, and compares."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import interpreter
import numpy as np

SCRIPT = """
import sys
sys.path.insert(0, sys.argv[1] + "/python")
import numpy as np, sharpwave
random = np.random.default_rng(0).random
solver = sharpwave.Solver(sharpwave.Problem(
    equation={"name": "shallow_water"}, grid={"lower": [0, 0], "upper": [2, 1], "cells": [12, 8]},
    material={"b": random((8, 12)) / 10}, initial={"h": lambda x, y: 1 + x * y / 10},
    boundary={"all": "wall"}, time={"end": 1}))
solver.step()
solver["hu"] = random((8, 12)) / 10
solver.step()
solver["b"] = solver["b"] / 2
solver.step()
np.save(sys.argv[2], [solver[name] for name in ("surface", "hu", "hv")])
import h5py  # which must not find the solver's HDF5 in place of its own
assert h5py.version.hdf5_version_tuple == h5py.version.hdf5_built_version_tuple
"""

interpreter.require()
gpu_build, cpu_build = (os.path.abspath(build) for build in sys.argv[1:])
with tempfile.TemporaryDirectory() as folder:
    gpu, cpu = f"{folder}/gpu.npy", f"{folder}/cpu.npy"
    outcome = interpreter.interpret(Path(sys.executable), ["-B", "-c", SCRIPT, gpu_build, gpu])
    assert outcome.code == 0 and outcome.counts["kernels"], outcome.errors
    subprocess.run([sys.executable, "-B", "-c", SCRIPT, cpu_build, cpu], check=True)
    difference = np.abs(np.load(gpu) - np.load(cpu)).max()
    assert difference < 1e-12, difference
    print(f"Python, interpreted: within {difference:.1e} of the CPU")
