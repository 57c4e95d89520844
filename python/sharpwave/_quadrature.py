"""Means over cells, of fields that Python computes for many points at once."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._functions import Fields, Point
from ._grid import Array, Grid

# The fields at some points. Its second argument picks their cells out of an array on the grid.
Terms = Callable[[Point, Any], Fields]

# On a cell of width 1. Lobatto's ends lie just inside, so that a jump on a face is in no cell.
GAUSS = np.array(np.polynomial.legendre.leggauss(5)) / 2
LOBATTO_NODES = np.array([-1 + 1e-8, -np.sqrt(3 / 7), 0, np.sqrt(3 / 7), 1 - 1e-8]) / 2
LOBATTO = np.array([LOBATTO_NODES, np.array([9, 49, 64, 49, 9]) / 180])

MAX_HALVINGS = 40
MAX_BOXES = 100_000  # in all; along a curved interface their number grows at each halving


@dataclass(frozen=True)
class Boxes:
    """Cells, or parts of them. Centres and widths have an entry for each axis."""

    axes: tuple[str, ...]
    centers: Any
    widths: Any
    cells: Any

    def at(self, shifts: Array) -> Point:
        places = zip(self.axes, self.centers, self.widths, shifts, strict=True)
        return {axis: center + shift * width for axis, center, width, shift in places}


def whole_cells(grid: Grid) -> Boxes:
    return Boxes(grid.axes, list(grid.mesh().values()), grid.widths, ...)


def gauss_means(terms: Terms, boxes: Boxes) -> Fields:
    """Sums of differences from the centre's value, so that a uniform cell keeps that to the bit."""
    dimension = len(boxes.axes)
    middle = terms(boxes.at(np.zeros(dimension)), boxes.cells)
    sums = {name: np.zeros(boxes.centers[0].shape) for name in middle}
    for index in itertools.product(range(5), repeat=dimension):
        nodes, weights = GAUSS[:, list(index)]
        for name, values in terms(boxes.at(nodes), boxes.cells).items():
            sums[name] += weights.prod() * (values - middle[name])
    return {name: middle[name] + sums[name] for name in middle}


def is_broken(terms: Terms, boxes: Boxes, direction: Array) -> Array:
    """On a line through the centre, the two rules differ by 3.5% or more of any jump."""
    gauss, lobatto = (
        [terms(boxes.at(node * direction), boxes.cells) for node in rule[0]]
        for rule in (GAUSS, LOBATTO)
    )
    broken = np.zeros(boxes.centers[0].shape, bool)
    for name in gauss[0]:
        values = np.array([fields[name] for fields in gauss + lobatto])
        difference = np.tensordot(np.append(GAUSS[1], -LOBATTO[1]), values, 1)
        rounding = 1e-12 * np.abs(values).max()
        broken |= np.abs(difference) > 0.01 * np.ptp(values, axis=0) + rounding
    return broken


def axes_to_halve(terms: Terms, boxes: Boxes, grid: Grid) -> Array:
    """Of each box, the widest axis along which it holds a jump; -1 if it holds none."""
    dimension = len(boxes.axes)
    along = [is_broken(terms, boxes, direction) for direction in np.eye(dimension)]
    in_corner = np.zeros_like(along[0])
    for signs in itertools.product((1, -1), repeat=dimension - 1) if dimension > 1 else ():
        in_corner |= is_broken(terms, boxes, np.array([1, *signs]))
    is_crossed = np.any(along, axis=0)
    rank = [
        np.where(is_crossed, is_along, in_corner) * width / whole
        for is_along, width, whole in zip(along, boxes.widths, grid.widths, strict=True)
    ]
    return np.where(is_crossed | in_corner, np.argmax(rank, axis=0), -1)


def listed(boxes: Boxes, chosen: Array, grid: Grid) -> Boxes:
    """As a column, which nothing that a function holds for the whole grid fits by chance."""

    def pick(arrays: Any) -> Array:
        return np.array([np.broadcast_to(each, chosen.shape)[chosen] for each in arrays])[..., None]

    cells = np.indices(grid.shape, sparse=True) if boxes.cells is ... else boxes.cells
    return Boxes(boxes.axes, pick(boxes.centers), pick(boxes.widths), tuple(pick(cells)))


def halves(boxes: Boxes, axis: Array) -> Boxes:
    is_cut = np.arange(len(boxes.axes))[:, None, None] == axis[:, None]
    shift, widths = is_cut * boxes.widths / 4, np.where(is_cut, boxes.widths / 2, boxes.widths)
    centers = np.concatenate([boxes.centers - shift, boxes.centers + shift], axis=1)
    cells = tuple(np.concatenate([index, index]) for index in boxes.cells)
    return Boxes(boxes.axes, centers, np.concatenate([widths, widths], axis=1), cells)


def with_jumps_located(terms: Terms, grid: Grid, plain: Fields) -> Fields:
    """Corrects the plain means by bisection, in the cells that hold a jump."""
    boxes, means = whole_cells(grid), {name: values.copy() for name, values in plain.items()}
    estimates, budget = plain, MAX_BOXES
    for _ in range(MAX_HALVINGS):
        axis = axes_to_halve(terms, boxes, grid)
        chosen = axis >= 0
        if not chosen.any() or budget < 0:
            break
        budget -= int(chosen.sum())
        is_first, boxes = boxes.cells is ..., listed(boxes, chosen, grid)
        if is_first and not is_pointwise(terms, boxes, plain):
            break
        share = np.prod(boxes.widths, axis=0) / np.prod(grid.widths)
        cells, boxes = boxes.cells, halves(boxes, axis[chosen])
        earlier, estimates = estimates, gauss_means(terms, boxes)
        for name, values in estimates.items():
            lower, upper = np.split(values, 2)
            np.add.at(
                means[name], cells, share * ((lower + upper) / 2 - earlier[name][chosen, None])
            )
    return means


def is_pointwise(terms: Terms, some_cells: Boxes, plain: Fields) -> bool:
    """A function that needs the whole grid at once cannot be asked about parts of it."""
    try:
        again = gauss_means(terms, some_cells)
    except (ValueError, IndexError, TypeError):
        return False
    return all(np.allclose(again[key], plain[key][some_cells.cells], 1e-10, 0) for key in plain)


def cell_means(terms: Terms, grid: Grid, at_centers: bool, locates_jumps: bool = False) -> Fields:
    if at_centers:
        return terms(grid.mesh(), ...)
    means = gauss_means(terms, whole_cells(grid))
    return with_jumps_located(terms, grid, means) if locates_jumps else means
