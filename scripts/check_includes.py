"""Checks that includes run only downwards, and that the generic core names no equation.

docs/architecture.md says what each folder is for.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the bottom up. A folder includes only itself and those before it.
KERNELS = "numbers grid riemann reconstruction methods launch equations".split()
SOURCES = (
    "base grid formula compile problem io data time device fields boundary precision modules state "
    "observers solver input clawpack equations run study bench verify testing cli"
).split()
LAYERS = [f"kernels/{name}" for name in KERNELS] + [f"src/{name}" for name in SOURCES]

# An equation knows no traversal, and only its own file on the host knows an equation.
BARRED = {("kernels/equations", "kernels/launch")} | {
    (layer, "kernels/equations") for layer in LAYERS if not layer.endswith("/equations")
}

GENERIC = {"kernels/reconstruction", "kernels/methods", "kernels/launch", "src/solver"}
FEATURES = re.compile(
    r"water|(?<![a-z])gas|acoustic|elastic|advect|burgers|friction|manning|discharge|radial|"
    r"gravity|outlet|shore|(?<![a-z])bed(?![a-z])",
    re.IGNORECASE,
)


def folder_of(path: str) -> str:
    return "/".join(path.split("/")[:2])


def faults(path: str, text: str) -> Iterator[str]:
    own = folder_of(path)
    if own not in LAYERS:
        yield f"{path}: {own} has no place among the layers of {Path(__file__).name}"
        return
    for number, line in enumerate(text.splitlines(), 1):
        if include := re.match(r'#include "([^"{]*/[^"]*)"', line):
            name = include[1]
            other = folder_of(name if name.startswith("kernels/") else f"src/{name}")
            if other not in LAYERS[: LAYERS.index(own) + 1] or (own, other) in BARRED:
                yield f"{path}:{number}: {own} may not include {other}"
        elif own in GENERIC and (word := FEATURES.search(line.partition("//")[0])):
            yield f"{path}:{number}: '{word[0]}' belongs in an equation's own rules"


def main(root: Path) -> int:
    files = [file for top in ("kernels", "src") for file in (root / top).glob("*/**/*.[ch]pp")]
    found = [
        fault
        for file in sorted(files)
        for fault in faults(file.relative_to(root).as_posix(), file.read_text())
    ]
    print("\n".join(found) or f"includes: {len(files)} files keep to their layers")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(Path(__file__).resolve().parents[1]))
