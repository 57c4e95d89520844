"""kernels_test.py GPU_PROGRAM [CPU_PROGRAM]: compiles each kind of kernel for a GPU. Given a CPU's
program too, it interprets the CUDA kernels with their fault and race checks, and compares."""

import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import h5py
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "perf"))
sys.dont_write_bytecode = True
import interpreter  # noqa: E402

GPU = Path(sys.argv[1])
CASES = tomllib.loads((ROOT / "tests/gpu/cases.toml").read_text())["case"]


def arguments(case):
    short = ["output={frames=1}", "time.max_steps=8"]
    return [str(ROOT / case["file"]), *interpreter.settings(case["set"] + short)]


def is_single(case):
    return any("single" in setting for setting in case["set"])


def results(folder):
    found = {}
    for path in sorted(folder.glob("*.h5")):
        with h5py.File(path) as file:
            names = []
            file.visit(names.append)
            for name in names:
                if isinstance(file[name], h5py.Dataset) and file[name].dtype == np.float64:
                    found[path.name, name] = file[name][()]
    for path in folder.glob("gauges.csv"):
        found[path.name] = np.loadtxt(path, delimiter=",", skiprows=1)
    return found


def interpreted(case, folder, **options):
    outcome = interpreter.interpret(GPU, ["run", *arguments(case), "--out", str(folder)], **options)
    assert outcome.code == 0, f"{case['name']}, {options}: {outcome.errors}"
    if is_single(case):
        for kernel in outcome.counts["kernels"]:
            doubles = [
                name
                for name, count in kernel["instructions"].items()
                if name.startswith("fp64") and count["threads"] > 0
            ]
            is_plain = "StageKernel" in kernel["name"] or "Euler" in kernel["name"]
            assert not (doubles and is_plain), f"{case['name']}: {doubles} in {kernel['name']}"
    return results(folder), {kernel["name"] for kernel in outcome.counts["kernels"]}


def compare(case):
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        command = [sys.argv[2], "run", *arguments(case), "--out", work / "cpu"]
        subprocess.run(command, check=True, capture_output=True)
        expected = results(work / "cpu")
        forward, kernels = interpreted(case, work / "forward")
        backward, more = interpreted(case, work / "back", reverse=True, ranks=case.get("ranks", 1))

    assert expected.keys() == forward.keys() == backward.keys(), case["name"]
    assert any(key[0] == "frame_0001.h5" for key in expected), case["name"]
    worst = 0.0
    for key, values in expected.items():
        assert np.array_equal(
            forward[key], backward[key]
        ), f"{case['name']}: {key} by order or ranks"
        error = np.abs(forward[key] - values).max() / max(1.0, np.abs(values).max())
        tolerance = 1e-4 if is_single(case) else 1e-11
        assert error < tolerance, f"{case['name']}: {key} differs from the CPU's by {error}"
        worst = max(worst, error)
    print(f"{worst:8.1e}  {case['name']}", flush=True)
    return kernels | more


def compile_case(case):
    """Loading a module, which `compile` does, shows that it links."""
    subprocess.run([GPU, "compile", *arguments(case)], check=True, stdout=subprocess.DEVNULL)


with ThreadPoolExecutor(2) as pool:
    list(pool.map(compile_case, CASES))
    if len(sys.argv) > 2:
        interpreter.require()
        launched = " ".join(set().union(*pool.map(compare, CASES)))
        kinds = "Stage Ghost Average Energy Income Formula Pack".split()
        for kind in [f"{kind}Kernel" for kind in kinds] + ["Gather", "FirstTouch"]:
            assert kind in launched, f"no case launches {kind}"
