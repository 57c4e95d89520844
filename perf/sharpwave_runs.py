"""Running the program from the scripts in this folder."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = ROOT / "build" / "sharpwave"


def case_file(name: str) -> Path:
    return ROOT / "perf" / "cases" / f"{name}.toml"


def start(
    problem: Path,
    overrides: list[str],
    out: Path | None = None,
    threads: int = 1,
    program: list[str] | None = None,
) -> subprocess.Popen[str]:
    command = [*(program or [str(PROGRAM)]), "run", str(problem), "--json"]
    command += [word for override in overrides for word in ("--set", override)]
    command += ["--out", str(out), "--overwrite"] if out else ["--no-output"]
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads)}
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True, env=environment)


def finish(process: subprocess.Popen[str]) -> dict[str, Any]:
    """The run's summary."""
    out, err = process.communicate()
    if process.returncode != 0:
        raise RuntimeError(err)
    summary: dict[str, Any] = json.loads(out)
    return summary


def run(
    problem: Path, overrides: list[str], out: Path | None = None, threads: int = 1
) -> dict[str, Any]:
    return finish(start(problem, overrides, out, threads))


def processor() -> str:
    for line in Path("/proc/cpuinfo").read_text().splitlines():
        if line.startswith("model name"):
            return line.split(":", 1)[1].strip()
    return "unknown processor"
