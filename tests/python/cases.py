"""Small problems, and the two other ways to run them."""

import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

import sharpwave

ROOT = Path(__file__).resolve().parents[2]
PLANE = {"lower": [0, 0], "upper": [2, 1], "cells": [24, 10]}
LINE = {"lower": [0], "upper": [1], "cells": [50]}


def problem(name, **tables):
    usual = {"grid": PLANE, "boundary": {"all": "wall"}, "time": {"end": 0.1}}
    equation = {"name": name, **tables.pop("equation", {})}
    return sharpwave.Problem(**{"equation": equation, **usual, "output": {"frames": 2}, **tables})


def water(**tables):
    return problem("shallow_water", **{"initial": {"h": "1 + 0.1 * cos(pi * x) * y"}, **tables})


def sound(**tables):
    usual = {"material": {"rho": "1 + x", "c": "1 + y"}, "initial": {"p": "cos(pi * x) * y"}}
    return problem("acoustics", **{**usual, **tables})


def gas(**tables):
    state = {"rho": "1 + x * y", "u": "sin(pi * x)", "v": 0.1, "p": "2 + y"}
    return problem("euler", **{"initial": state, **tables})


def shipped(name, *overrides):
    return sharpwave.Problem.load(ROOT / "problems" / f"{name}.toml", overrides)


def noise(seed=0, shape=(10, 24)):
    return 1 + np.random.default_rng(seed).random(shape) / 4


def python(*words, **options):
    done = subprocess.run([sys.executable, "-B", *words], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


def command(*words):
    return python("-m", "sharpwave", *words).stdout


def is_gpu():
    words = command("info").split()
    return words[words.index("backend") + 1] in ("cuda", "hip")


def script(text):
    """The words that run this in a process of its own, with these cases at hand."""
    start = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\nfrom cases import *\n"
    return ["-c", start + textwrap.dedent(text)]


def assert_same(first, second, names=None):
    for name in names or first.attrs["variables"].split():
        np.testing.assert_array_equal(first[name].values, second[name].values, name)
