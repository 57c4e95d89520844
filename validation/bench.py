"""Running the shipped problems, and putting tables and figures into docs/."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray
from matplotlib.figure import Figure

import sharpwave

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "validation.md"


def shipped(name: str, *overrides: str) -> sharpwave.Problem:
    return sharpwave.Problem.load(ROOT / "problems" / f"{name}.toml", overrides)


def run(name: str, *overrides: str) -> xarray.Dataset:
    return sharpwave.run(shipped(name, *overrides))


def errors(table: Any, variable: str, norm: str = "L1") -> list[str]:
    """Each row's error, with its order in brackets."""
    rows = table[table["variable"] == variable]
    return [
        f"{error:.2e}".replace("e-0", "e-") + ("" if math.isnan(order) else f" ({order:.1f})")
        for error, order in zip(rows[norm], rows[f"{norm}_order"], strict=True)
    ]


def new_figure(rows: int, columns: int, width: float, height: float) -> tuple[Figure, list[Any]]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, list(np.ravel(figure.subplots(rows, columns, squeeze=False)))


def put_table(
    name: str, header: Sequence[object], rows: Iterable[Sequence[object]], page: Path = PAGE
) -> None:
    """Replaces what stands between <!-- name --> and the next <!-- end --> on the page."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in [header, *rows]]
    lines.insert(1, "|---" * len(header) + "|")
    before, mark, rest = page.read_text().partition(f"<!-- {name} -->\n")
    page.write_text(before + mark + "\n".join(lines) + "\n" + rest[rest.index("<!-- end -->") :])


def put_figure(name: str, figure: Figure) -> None:
    figure.savefig(ROOT / "docs" / "figures" / f"{name}.png", dpi=90)
