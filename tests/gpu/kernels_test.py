"""kernels_test.py PROGRAM: runs `verify` of a CUDA build with MPI under the interpreter, which
checks for faults and races. It does so again backwards on four ranks, for the same bits."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import interpreter

KINDS = """StageKernel GhostKernel PackKernel FormulaKernel Gather RangeKernel TotalKernel
DeriveKernel AverageKernel AddMeans AddVariance AddStep WidenRange NoteArrival EnergyKernel
IncomeKernel SumOf""".split()


def verify(options):
    outcome = interpreter.interpret(Path(sys.argv[1]), ["verify", "--json"], **options)
    assert outcome.code == 0, f"{options}: {outcome.errors}"
    return outcome


interpreter.require()
with ThreadPoolExecutor(2) as pool:
    forward, backward = pool.map(verify, [{}, {"reverse": True, "ranks": 4}])
print(forward.errors)

cases = [json.loads(outcome.output)["cases"] for outcome in (forward, backward)]
for one, other in zip(*cases, strict=True):
    assert one["checksum"] == other["checksum"], f"{one['name']} depends on order or ranks"

kernels = forward.counts["kernels"] + backward.counts["kernels"]
for kind in KINDS:
    assert any(kind in kernel["name"] for kernel in kernels), f"no case launches {kind}"
in_single = [k for k in kernels if "StageKernel" in k["name"] and "Single" in k["name"]]
assert in_single
for kernel in in_single:
    used = [name for name, count in kernel["instructions"].items() if count["threads"] > 0]
    assert not any(name.startswith("fp64") for name in used), kernel["name"]
