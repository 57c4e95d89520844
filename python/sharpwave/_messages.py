"""Errors, and the solver's notices."""

import inspect
import re
import sys
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Error(Exception):
    """The base of Sharpwave's errors."""


class InputError(Error, ValueError):
    """The problem or an argument is at fault. The message names the key."""


class NumericalError(Error, ArithmeticError):
    """The run has failed. A `Solver` keeps its last good state."""


class ResourceError(Error, OSError):
    """A file, memory, the device or the compiler has failed."""


class UnknownField(InputError, KeyError):
    __str__ = InputError.__str__  # KeyError's would put it in quotes


class SharpwaveWarning(UserWarning):
    """What the command line prints as a notice or a warning."""


# These say what the user is waiting for, and cannot be kept for later.
ABOUT_WAITING = ("compiling ", "waiting for another ", "setting up ")
KEYWORDS = {"--restart": "restart=True", "--overwrite": "overwrite=True"} | {
    "--shrink-step": "shrink_step=True",
    **{f"--{name}": name for name in ("out", "cells", "reference", "schemes")},
}

pending: deque[str] = deque()


def receive(text: str) -> None:
    """The compiled module calls this, from any thread."""
    if text.startswith(ABOUT_WAITING):
        print(f"sharpwave: {text}", file=sys.stderr, flush=True)
    else:
        pending.append(text)


def with_keywords(text: str) -> str:
    """Names Python's arguments in place of the command's flags."""
    return re.sub(r"(?<= )--[a-z-]+|^--[a-z-]+", lambda flag: KEYWORDS.get(flag[0], flag[0]), text)


def warn(text: str) -> None:
    """Blames the first line outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith(("sharpwave.", "contextlib")):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, SharpwaveWarning, stacklevel=level)


class Relay:
    """Passes on the compiled module's messages about one problem, each notice only once."""

    def __init__(self, reword: Callable[[str], str], earlier: "Relay | None" = None) -> None:
        self.reword = reword
        self.told: set[str] = set() if earlier is None else earlier.told
        # A definition may then seem unused, though it has served.
        self.may_drop_tables = earlier is not None

    def flush(self) -> None:
        while pending:
            text = with_keywords(self.reword(pending.popleft().removeprefix("warning: ")))
            if text not in self.told and not (self.may_drop_tables and "no formula uses" in text):
                self.told.add(text)
                warn(text)

    @contextmanager
    def __call__(self) -> Iterator[None]:
        try:
            yield
        except Error as error:
            error.args = (with_keywords(self.reword(str(error))),)
            raise
        finally:
            self.flush()
