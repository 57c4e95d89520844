"""waits_test.py PROGRAM: counts under the interpreter how often the host waits in a step of a CUDA
build with MPI, and what it sends."""

import sys
from pathlib import Path

import interpreter

STEADY, VARYING = "{type='inflow', h='1 + 0.1 * y'}", "{type='inflow', h='1 + t * y'}"


def per_step(boundary, ranks):
    """By the difference of two runs."""
    totals = []
    for steps in (1, 3):
        overrides = ["grid.cells=[16, 16]", "time.dt=0.0078125", f"time.end={steps / 128}"]
        overrides += [f"boundary.x_lower={boundary}", "output.frames=1"]
        run = ["run", str(interpreter.ROOT / "bench" / "shallow_water_2d.toml"), "--no-output"]
        run += [f"--set={line}" for line in overrides]
        outcome = interpreter.interpret(Path(sys.argv[1]), run, ranks)
        assert outcome.code == 0, outcome.errors
        sent = outcome.counts["copies"]["host_to_device"]["bytes"]
        totals.append((outcome.counts["synchronisations"], sent))
    return (totals[1][0] - totals[0][0]) / 2, (totals[1][1] - totals[0][1]) / 2


interpreter.require()
for boundary, ranks in (("wall", 1), (STEADY, 1), (VARYING, 1), (VARYING, 2)):
    waits, sent = per_step(boundary, ranks)
    print(f"{boundary} on {ranks} ranks: {waits:g} waits and {sent:g} bytes in a step")
    assert waits <= (1 if ranks == 1 else 20)
    assert (sent > 0) == (boundary == VARYING)
