"""A bar on standard error, for calls that turn out to be long."""

import sys
import time
from typing import Any

from ._native import core

PATIENCE = 2.0  # seconds before it appears
SLICE = 0.1  # seconds of stepping between two looks at it, and for Ctrl-C


class Progress:
    def __init__(self, start: float, end: float, is_wanted: bool, measure: str = "t =") -> None:
        self.start, self.end, self.measure = start, end, measure
        self.due = time.monotonic() + PATIENCE if is_wanted else float("inf")
        self.bar: Any = None

    def show(self, now: float) -> None:
        if self.bar is None:
            if time.monotonic() < self.due or not core.is_root() or sys.stderr is None:
                return
            from tqdm import tqdm

            is_watched = sys.stderr.isatty() or "ipykernel" in sys.modules
            self.bar = tqdm(
                desc=self.describe(now),
                initial=now - self.start,
                total=self.end - self.start,
                bar_format="{desc} {percentage:3.0f}%|{bar}| {remaining} left",
                mininterval=0.2 if is_watched else 10,
                miniters=0,
            )
        self.bar.set_description_str(self.describe(now), refresh=False)
        self.bar.update(min(now - self.start, self.bar.total) - self.bar.n)

    def describe(self, now: float) -> str:
        return f"sharpwave: {self.measure} {now:.5g} of {self.end:.5g}"

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *error: object) -> None:
        if self.bar is not None:
            self.bar.close()
