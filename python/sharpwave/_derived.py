"""The derived fields of the built-in equations, for frames that were saved without them.

These are the `derived` members in kernels/equations, and a test holds them to those.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ._grid import Array

Read = Callable[[str], Array]
Formulas = dict[str, Callable[[Read], Array]]

TINY = 1e-150


def quotient(numerator: str, denominator: str, read: Read) -> Array:
    result: Array = read(numerator) / np.maximum(read(denominator), TINY)
    return result


def squares(names: list[str], read: Read) -> Any:
    return sum(read(name) ** 2 for name in names)


def acoustics(variables: list[str]) -> Formulas:
    def energy(read: Read) -> Array:
        rho = read("rho")
        twice: Array = (read("p") / read("c")) ** 2 / rho + rho * squares(variables[1:], read)
        return twice / 2

    return {"energy": energy}


def elasticity(variables: list[str], law: str, beta: float) -> Formulas:
    def stress(read: Read) -> Array:
        s = read("K") * read("strain")
        result: Array = np.expm1(s) if law == "exponential" else s + beta * s * s
        return result

    velocities: Formulas = {
        name.replace("momentum", "velocity"): partial(quotient, name, "rho")
        for name in variables[1:]
    }
    return {"stress": stress, **velocities}


def shallow_water(variables: list[str]) -> Formulas:
    velocities: Formulas = {name[1]: partial(quotient, name, "h") for name in variables[1:]}
    return {"surface": lambda read: read("h") + read("b"), **velocities}


def euler(variables: list[str], gamma: float) -> Formulas:
    momenta = variables[1:-1]

    def pressure(read: Read) -> Array:
        internal: Array = read("energy") - squares(momenta, read) / (2 * read("rho"))
        return (gamma - 1) * internal

    velocities: Formulas = {name[-1]: partial(quotient, name, "rho") for name in momenta}
    return {"p": pressure, **velocities}


def formulas(attributes: dict[str, Any]) -> Formulas:
    """For the run that these attributes describe. A header's fields are in its frames."""
    name, variables = attributes.get("equation"), attributes.get("variables", "").split()
    if "equation_type" in attributes:
        return {}
    if name == "acoustics":
        return acoustics(variables)
    if name == "elasticity":
        law = attributes["equation_law"]
        return elasticity(variables, law, attributes["equation_beta"] if law == "quadratic" else 0)
    if name == "shallow_water":
        return shallow_water(variables)
    return euler(variables, attributes["equation_gamma"]) if name == "euler" else {}
