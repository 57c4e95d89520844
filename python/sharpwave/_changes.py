"""What a solver's user sets, as cell values or as the tables of a changed problem."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._data import Data, is_array
from ._functions import Fields, Function
from ._messages import InputError
from ._problem import Problem
from ._sampling import Mixing, Sampler

Read = Callable[[list[str]], Fields]  # a solver's present fields


def other_names(problem: Problem) -> list[str]:
    """In which a state may be given, as in [initial]."""
    velocities = list("uvw"[: len(problem.shape)])
    names = {"shallow_water": ["surface", *velocities], "euler": [*velocities, "p"]}
    return names.get(problem._outline.equation, [])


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
        sampler = Sampler("initial", problem._grid, problem._outline, time)
        value = sampler.cell_values({name: Function(value, name)}, Mixing(), False)[name]
    elif not isinstance(value, Mapping | list | tuple) and not is_array(value):
        value = np.full(problem.shape, value)
    return as_cells(problem, name, value)


def with_dry_land_at_rest(problem: Problem, state: dict[str, Any], read: Read) -> dict[str, Any]:
    if problem._outline.equation != "shallow_water" or not is_direct(problem, state):
        return state
    whole = read(list(problem.variables)) | state
    h = whole.pop("h")
    return {"h": h} | {name: np.where(h == 0, 0.0, flow) for name, flow in whole.items()}


def is_direct(problem: Problem, state: dict[str, Any]) -> bool:
    """Whether it can be copied into the solver as it is."""
    return all(
        name in problem.variables and isinstance(values, np.ndarray)
        for name, values in state.items()
    )


def initial_table(problem: Problem, state: dict[str, Any], read: Read) -> dict[str, Any]:
    """The whole new state. As in an event, other names keep the velocity and the pressure."""
    others, variables = other_names(problem), list(problem.variables)
    if not state.keys() & set(others):
        return read(variables) | state
    if problem._outline.equation == "euler":
        return read(["rho", *others]) | state
    usual = ["h", *(others[1:] if state.keys() & {"h", "surface"} else variables[1:])]
    pairs = zip(variables, others, usual, strict=True)
    kept = [name for variable, other, name in pairs if not state.keys() & {variable, other}]
    return (read(kept) if kept else {}) | state


def partners(problem: Problem, material: dict[str, Any], read: Read) -> dict[str, Any]:
    """Cell values of ρ go with the stored c or K, and the reverse: those are mixed already."""
    outline = problem._outline
    pair = problem.materials[:2] if outline.modulus_powers else ()
    names = [name for name in pair if name not in (*material, *outline.moving_materials)]
    has_cells = any(isinstance(material.get(name), np.ndarray) for name in pair)
    return read(names) if names and has_cells else {}


def as_overrides(material: dict[str, Any]) -> dict[str, Any]:
    return {f"material.{name}": value for name, value in material.items()}
