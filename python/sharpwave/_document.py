"""A problem as the solver reads it: TOML text, overrides, and arrays that become data files."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ._data import FILE_NAME, Data
from ._grid import Grid
from ._messages import InputError, ResourceError, pending
from ._native import core
from ._toml import Place, Values, key_of, kind_of, places_of, stand_in, to_toml

Overrides = Mapping[str, Any] | Iterable[str] | str
# What takes the place of the stand-ins: an array, or TOML text. The place may be a whole table.
Cells = dict[Place, Data | str]

NO_FILE = "<Problem>"


def grid_of(parsed: core.Problem) -> Grid:
    return Grid(tuple(parsed.cells), tuple(parsed.lower), tuple(parsed.upper))


def assignments(place: Place, value: str, needs_name: bool) -> list[str]:
    """Overrides that put a value in a place: directly, or by way of [define]."""
    is_direct = len(place) <= 2 and all(str(part).isidentifier() for part in place)
    if is_direct and not needs_name and kind_of(place) != "source":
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

    def given(self) -> dict[Place, Any]:
        """Its arrays and functions."""
        return {at: self.values[name] for name, at in places_of(self.tables(), self.values).items()}

    def arrays(self, grid: Grid) -> Cells:
        return {at: v.on(grid) for at, v in self.given().items() if isinstance(v, Data)}

    def outline(self) -> core.Problem:
        """With a number for each array and function. It tells their grid and their equation."""
        outline = core.parse(self.text, self.with_numbers(self.given()), self.file)
        if self.values:
            pending.clear()  # they may be about the numbers, and the true problem has its own
        return outline

    def with_numbers(self, places: Iterable[Place]) -> list[str]:
        return [*self.overrides, *(line for at in places for line in assignments(at, "1", False))]

    def overrides_with(self, cells: Cells, outline: core.Problem, to: Path) -> list[str]:
        """Writes the arrays into a folder, which must last for as long as they may be read."""
        tables, lines = (
            self.tables(),
            self.with_numbers(at for at in self.given() if at not in cells),
        )
        primitives = set(outline.primitives) - set(outline.variables)
        for place, array in cells.items():
            if isinstance(array, str):
                lines += assignments(place, array, False)
                continue
            try:
                value = to_toml(array.write(to), (*place, "file"), {})
            except OSError as error:
                raise ResourceError(f"{array.key}: cannot write its data: {error}") from error
            # Only a definition can be a profile, or one of the primitive variables.
            is_state = kind_of(place) in ("initial", "exact") and place[:1] not in cells
            is_primitive = is_state and any(key.lower() in primitives for key in tables[place[0]])
            is_profile = array.values.ndim < len(outline.cells) and kind_of(place) != "define"
            lines += assignments(place, value, is_primitive or is_profile)
        return lines

    def parse_with(self, cells: Cells, outline: core.Problem, to: Path) -> core.Problem:
        return core.parse(self.text, self.overrides_with(cells, outline, to), self.file)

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
