"""Writes PyClaw's solution of each problem file in this folder beside it.

Run it with `perf/with_pyclaw tests/reference/make_reference.py`.
"""

import tempfile
from pathlib import Path

import numpy as np
from pyclaw_twin import run_twin

import clawpack
import sharpwave

HERE = Path(__file__).resolve().parent


def main() -> None:
    for problem in sorted(HERE.glob("*.toml")):
        with tempfile.TemporaryDirectory() as folder:
            # Only the initial state and the material are taken from this run.
            sharpwave.run(sharpwave.Problem.load(problem), folder)
            _, state = run_twin(Path(folder))
        columns = np.column_stack([values.ravel() for values in state.values()])
        header = f"{' '.join(state)}; x runs fastest; PyClaw {clawpack.__version__}"
        np.savetxt(problem.with_suffix(".txt"), columns, fmt="%.13e", header=header)


if __name__ == "__main__":
    main()
