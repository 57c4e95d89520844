"""The compiled module, from python/bindings. Only this package uses it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._functions import Bound
from ._grid import Array

version: str

class Problem:
    title: str
    resolved: str
    frame_times: list[float]
    materials: list[str]
    equation: str
    parameters: list[tuple[str, str]]
    variables: list[str]
    derived: list[str]
    state_names: list[str]
    primitives: list[str]
    has_modulus: bool
    material_varies: bool
    is_single: bool
    end: float
    cells: list[int]
    lower: list[float]
    upper: list[float]
    moving_materials: list[str]
    gauges: list[tuple[str, list[float]]]

class Solver:
    time: float
    steps: int
    def __init__(self, problem: Problem, earlier: Solver | None) -> None: ...
    def advance(self, stop: float, seconds: float, /) -> None: ...
    def fields(self, names: list[str], /) -> dict[str, Array]: ...
    def state_after(self, overrides: list[str], /) -> dict[str, Array]: ...
    def set_state(self, arrays: dict[str, Array], /) -> None: ...
    def drain_gauges(self) -> str: ...
    def summary(self) -> str: ...
    def record(
        self,
        folder: Path,
        overwrite: bool,
        restart: bool,
        after_step: Callable[[], object],
        seconds: float,
        /,
    ) -> None: ...

def set_home(folder: Path, /) -> None: ...
def available_memory() -> float: ...
def is_root() -> bool: ...
def release_threads() -> None: ...
def read_text(file: Path, /) -> bytes: ...
def tables_of(text: bytes, overrides: list[str], file: Path, /) -> dict[str, Any]: ...
def parse(text: bytes, overrides: list[str], file: Path, /) -> Problem: ...
def sample(
    text: bytes,
    overrides: list[str],
    file: Path,
    functions: dict[str, Bound],
    table: str,
    wanted: list[str],
    /,
) -> dict[str, Array]: ...
def query(words: list[str], data: bytes, /) -> bytes: ...
def study(
    make_problem: Callable[[list[str]], Problem],
    grids: list[str],
    reference: str,
    schemes: list[str],
    shrink_step: bool,
    scratch: Path,
    after_row: Callable[[], object],
    /,
) -> tuple[str, str]: ...
