"""The functions of one table as cell values, averaged as its formulas would be."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._data import Data
from ._functions import Fields, Function, Point, cell_means, describe_first
from ._grid import Array, Grid
from ._messages import InputError
from ._native import core

SAMPLES_PER_AXIS = {1: 16, 2: 4, 3: 2}


@dataclass(frozen=True)
class Mixing:
    """Fields whose cell values depend on each other. All are named in lower case.

    `products` are averaged beside the fields. `cell_values` makes the fields' own from those means.
    """

    needed: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    products: Callable[[Fields], Fields] = lambda fields: {}
    cell_values: Callable[[Fields], Fields] = lambda means: {}


def sound(names: list[str], powers: list[int]) -> Mixing:
    """The mean density, and the harmonic mean of the modulus: see docs/media.md."""
    rho, second = (name.lower() for name in names[:2])

    def products(fields: Fields) -> Fields:
        return {"1/K": 1 / (fields.get(rho, 1.0) ** powers[0] * fields[second] ** powers[1])}

    def cell_values(means: Fields) -> Fields:
        return {second: (means["1/K"] * means.get(rho, 1.0) ** powers[0]) ** (-1 / powers[1])}

    return Mixing((rho, second) if powers[0] else (second,), (), products, cell_values)


def flow(mass: str, gamma: float | None = None) -> Mixing:
    """The velocities, and the pressure of a gas, that give the means of momentum and energy."""

    def products(fields: Fields) -> Fields:
        speeds = [name for name in "uvw" if name in fields]
        twice_kinetic = fields[mass] * sum(fields[name] ** 2 for name in speeds)
        return {"m u u": twice_kinetic} | {f"m {u}": fields[mass] * fields[u] for u in speeds}

    def cell_values(means: Fields) -> Fields:
        m = means[mass]
        values = {u: np.where(m > 0, means[f"m {u}"] / m, means[u]) for u in "uvw" if u in means}
        if gamma is not None:
            within_cell = means["m u u"] - m * sum(speed**2 for speed in values.values())
            values["p"] = means["p"] + (gamma - 1) / 2 * within_cell
        return values

    return Mixing((mass,) if gamma is None else (mass, "p"), tuple("uvw"), products, cell_values)


def mixing_in(table: str, outline: core.Problem) -> Mixing:
    if table == "material" and outline.modulus_powers:
        return sound(outline.materials, outline.modulus_powers)
    if table in ("initial", "exact") and outline.equation == "euler":
        return flow("rho", float(dict(outline.parameters)["gamma"]))
    if table in ("initial", "exact") and outline.equation == "shallow_water":
        return flow("h")
    return Mixing()


def is_known_here(value: Any) -> bool:
    """Formulas and files are known only to the solver."""
    return isinstance(value, float | Function) or (isinstance(value, Data) and value.is_plain)


def sample(
    table: str, entries: dict[str, Any], grid: Grid, outline: core.Problem, time: float | None
) -> dict[str, Data]:
    """New values for the functions among `entries`, and for the fields that they mix with."""
    spelling = {name.lower(): name for name in entries}
    given = {name: entries[spelt] for name, spelt in spelling.items()}
    functions = [name for name, value in given.items() if isinstance(value, Function)]
    at_centers = str(given.get("sampling")).strip().lower() == "center"
    names = outline.variables + outline.materials + ["surface", "p", "u", "v", "w", "stress"]

    mixing = mixing_in(table, outline)
    mixed = [*mixing.needed, *(name for name in mixing.optional if name in given)]
    is_sound = table == "material" and bool(set(mixed) & set(functions)) and not at_centers
    sampled = {}
    if at_centers or not set(mixed) & set(functions):
        mixing, mixed = Mixing(), []
    elif not all(is_known_here(given.get(name)) for name in mixed):
        for name in set(mixed) & set(functions) if is_sound else ():
            sampled[spelling[name]] = fine_samples(given[name], grid, names)
            functions.remove(name)
        mixing, mixed = Mixing(), []

    def terms(point: Point) -> Fields:
        point = point if time is None else {**point, "t": time}
        fields = {
            name: value.at(point, grid, names) if isinstance(value, Function) else plain(value)
            for name, value in given.items()
            if name in functions or name in mixed
        }
        for name in mixed if is_sound else ():
            if (is_bad := np.broadcast_to(~(fields[name] > 0), grid.shape)).any():
                where = describe_first(is_bad, point)
                raise InputError(f"{table}.{spelling[name]}: must be positive, but not at {where}")
        return fields | mixing.products(fields)

    means = cell_means(terms, grid, at_centers)
    with np.errstate(all="ignore"):
        adjusted = mixing.cell_values(means)
    for name in [*functions, *adjusted]:
        values = adjusted.get(name, means[name])
        # A cell of one material or state keeps it to the bit.
        is_same = np.abs(values - means[name]) <= 8 * np.finfo(float).eps * np.abs(values)
        if name in functions or not is_same.all():
            values = np.where(is_same, means[name], values)
            sampled[spelling[name]] = Data(values, f"{table}.{spelling[name]}")
    return sampled


def plain(value: float | Data) -> Array:
    return value.values if isinstance(value, Data) else np.asarray(value)


def fine_samples(function: Function, grid: Grid, names: list[str]) -> Data:
    """From these the solver makes the effective material, together with a formula or a file."""
    fine = grid.refined(SAMPLES_PER_AXIS[len(grid.cells)])
    values = function.at(fine.mesh((0,) * len(grid.cells)), fine, names)
    return Data(values, function.key, {"lower": grid.lower, "upper": grid.upper})
