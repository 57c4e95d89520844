"""Functions as cell values. The library averages and mixes them, as it does formulas."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ._data import Data
from ._document import Cells, Document, grid_of, scratch_folder
from ._functions import Bound, Fields, Function
from ._grid import Array
from ._messages import pending
from ._native import core
from ._toml import Place, key_of, kind_of, stand_in, to_toml

TABLES = ("define", "source", "material", "initial", "exact")  # each may use those before it


class Signature(NamedTuple):
    """All that some cell values depend on."""

    table: str
    has_formulas: bool
    rest: tuple[Any, ...]


Samples = dict[Signature, Cells]


@dataclass(frozen=True)
class Sampler:
    document: Document
    outline: core.Problem

    def cells(self, known: Samples, used: Samples) -> Cells:
        """The arrays, and what takes the place of the functions. What is `known` is kept."""
        given = self.document.given()
        cells = self.document.arrays(grid_of(self.outline))
        # A table's functions may mix, but definitions stand alone.
        groups = {
            at if kind_of(at) == "define" else at[:1]: None for at in given if at not in cells
        }
        for group in sorted(groups, key=lambda place: TABLES.index(kind_of(place))):
            entries = self.involved(group)
            signature = self.signature(kind_of(group), entries)
            new = known[signature] if signature in known else self.sample(group, entries, cells)
            used[signature] = new
            cells = {at: values for at, values in cells.items() if at[:1] not in new} | new
        return cells

    def entries(self, kind: str) -> dict[str, Any]:
        """Of a table, with its arrays and functions in the places of their stand-ins."""
        tables = (table for name, table in self.document.tables().items() if name.lower() == kind)
        return {k: self.document.values.get(str(v), v) for k, v in next(tables, {}).items()}

    def has_other_names(self, kind: str, entries: dict[str, Any]) -> bool:
        """Whether they give a state by more than its variables."""
        usual = lowered([*self.outline.variables, "sampling"])
        return kind in ("initial", "exact") and not lowered(entries) <= usual

    def involved(self, group: Place) -> dict[str, Any]:
        """The functions of a table, and the entries that mix with them."""
        kind, outline = kind_of(group), self.outline
        entries = self.entries(kind)
        if kind == "define":
            return {str(group[1]): entries[str(group[1])]}
        keys = lowered(key for key, value in entries.items() if isinstance(value, Function))
        if kind == "material" and outline.has_modulus and keys & lowered(outline.materials[:2]):
            keys |= lowered(outline.materials[:2]) - lowered(outline.moving_materials)
        if self.has_other_names(kind, entries):
            return entries
        return {key: value for key, value in entries.items() if key.lower() in {*keys, "sampling"}}

    def signature(self, kind: str, entries: dict[str, Any]) -> Signature:
        """It is no wider than need be, since a function may not give the same values later."""
        outline, material = self.outline, self.entries("material")
        has_formulas = any(
            isinstance(v, str) and k.lower() != "sampling" for k, v in entries.items()
        )
        inputs = [entries, self.entries("define") if has_formulas else {}]
        if has_formulas or self.has_other_names(kind, entries):
            inputs.append(material)
        # Jumps are located only in a medium that varies.
        has_data = any(isinstance(value, Data | Function) for value in material.values())
        is_layered = outline.has_modulus and (has_data or outline.material_varies)
        sources = (
            (key, value if isinstance(value, Data | Function) else repr(value))
            for table in inputs
            for key, value in table.items()
        )
        setting = (grid_of(outline), self.time_in(kind), outline.equation, *outline.parameters)
        return Signature(kind, has_formulas, (*setting, is_layered, *sources))

    def time_in(self, kind: str) -> float | None:
        return {"initial": 0.0, "exact": self.outline.end}.get(kind)

    def sample(self, group: Place, entries: dict[str, Any], cells: Cells) -> Cells:
        kind, table = kind_of(group), group[0]
        sampling = next((v for k, v in entries.items() if k.lower() == "sampling"), "average")
        new: Cells = {}
        functions: dict[str, Bound] = {}
        inputs = {at: v for at, v in cells.items() if kind_of(at) in ("define", "material", kind)}
        for key, value in entries.items():
            if not isinstance(value, Function):
                continue
            place, bound = (table, key), self.bind(value, self.time_in(kind))
            if kind in ("define", "source") or bound.needs_whole_grid:
                inputs[place] = new[place] = Data(self.means(bound, sampling), value.key)
            else:
                inputs[place], functions[stand_in(place)] = f'"{stand_in(place)}"', bound
        if not functions:
            return new

        if kind == "material":  # the solver mixes what moves
            inputs |= {(table, name): "1" for name in self.outline.moving_materials}
        # The variables take the place of a whole table that gives them by other names.
        is_whole = self.has_other_names(kind, entries)
        new = {group: "{}"} if is_whole else new
        found = self.run(inputs, functions, kind, [] if is_whole else list(entries))
        spelling = {key.lower(): key for key in entries}
        for name, values in found.items():
            place = (table, spelling.get(name.lower(), name))
            is_uniform = np.ptp(values) == 0
            new[place] = repr(values.item(0)) if is_uniform else Data(values, key_of(place))
        return new

    def bind(self, function: Function, time: float | None) -> Bound:
        names = [*self.outline.variables, *self.outline.derived, *self.outline.materials]
        return function.on(grid_of(self.outline), {} if time is None else {"t": time}, names)

    def means(self, function: Bound, sampling: Any = "average") -> Array:
        """Of a function by itself, which is given as the exact value of the first variable."""
        function.noise = np.inf
        name = self.outline.variables[0]
        exact = to_toml({name: "data_function", "sampling": sampling}, ("exact",), {})
        return self.run({("exact",): exact}, {"data_function": function}, "exact", [name])[name]

    def run(self, cells: Cells, functions: dict[str, Bound], kind: str, names: list[str]) -> Fields:
        document = self.document
        with scratch_folder() as folder:
            overrides = document.overrides_with(cells, self.outline, folder)
            found = core.sample(document.text, overrides, document.file, functions, kind, names)
        pending.clear()  # the notices may be about stand-ins, and the true problem has its own
        return found


def lowered(names: Any) -> set[str]:
    return {name.lower() for name in names}
