"""A problem as the solver reads it: TOML text, overrides, and arrays that become data files."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ._data import FILE_NAME, Data
from ._functions import Function
from ._grid import Grid
from ._messages import InputError, ResourceError, pending
from ._native import core
from ._sampling import Sampler
from ._toml import Place, Values, key_of, places_of, stand_in, to_toml

Overrides = Mapping[str, Any] | Iterable[str] | str
# The cell values of a table's functions, by all that they depend on.
Samples = dict[tuple[Any, ...], dict[str, Data]]

NO_FILE = "<Problem>"


def grid_of(parsed: core.Problem) -> Grid:
    return Grid(tuple(parsed.cells), tuple(parsed.lower), tuple(parsed.upper))


def assignments(place: Place, value: str, needs_name: bool) -> list[str]:
    """Overrides that put a value in a place: directly, or by way of [define]."""
    is_direct = len(place) == 2 and all(str(part).isidentifier() for part in place)
    if is_direct and not needs_name and str(place[0]).lower() != "source":
        return [f"{key_of(place)}={value}"]
    reference = [f'{key_of(place)}="{stand_in(place)}"'] if is_direct else []
    return [f"define.{stand_in(place)}={value}", *reference]


@dataclass(frozen=True)
class Document:
    text: bytes
    file: Path
    overrides: tuple[str, ...] = ()
    values: Values = field(default_factory=dict)

    def changed(self, overrides: Overrides) -> "Document":
        found: Values = {}
        if isinstance(overrides, Mapping):
            lines = [
                f"{key}={to_toml(value, tuple(str(key).split('.')), found)}"
                for key, value in overrides.items()
            ]
        else:
            lines = [overrides] if isinstance(overrides, str) else list(overrides)
        if not all(isinstance(line, str) for line in lines):
            raise InputError("overrides are a dict, or a list of texts such as 'time.end=2'")
        # A solver whose material changes at every step must not gather them.
        keys = {line.partition("=")[0] for line in lines}
        kept = [line for line in self.overrides if line.partition("=")[0] not in keys]
        changed = replace(self, overrides=(*kept, *lines), values=self.values | found)
        in_use = places_of(changed.tables(), changed.values)
        return replace(changed, values={name: changed.values[name] for name in in_use})

    def tables(self) -> dict[Any, Any]:
        return core.tables_of(self.text, list(self.overrides), self.file)

    def parse(self, more: Iterable[str] = ()) -> core.Problem:
        return core.parse(self.text, [*self.overrides, *more], self.file)

    def outline(self) -> core.Problem:
        """With a number for each array and function. It tells their grid and their equation."""
        places = places_of(self.tables(), self.values).values()
        outline = self.parse(line for at in places for line in assignments(at, "1", False))
        if places:
            pending.clear()  # they may be about the numbers, and the true problem has its own
        return outline

    def data(self, outline: core.Problem, known: Samples, used: Samples) -> dict[Place, Data]:
        """Its arrays, and its functions' cell values. Those not yet `known` are computed."""
        tables, grid = self.tables(), grid_of(outline)
        places = places_of(tables, self.values)
        data: dict[Place, Data] = {}
        groups: dict[Place, None] = {}
        for name, place in places.items():
            if isinstance(value := self.values[name], Data):
                data[place] = value.on(grid)
            else:  # a table's functions may mix, but definitions stand alone
                groups[place if str(place[0]).lower() == "define" else place[:1]] = None
        # As for formulas: sound is sensitive to the share that each material has of a cell.
        has_data = any(str(place[0]).lower() == "material" for place in places.values())
        is_layered = bool(outline.modulus_powers) and (has_data or outline.material_varies)
        for table, *only in groups:
            entries = {key: tables[table][key] for key in only or tables[table]}
            given = {str(key): self.values.get(str(value), value) for key, value in entries.items()}
            kind = str(table).lower()
            time = {"initial": 0.0, "exact": outline.end}.get(kind)
            locates_jumps = is_layered and kind in ("material", "initial", "exact")
            sampler = Sampler(kind, grid, outline, time, locates_jumps)
            sources = (v if isinstance(v, Data | Function) else repr(v) for v in given.values())
            signature = (kind, grid, time, locates_jumps, *outline.parameters, *given, *sources)
            if signature not in known:
                given |= {key: data[table, key] for key in given if (table, key) in data}
                known = known | {signature: sampler.sample(given)}
            used[signature] = known[signature]
            data |= {(table, key): values for key, values in used[signature].items()}
        return data

    def parse_with(self, data: dict[Place, Data], outline: core.Problem, to: Path) -> core.Problem:
        """Writes the data into a folder, which must last until a solver has been made."""
        tables, lines = self.tables(), []
        for place, array in data.items():
            try:
                value = to_toml(array.write(to), (*place, "file"), {})
            except OSError as error:
                raise ResourceError(f"{array.key}: cannot write its data: {error}") from error
            # Only a definition can be a profile, or one of a gas's primitive variables.
            table = str(place[0]).lower()
            is_gas = outline.equation == "euler" and table in ("initial", "exact")
            is_primitive = is_gas and any(key.lower() in "p u v w" for key in tables[place[0]])
            is_profile = array.values.ndim < len(outline.cells) and table != "define"
            lines += assignments(place, value, is_primitive or is_profile)
        return self.parse(lines)

    def reword(self, text: str) -> str:
        """A message without the files and names that the user has never seen."""
        text = re.sub(
            re.escape(str(self.file.parent / NO_FILE)) + r"(:\d+| \(--set\))?: ", "", text
        )
        text = text.replace(f"{self.file} (--set): ", "")
        text = re.sub(r"\.?/[^:]*?/" + FILE_NAME.pattern + ":?", "the array", text)
        text = re.sub(
            r"the array has no data (at .*), where the problem needs them\..*",
            r'the array is masked or not finite \1; {"data": array, "fill": NUMBER} fills gaps',
            text,
        )
        for name, value in self.values.items():
            text = re.sub(rf"\b(define\.)?{name}\b", value.key.replace("\\", r"\\"), text)
        return text


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="sharpwave-") as name:
        yield Path(name)
