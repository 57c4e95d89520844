"""What a solver's user sets, as cell values."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._data import Data, is_array
from ._document import Document, scratch_folder
from ._functions import Fields, Function
from ._messages import InputError, Relay
from ._native import core
from ._problem import Problem
from ._sampling import Sampler

Read = Callable[[list[str]], Fields]  # a solver's present fields


def as_cells(problem: Problem, name: str, value: Any) -> Any:
    """The cells' values, if that is what an array holds. Anything else is left to the solver."""
    if not is_array(value) and not isinstance(value, list | tuple):
        return value
    data = Data.copy_of(value, name).on(problem._grid)
    return np.require(data.values, requirements=["C", "W"]) if data.is_plain else value


def as_state(problem: Problem, name: str, value: Any, time: float) -> Any:
    """Numbers and functions become cell values too."""
    if isinstance(value, str):
        raise InputError(f"{name}: give an array or a function; a formula needs an [[event]]")
    if callable(value):
        sampler = Sampler(problem._document, problem._outline)
        value = sampler.means(sampler.bind(Function(value, name), time))
    elif not isinstance(value, Mapping | list | tuple) and not is_array(value):
        value = np.full(problem.shape, value)
    return as_cells(problem, name, value)


def by_event(problem: Problem, state: dict[str, Any], solver: core.Solver) -> Fields:
    """The variables that an event would leave, which knows the other names of a state."""
    event = {"state": state | {"sampling": "center"}}  # they are cell values already
    document = Document(b"", problem._document.file).changed({"event": [event]})
    relay = Relay(lambda text: document.reword(text).replace("event.state.", ""))
    with relay(), scratch_folder() as folder:
        cells = document.arrays(problem._grid)
        return solver.state_after(document.overrides_with(cells, problem._outline, folder))


def with_dry_land_at_rest(problem: Problem, state: Fields, read: Read) -> Fields:
    if problem._outline.equation != "shallow_water":
        return state
    whole = read(list(problem.variables)) | state
    h = whole.pop("h")
    return {"h": h} | {name: np.where(h == 0, 0.0, flow) for name, flow in whole.items()}


def partners(problem: Problem, material: dict[str, Any], read: Read) -> dict[str, Any]:
    """Cell values of ρ go with the stored c or K, and the reverse: those are mixed already."""
    outline = problem._outline
    pair = problem.materials[:2] if outline.has_modulus else ()
    names = [name for name in pair if name not in (*material, *outline.moving_materials)]
    has_cells = any(isinstance(material.get(name), np.ndarray) for name in pair)
    return read(names) if names and has_cells else {}


def as_overrides(material: dict[str, Any]) -> dict[str, Any]:
    return {f"material.{name}": value for name, value in material.items()}
