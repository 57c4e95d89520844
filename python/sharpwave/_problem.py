"""The public face of a problem."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from ._document import NO_FILE, Document, Overrides, grid_of, scratch_folder
from ._grid import Array
from ._messages import InputError, Relay
from ._native import core
from ._sampling import Sampler, Samples
from ._toml import Values, kind_of, plain, to_toml

PathLike = str | os.PathLike[str]


def signed(text: bytes) -> bytes:
    """The first line shows later whether the rest has been edited."""
    digest = hashlib.sha256(text).hexdigest()[:12]
    return f"# Saved from Python by Sharpwave, with the checksum {digest}\n".encode() + text


class Problem:
    """A problem, from the tables of a problem file: each keyword is a table, given as a dict.

        Problem(equation={"name": "burgers"}, grid={"lower": [0], "upper": [1], "cells": [200]},
                initial={"q": lambda x: np.sin(2 * np.pi * x)},
                boundary={"all": "periodic"}, time={"end": 0.5})

    A field may be a number, a formula, an array of cell values shaped (nz, ny, nx), a DataArray or
    a function of x, y and z. Arrays are copied and functions are sampled at once. A problem never
    changes: `changed` gives a new one. A mistake raises an `InputError` that names the key.
    """

    def __init__(self, **tables: Any) -> None:
        values: Values = {}
        text = tomli_w.dumps(plain(tables, (), values)).encode(errors="surrogateescape")
        self._read(Document(text, Path.cwd() / NO_FILE, (), values), (), {})

    @classmethod
    def load(cls, path: PathLike, overrides: Overrides = ()) -> "Problem":
        """Reads a problem file. For `overrides`, see `changed`."""
        file = Path(path).absolute()
        return cls._from(Document(core.read_text(file), file), overrides, {})

    def changed(self, overrides: Overrides) -> "Problem":
        """A copy with other values, as in {"grid.cells": [400], "initial.q": array}.

        Texts such as "time.end=2" work as with --set. A dict as a value replaces the whole table.
        """
        return self._from(self._document, overrides, self._samples)

    def save(self, path: PathLike, *, overwrite: bool = False) -> Path:
        """Writes a problem file that gives the same run to the bit, and returns its path.

        Arrays and the cell values of functions go into the folder NAME_data beside it. An `exact`
        that has functions is left out. A file that `save` did not write, or that has been edited
        since, is replaced only with `overwrite`.
        """
        file = Path(path).absolute()
        if file.is_dir():
            raise InputError(f"{path} is a folder; name a file, such as problem.toml")
        if file.exists() and not overwrite:
            old = file.read_bytes()
            if old != signed(old.partition(b"\n")[2]):
                raise InputError(f"{path} is not as save wrote it; overwrite=True replaces it")
        file.parent.mkdir(parents=True, exist_ok=True)
        with self._relay():
            text = self._parse(file.parent / f"{file.stem}_data").resolved
        # What lies in this folder or below can move with it.
        inside = to_toml(f"{file.parent}/", (), {})[:-1]
        for key in ("file", "header", "library"):
            text = text.replace(f"{key} = {inside}", f'{key} = "')
        unfinished = file.with_name(f".{os.urandom(8).hex()}.toml")
        unfinished.write_bytes(signed(text.encode()))
        unfinished.replace(file)
        return Path(path)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables."""
        return tuple(self._outline.variables)

    @property
    def materials(self) -> tuple[str, ...]:
        """The names of the material's fields."""
        return tuple(self._outline.materials)

    @property
    def shape(self) -> tuple[int, ...]:
        """Of a field: (nz, ny, nx), without the axes that the grid lacks."""
        return self._grid.shape

    @property
    def centers(self) -> tuple[Array, ...]:
        """The x, y and z of the cells' centres, each with the shape of a field."""
        return tuple(map(np.array, self._grid.mesh().values()))

    @property
    def times(self) -> tuple[float, ...]:
        """The times of the frames, from 0 to the end."""
        return tuple(self._outline.frame_times)

    def __repr__(self) -> str:
        cells = " x ".join(map(str, self._grid.cells))
        return f"<Problem: {self._outline.equation} on {cells} cells, to t = {self._outline.end:g}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._from, (self._document, (), self._samples)

    @classmethod
    def _from(
        cls, document: Document, overrides: Overrides, known: Samples, earlier: Relay | None = None
    ) -> "Problem":
        problem = cls.__new__(cls)
        problem._read(document, overrides, known, earlier)
        return problem

    def _continued(self, overrides: Overrides) -> "Problem":
        """For a solver that goes on, whose user has heard all about this one."""
        return self._from(self._document, overrides, self._samples, self._relay)

    def _read(
        self, document: Document, overrides: Overrides, known: Samples, earlier: Relay | None = None
    ) -> None:
        with Relay(document.reword)():
            self._document = document = document.changed(overrides)
        self._relay = Relay(document.reword, earlier)
        self._samples: Samples = {}
        with self._relay():
            self._outline = document.outline()
            self._grid = grid_of(self._outline)
            self._data = Sampler(document, self._outline).cells(known, self._samples)
            self._relay.may_drop_tables |= any(s.has_formulas for s in self._samples)
            if self._data and earlier is None:
                with scratch_folder() as folder:
                    document.parse_with(self._data, self._outline, folder)
        self._relay.may_drop_tables = True

    def _parse(self, folder: Path) -> core.Problem:
        """For a run or a file. There an exact function's values would pass for any end time's."""
        document, data = self._document, self._data
        if any(signature.table == "exact" for signature in self._samples):
            document = document.changed({"exact": {}})
            data = {place: data[place] for place in data if kind_of(place) != "exact"}
        return document.parse_with(data, self._outline, folder)

    @contextmanager
    def _parsed(self) -> Iterator[core.Problem]:
        """Its data files last as long as this context."""
        with self._relay(), scratch_folder() as folder:
            yield self._parse(folder)


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise TypeError(f"expected a Problem, not {problem!r:.60}; Problem.load reads a file")
