"""store_verify_results.py PROGRAM: makes verify/stored/ anew, with a CPU build.

Run it when a change is meant to alter results, and only once the tests have shown them right.
"""

import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

VERIFY = Path(__file__).resolve().parents[1] / "verify"
KEPT = ["frame_0001.h5", "totals.csv", "gauges.csv"]


def main(program: str) -> None:
    listed = tomllib.loads((VERIFY / "cases.toml").read_text())
    with tempfile.TemporaryDirectory() as runs:
        for case in (case for case in listed["case"] if case.get("stored", True)):
            out = Path(runs, case["name"])
            overrides = [f"--set={line}" for line in listed["set"] + case["set"]]
            command = [program, "run", str(VERIFY / case["file"]), *overrides, "--out", str(out)]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            for path in out.iterdir():
                if path.name not in KEPT:
                    path.unlink()
        shutil.rmtree(VERIFY / "stored", ignore_errors=True)
        shutil.copytree(runs, VERIFY / "stored")


if __name__ == "__main__":
    main(sys.argv[1])
