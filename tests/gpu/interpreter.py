"""Running a CUDA build under cuda-on-cpu, which interprets its kernels as an A100."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
NAMED = os.environ.get("CUDA_ON_CPU")
RUN = Path(NAMED or ROOT.parent / "shared" / "cuda-on-cpu") / "run"
SKIPPED = 77


@dataclass(frozen=True)
class Outcome:
    code: int
    output: str
    errors: str
    counts: dict[str, Any]  # of the first rank


def require() -> None:
    """Skips the test only where no interpreter is expected: outside CI with no folder shared/
    beside the checkout, or if CUDA_ON_CPU is set to nothing."""
    if NAMED != "" and RUN.exists():
        return
    if NAMED != "" and (NAMED or os.environ.get("CI") or RUN.parents[1].exists()):
        sys.exit(f"no interpreter in {RUN.parent}; set CUDA_ON_CPU to its folder, or to nothing")
    print("skipped: the CUDA cases need an interpreter, whose folder CUDA_ON_CPU names")
    sys.exit(SKIPPED)


def interpret(
    program: Path, arguments: list[str], ranks: int = 1, reverse: bool = False
) -> Outcome:
    """Faults and races end the run with code 70."""
    environment = {
        **os.environ,
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_mpi_yield_when_idle": "1",
    }
    with tempfile.TemporaryDirectory() as folder:
        counts = Path(folder) / "counts.json"
        rest = [*(["--reverse"] if reverse else []), str(program), *arguments]
        command = [str(RUN), "--counts", str(counts), *rest]
        if ranks > 1:
            launcher = ["mpirun", "--oversubscribe", "--bind-to", "none"]
            command = [*launcher, "-n", "1", *command, ":", "-n", str(ranks - 1), str(RUN), *rest]
        done = subprocess.run(command, capture_output=True, text=True, env=environment)
        found = json.loads(counts.read_text()) if counts.exists() else {}
    return Outcome(done.returncode, done.stdout, done.stderr, found)
