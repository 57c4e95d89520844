"""Timed runs, for the scripts in this folder."""

import json
import multiprocessing
import os
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import sharpwave

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = ROOT / "build" / "sharpwave"

Summary = dict[str, Any]

os.environ["OMP_NUM_THREADS"] = "1"  # read when the first solver is made


def case_file(name: str) -> Path:
    return ROOT / "perf" / "cases" / f"{name}.toml"


def run(file: Path, overrides: list[str], out: Path | None = None) -> Summary:
    """On one thread."""
    load, solve, begin = sharpwave.Problem.load, sharpwave.run, time.perf_counter()
    frames = solve(load(file, overrides), out, overwrite=True, progress=False)
    cells = frames[frames.attrs["variables"].split()[0]][0].size
    return {**frames.attrs, "cells": cells, "total_seconds": time.perf_counter() - begin}


def take_threads(count: int) -> None:
    os.environ["OMP_NUM_THREADS"] = str(count)


def workers(count: int, threads: int) -> ProcessPoolExecutor:
    """New processes, since one that has run keeps its threads and its kernels."""
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(count, context, take_threads, (threads,))


def run_program(
    words: list[str], file: Path, overrides: list[str], out: Path | None = None, threads: int = 1
) -> Summary:
    """By the command, where `run` takes the package."""
    command = [*words, "run", str(file), "--json", *(f"--set={line}" for line in overrides)]
    command += ["--out", str(out), "--overwrite"] if out else ["--no-output"]
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads)}
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    return dict(json.loads(done.stdout))


def processor() -> str:
    for line in Path("/proc/cpuinfo").read_text().splitlines():
        if line.startswith("model name"):
            return line.split(":", 1)[1].strip()
    return "unknown processor"
