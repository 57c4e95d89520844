"""Stepping under the user's control."""

import json
import math
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from . import _changes
from ._frames import Frames, Gauges, equation_attributes, summary_attributes
from ._functions import Fields
from ._grid import Array
from ._messages import InputError, UnknownField
from ._native import core
from ._problem import Problem, require_problem
from ._progress import SLICE, Progress

if TYPE_CHECKING:
    import xarray

Callback = Callable[["Solver"], object]


class Solver:
    """A problem's state, which you advance, read and change.

        solver = Solver(problem)
        solver.advance_to(0.5)
        solver["u"] = -solver["u"]

    `solver[name]` is a copy of a variable, a derived or output field, a material, or a map such as
    `p_rms`. It is shaped (nz, ny, nx). To change the solver, assign to it; `solver[name][0] = 1`
    changes only the copy.
    """

    def __init__(self, problem: Problem) -> None:
        require_problem(problem)
        with problem._parsed() as parsed:
            self._begin(problem, parsed)

    @property
    def problem(self) -> Problem:
        """The problem that it was made from."""
        return self._given

    @property
    def time(self) -> float:
        """The time of its state."""
        return self._core.time

    @property
    def steps(self) -> int:
        """How many it has taken."""
        return self._core.steps

    def advance_to(
        self, time: float, callback: Callback | None = None, *, progress: bool = True
    ) -> None:
        """Steps to exactly this time, which may lie past the problem's end.

        `callback(solver)` runs after every step, and may read and change the solver. If it raises,
        or at Ctrl-C, the solver stands at the end of a step and can go on.
        """
        with Progress(self.time, time, progress) as bar:
            self._advance(time, callback, bar)

    def step(self) -> float:
        """Takes one step, and returns its length. One of them ends exactly at the problem's end."""
        with self._stepping(), self._problem._relay():
            before = self.time
            self._reach(math.nextafter(before, math.inf))
            self._core.advance(self._problem._outline.end, 0)
        return self.time - before

    def __getitem__(self, name: str) -> Array:
        found = self._core.fields([name]) if isinstance(name, str) else {}
        if name not in found:
            raise UnknownField(f"there is no field {name!r}; there are {', '.join(self.keys())}")
        return found[name]

    def __setitem__(self, name: str, value: Any) -> None:
        self.update({name: value})

    def keys(self) -> list[str]:
        """The names of the fields that can be read now."""
        return list(self._core.fields([]))

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def update(self, fields: Mapping[str, Any] | None = None, /, **more: Any) -> None:
        """Sets variables and materials together: all of them or, if one is refused, none.

        A value is a number, an array, a DataArray or a function; for a material also a formula.
        The variables keep their values when the material changes. A state may also be given by the
        surface and the velocities of water, or the velocities and the pressure of a gas.
        """
        with self._lock:
            problem, read, given = self._problem, self._core.fields, {**(fields or {}), **more}
            known = [*problem._outline.state_names, *problem.materials]
            for name in given.keys() - set(known):
                raise UnknownField(f"{name!r} cannot be set; those that can are {', '.join(known)}")
            state, material = {}, {}
            for name, value in given.items():
                if name not in problem.materials:
                    state[name] = _changes.as_state(problem, name, value, self.time)
                else:
                    material[name] = _changes.as_cells(problem, name, value)
            if all(self._holds(name, value) for name, value in material.items()):
                material = {}
            if not state and not material:
                return
            end = problem._outline.end
            if not all(n in problem.variables and isinstance(state[n], np.ndarray) for n in state):
                on_new_material = self._successor({}, material, end)[0] if material else self._core
                state = _changes.by_event(problem, state, on_new_material)
            state = _changes.with_dry_land_at_rest(problem, state, read)
            # Single precision chooses its units from the state that it starts with.
            if material or problem._outline.is_single:
                self._start_anew(state, material, end)
            else:
                with problem._relay():
                    self._core.set_state(state)

    def dataset(self) -> "xarray.Dataset":
        """The present fields as one frame of `run`, with the gauges so far."""
        from ._dataset import in_memory

        with self._lock:
            fields = {name: values[None] for name, values in self._core.fields([]).items()}
            return in_memory(self._frames([self.time], fields), fields).isel(time=0)

    def __repr__(self) -> str:
        return f"<Solver at t = {self.time:g}, after {self.steps} steps, of {self._given!r}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Solver cannot be copied or pickled; its problem and its dataset() can")

    def _begin(self, problem: Problem, parsed: core.Problem) -> None:
        self._given = problem
        self._as_set = problem  # with the materials that its user has set, and not yet mixed
        self._problem = problem  # as it is solved now
        self._core = core.Solver(parsed, None)
        self._gauge_tables: list[str] = []
        self._lock = threading.RLock()
        self._is_stepping = self._is_recording = False

    @contextmanager
    def _stepping(self) -> Iterator[None]:
        with self._lock:
            if self._is_stepping:
                raise InputError("the solver is being advanced already")
            self._is_stepping = True
        try:
            yield
        finally:
            self._is_stepping = False

    def _advance(self, time: float, callback: Callback | None, bar: Progress) -> None:
        now = self.time
        if not now <= time < math.inf:
            raise InputError(f"cannot advance from t = {now} to t = {time}")
        with self._stepping(), self._problem._relay():
            self._reach(time)
            while now < time:
                with self._lock:
                    self._core.advance(float(time), 0 if callback else SLICE)
                now = self.time
                self._problem._relay.flush()
                bar.show(now)
                if callback:
                    callback(self)

    def _reach(self, time: float) -> None:
        """Checks and steps depend on the end, so a later one takes a new problem."""
        if time <= self._problem._outline.end:
            return
        with self._lock:
            try:
                self._start_anew({}, {}, 2 * time)  # and so not at every call
            except InputError:  # a time series may end sooner
                self._start_anew({}, {}, time)

    def _holds(self, material: str, value: Any) -> bool:
        """Then it stays as it is, with what a formula has told of it within the cells."""
        is_steady = material not in self._problem._outline.moving_materials
        return is_steady and isinstance(value, np.ndarray) and np.array_equal(value, self[material])

    def _start_anew(self, state: Fields, material: dict[str, Any], end: float) -> None:
        """A new solver takes over. Its kernels and checks are those of the changed problem."""
        successor = self._successor(state, material, end)
        self._gauge_tables.append(self._core.drain_gauges())
        self._core, self._problem, self._as_set = successor

    def _successor(
        self, state: Fields, material: dict[str, Any], end: float
    ) -> tuple[core.Solver, Problem, Problem]:
        if self._is_recording:
            raise InputError(
                "a run with `out` takes no new material, and a new state only in double "
                "precision; use a Solver, or run without `out`"
            )
        base, as_set, read = self._problem, self._as_set, self._core.fields
        tables = {"initial": read(list(base.variables)) | state, "exact": {}, "time.end": end}
        if material:
            tables |= _changes.as_overrides(_changes.partners(base, material, read))
            overrides = _changes.as_overrides(material) | {"initial": {}, "exact": {}}
            base = as_set = as_set._continued(overrides)
        changed = base._continued(tables)
        with changed._parsed() as parsed:
            return core.Solver(parsed, self._core), changed, as_set

    def _record(
        self, out: Path, overwrite: bool, restart: bool, callback: Callback | None, bar: Progress
    ) -> None:
        def after_step() -> None:
            self._problem._relay.flush()
            bar.show(self.time)
            if callback:
                callback(self)

        self._is_recording = True
        with self._stepping(), self._problem._relay():
            self._core.record(out, overwrite, restart, after_step, 0 if callback else SLICE)
        bar.show(self.time)

    def _frames(self, times: list[float], fields: Fields) -> Frames:
        """Each of `fields` has an entry for each time. A material with just one is steady."""
        outline = self._problem._outline
        self._gauge_tables.append(self._core.drain_gauges())
        self._gauge_tables = [text for text in self._gauge_tables if text.count("\n") > 1]
        attributes = {"title": outline.title, "variables": " ".join(outline.variables)}
        attributes |= equation_attributes(outline.equation, dict(outline.parameters))
        attributes |= summary_attributes(json.loads(self._core.summary()))
        steady = {name for name in outline.materials if len(fields[name]) == 1}
        gauges = Gauges.from_csv(self._gauge_tables, dict(outline.gauges))
        return Frames(
            self._problem._grid,
            dict(enumerate(times)),
            attributes | {"materials": " ".join(outline.materials)},
            list(fields),
            steady,
            lambda name, frame, window: fields[name][0 if name in steady else frame][window],
            lambda: gauges,
        )
