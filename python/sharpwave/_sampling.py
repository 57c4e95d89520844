"""The functions of one table as cell values, averaged as its formulas would be."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._data import Data
from ._functions import Fields, Function, Point, describe_first
from ._grid import Grid
from ._messages import InputError
from ._native import core
from ._quadrature import cell_means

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


@dataclass(frozen=True)
class Sampler:
    """Of one table, or of one definition."""

    table: str
    grid: Grid
    outline: core.Problem
    time: float | None  # that its functions may use
    locates_jumps: bool = False

    @property
    def fields(self) -> list[str]:
        return [*self.outline.variables, *self.outline.materials, "surface", "stress", *"puvw"]

    def sample(self, entries: dict[str, Any]) -> dict[str, Data]:
        """New values for the functions among `entries`, and for the fields that they mix with."""
        spelling = {name.lower(): name for name in entries}
        given = {name: entries[spelt] for name, spelt in spelling.items()}
        at_centers = str(given.get("sampling")).strip().lower() == "center"
        inputs: dict[str, Any] = {n: v for n, v in given.items() if isinstance(v, Function)}
        mixing, sampled = mixing_in(self.table, self.outline), {}
        mixed = {name: given.get(name) for name in mixing.needed}
        mixed |= {name: given[name] for name in mixing.optional if name in given}
        if at_centers or not mixed.keys() & inputs.keys():
            mixing = Mixing()
        elif all(map(is_known_here, mixed.values())):
            inputs |= mixed
        else:
            for name in mixed.keys() & inputs.keys() if self.table == "material" else ():
                sampled[spelling[name]] = self.fine_samples(inputs.pop(name))
            mixing = Mixing()
        for name, values in self.cell_values(inputs, mixing, at_centers).items():
            sampled[spelling[name]] = Data(values, f"{self.table}.{spelling[name]}")
        return sampled

    def timed(self, point: Point) -> Point:
        return point if self.time is None else {**point, "t": self.time}

    def cell_values(self, inputs: dict[str, Any], mixing: Mixing, at_centers: bool) -> Fields:
        """Of the functions, and of the other inputs that mixing changes."""
        functions = {name: f for name, f in inputs.items() if isinstance(f, Function)}
        names = self.fields
        for function in functions.values():
            function.require_unchanged(self.grid, self.timed({}), names)

        def terms(point: Point, cells: Any) -> Fields:
            fields = {name: f.at(self.timed(point), names) for name, f in functions.items()}
            for name in inputs.keys() - functions.keys():
                values = inputs[name].values if isinstance(inputs[name], Data) else inputs[name]
                fields[name] = np.broadcast_to(values, self.grid.shape)[cells]
            for name in mixing.needed if self.table == "material" else ():
                if (is_bad := ~(fields[name] > 0)).any():
                    key = getattr(inputs[name], "key", f"material.{name}")
                    where = describe_first(is_bad, point)
                    raise InputError(f"{key}: must be positive, but is not at {where}")
            return fields | mixing.products(fields)

        means = cell_means(terms, self.grid, at_centers, self.locates_jumps and bool(functions))
        with np.errstate(all="ignore"):
            adjusted = mixing.cell_values(means)
        results = {name: means[name] for name in functions}
        for name, values in adjusted.items():
            # A cell of one material or state keeps it to the bit.
            is_same = np.abs(values - means[name]) <= 8 * np.finfo(float).eps * np.abs(values)
            if not is_same.all():
                results[name] = np.where(is_same, means[name], values)
        return results

    def fine_samples(self, function: Function) -> Data:
        """From these the solver makes the effective material, together with a formula or a file."""
        function.require_unchanged(self.grid, {}, self.fields)
        fine = self.grid.refined(SAMPLES_PER_AXIS[len(self.grid.cells)])
        bounds = {"lower": fine.lower, "upper": fine.upper}
        return Data(function.at(fine.mesh(), self.fields), function.key, bounds)
