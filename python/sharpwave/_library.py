"""What only the library knows about a finished run. src/run/query.hpp lists the questions."""

import subprocess
from collections.abc import Callable
from typing import Any

import numpy as np

from ._grid import Array
from ._messages import ResourceError

CELLS_AT_ONCE = 2**20
program: str | None = None  # answers in place of the compiled module, which `plot.py` lacks


def ask(words: list[str], data: bytes = b"") -> bytes:
    if program is None:
        from ._native import core

        return core.query(words, data)
    done = subprocess.run([program, "_query", *words], input=data, capture_output=True)
    if done.returncode != 0:
        raise ResourceError(f"{program} has failed: {done.stderr.decode(errors='replace')}")
    return done.stdout


class DerivedFields:
    """Those of the equation that a dataset's attributes name. A header's are in its frames."""

    def __init__(self, attributes: dict[str, Any], dimension: int) -> None:
        given = {"equation_name": attributes.get("equation", "")} | attributes
        keys = [f"{key[9:]}={value}" for key, value in given.items() if key[:9] == "equation_"]
        self.words = ["derive", str(dimension), *keys]
        self.inputs, self.names = (line.split() for line in ask(self.words).decode().splitlines())

    def compute(self, name: str, read: Callable[[str], Any]) -> Array:
        inputs = np.broadcast_arrays(*map(read, self.inputs))
        columns, result = [np.ravel(values) for values in inputs], np.empty(inputs[0].size)
        for first in range(0, result.size, CELLS_AT_ONCE):
            part = slice(first, first + CELLS_AT_ONCE)
            cells = np.stack([column[part] for column in columns], axis=1, dtype=float)
            fields = np.frombuffer(ask(self.words, cells.tobytes()).split(b"\n", 2)[2])
            result[part] = fields[self.names.index(name) :: len(self.names)]
        return result.reshape(inputs[0].shape)
