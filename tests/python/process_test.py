"""What a solver does to the process around it."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from cases import assert_same, command, gas, is_gpu, noise, python, script, sound, water

import sharpwave

TWO_THREADS = {**os.environ, "OMP_NUM_THREADS": "2"}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def interrupted(text):
    """Sends Ctrl-C once the script shows its progress."""
    words, pipe = [sys.executable, "-B", *script(text)], subprocess.PIPE

    def listen():  # a shell's background job ignores the signal, and its children inherit that
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(words, stdout=pipe, stderr=pipe, preexec_fn=listen) as child:
        seen = b""
        while b"%|" not in seen and (more := child.stderr.read1()):
            seen += more
        child.send_signal(signal.SIGINT)
        out, err = child.communicate(timeout=120)
    assert child.returncode == 0 and b"%|" in seen, (seen + err).decode()
    return out.decode()


def test_ctrl_c_leaves_the_solver_at_a_whole_step():
    out = interrupted("""
        solver, twin = (sharpwave.Solver(water(time={"end": 1e5})) for _ in range(2))
        try:
            solver.advance_to(1e5)
        except KeyboardInterrupt:
            end = solver.time + 1
            for each in (solver, twin):
                each.advance_to(end, progress=False)
            print(end < 1e5, np.array_equal(solver["h"], twin["h"]))
    """)
    assert out == "True True\n"


def test_ctrl_c_saves_a_run_with_a_folder():
    out = interrupted("""
        made = water(initial={"h": noise()}, time={"end": 1e5})
        try:
            sharpwave.run(made, "o")
        except KeyboardInterrupt:
            import json
            then = json.loads(Path("o/run.json").read_text())
            later = made.changed({"time.end": then["time"] + 0.1})
            frames = sharpwave.run(later, "o", restart=True)
            now = frames.attrs
            print(then["status"], now["status"], now["steps"] - then["steps"] < 50)
    """)
    assert out == "unfinished finished True\n"


def test_ctrl_c_stops_the_sampling_of_a_function():
    text = """
        import itertools, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        calls = itertools.count()
        def function(x, y):
            if next(calls) == 20:
                signal.raise_signal(signal.SIGINT)
            return x * y
        try:
            sound(grid={**PLANE, "cells": [200, 200]}, initial={"p": function})
        except KeyboardInterrupt:
            print(next(calls), sharpwave.Solver(sound(initial={"p": function})).time)
    """
    assert python(*script(text), env=TWO_THREADS, timeout=300).stdout == "21 0.0\n"


def test_other_threads_run_during_a_step():
    cells = [5000, 5000] if is_gpu() else [500, 500]  # for a step of some tens of milliseconds
    solver = sharpwave.Solver(water(grid={"lower": [0, 0], "upper": [1, 1], "cells": cells}))
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so that this thread gets the lock only if the other gives it up
    try:
        turns, stepper = 0, threading.Thread(target=solver.step)
        stepper.start()
        while stepper.is_alive():
            time.sleep(1e-4)
            turns += 1
    finally:
        sys.setswitchinterval(usual)
    assert solver.steps == 1 and turns > 20


def test_threads_may_each_have_a_solver():
    problems = [sound(initial={"p": noise(seed)}, time={"end": 2}) for seed in range(6)]
    with ThreadPoolExecutor(3) as pool:
        for made, frames in zip(problems, list(pool.map(sharpwave.run, problems)), strict=True):
            assert_same(frames, sharpwave.run(made))


@on_linux
def test_a_fork_can_run_after_its_parent_has():
    text = """
        import multiprocessing
        made = water(grid={"lower": [0, 0], "upper": [1, 1], "cells": [128, 128]})
        first = sharpwave.run(made)
        with multiprocessing.get_context(sys.argv[1]).Pool(2) as pool:
            for frames in pool.map(sharpwave.run, [made, made]):
                assert_same(first, frames)
        assert_same(first, sharpwave.run(made))
    """
    method = "spawn" if is_gpu() else "fork"  # a GPU's driver does not survive a fork
    python(*script(text), method, env=TWO_THREADS, timeout=300)


def test_the_process_ends_quietly_with_solvers_alive():
    text = """
        import threading
        idle, busy = (sharpwave.Solver(water(time={"end": 1e5})) for _ in range(2))
        threading.Thread(target=busy.advance_to, args=(1e5,), daemon=True).start()
        while busy.steps == 0:
            pass
    """
    sharpwave.Solver(water())  # its kernel
    assert python(*script(text), env=TWO_THREADS, timeout=300).stderr == ""


def test_numpy_keeps_its_subnormal_numbers():
    sharpwave.run(sound(scheme={"precision": "single"}))
    assert np.float32(1e-38) / np.float32(100) > 0 and np.float64(1e-308) / 100 > 0


@on_linux
def test_a_thousand_runs_leak_nothing():
    text = """
        import gc, os, tempfile
        tempfile.tempdir = "."
        def use_after(runs):
            for n in range(runs):
                gauge = [{"position": [1, 0.5]}]
                made = water(initial={"h": noise(n)}, time={"end": 1e-3}, gauge=gauge)
                sharpwave.run(made, "o" if n % 50 == 0 else None, overwrite=True)
            gc.collect()
            folders = ("/proc/self/fd", "/proc/self/task", ".", "o/data")
            pages = int(Path("/proc/self/statm").read_text().split()[1])
            return pages * os.sysconf("SC_PAGESIZE"), [len(os.listdir(name)) for name in folders]
        sizes, held = zip(use_after(101), use_after(500), use_after(500))
        assert held[0] == held[1] == held[2], held
        print(min(sizes[1] - sizes[0], sizes[2] - sizes[1]))
    """
    # A leak shows in both halves. In one, Python doubles the table in which pathlib interns names.
    assert int(python(*script(text)).stdout) < 0.5e6  # one field of each run would be 0.96e6


def test_the_command_is_the_programs():
    assert sharpwave.__version__ in command("--version")
    command("run", str(water().save("p.toml")), "--out", "o")
    assert Path(command("plot", "o", "--field", "surface").strip()).is_file()


def test_the_programs_plot_derives_fields_without_the_compiled_module():
    made = gas(gauge=[{"position": [1, 0.5]}])
    sharpwave.run(made, "o")
    program = Path(sharpwave.__file__).parent / "bin" / "sharpwave"
    alone = {**os.environ, "PYTHONPATH": "", "SHARPWAVE_PYTHON": sys.executable}
    for kind in ("map", "gauges"):
        words = ["plot", "o", "--field", "p", "--kind", kind, "--out"]
        subprocess.run([program, *words, "program.png"], env=alone, check=True)
        command(*words, "package.png")
        assert Path("program.png").read_bytes() == Path("package.png").read_bytes()
