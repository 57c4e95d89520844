"""Running the shipped problems, and putting tables and figures into docs/."""

import json
import re
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from sharpwave_plot.data import Run

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "validation.md"
SCRATCH = tempfile.TemporaryDirectory()


def sharpwave(command: str, problem: str | Path, overrides: Iterable[str], *options: str) -> Any:
    file = problem if isinstance(problem, Path) else ROOT / "problems" / f"{problem}.toml"
    words = [str(ROOT / "build" / "sharpwave"), command, str(file)]
    words += [word for override in overrides for word in ("--set", override)]
    done = subprocess.run([*words, "--json", *options], capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    return json.loads(done.stdout)


def run(problem: str, *overrides: str) -> Run:
    folder = tempfile.mkdtemp(dir=SCRATCH.name)
    sharpwave("run", problem, overrides, "--out", folder)
    return Run(Path(folder))


def study(problem: str, cells: str, *options: str) -> Any:
    return sharpwave("converge", problem, [], "--cells", cells, *options)


def errors(result: Any, variable: str, norm: str = "L1") -> list[str]:
    """Each row's error, with its order in brackets."""
    texts = []
    for row in result["rows"]:
        order = row["orders"][variable][norm]
        error = re.sub(r"e-0", "e-", f"{row['errors'][variable][norm]:.2e}")
        texts.append(error + ("" if order is None else f" ({order:.1f})"))
    return texts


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
