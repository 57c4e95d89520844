"""Opens runs with ParaView's own XDMF readers, and compares what they see with the formulas."""

import subprocess
import sys
import tempfile
from pathlib import Path

try:
    from paraview import simple
except ImportError:
    print("skipped: ParaView's Python module is not installed")
    sys.exit(77)

PROBLEM = """
title = "<&>"
equation = {{ name = "advection" }}
grid = {{ lower = {lower}, upper = {upper}, cells = {cells} }}
material = {{ {material} }}
initial = {{ q = "{formula}" }}
boundary = {{ all = "extrapolate" }}
time = {{ end = 0.5 }}
output = {{ frames = 2 }}
"""

CASES = [
    {"lower": [1], "upper": [3], "cells": [9], "material": "u = 0", "formula": "x"},
    {
        "lower": [1, -2],
        "upper": [3, 5],
        "cells": [7, 5],
        "material": "u = 0, v = 0",
        "formula": "x + 10 * y",
    },
    {
        "lower": [1, -2, 0],
        "upper": [3, 5, 1],
        "cells": [7, 5, 3],
        "material": "u = 0, v = 0, w = 0",
        "formula": "x + 10 * y + 100 * z",
    },
]


def check(reader, case):
    assert list(reader.TimestepValues) == [0, 0.25, 0.5]
    reader.UpdatePipeline(0.5)
    # Not servermanager.Fetch, which in Debian's ParaView 5.11 garbles any rectilinear grid.
    grid = reader.GetClientSideObject().GetOutputDataObject(0)
    while grid.IsA("vtkMultiBlockDataSet"):
        grid = grid.GetBlock(0)
    values = grid.GetCellData().GetArray("q")
    assert values.GetNumberOfTuples() == grid.GetNumberOfCells() > 1
    assert grid.GetCellData().GetArray("u") is not None
    assert abs(grid.GetBounds()[1] - case["upper"][0]) < 1e-6
    for cell in range(grid.GetNumberOfCells()):
        x0, x1, y0, y1, z0, z1 = grid.GetCell(cell).GetBounds()
        expected = (x0 + x1) / 2 + 10 * (y0 + y1) / 2 + 100 * (z0 + z1) / 2
        assert abs(values.GetValue(cell) - expected) < 1e-5, (cell, expected)


for case in CASES:
    with tempfile.TemporaryDirectory() as folder:
        problem = Path(folder, "p.toml")
        problem.write_text(PROBLEM.format(**case))
        subprocess.run([sys.argv[1], "run", problem, "--out", folder], check=True)
        index = f"{folder}/index.xdmf"
        check(simple.XDMFReader(FileNames=[index]), case)
        if hasattr(simple, "Xdmf3ReaderS"):
            check(simple.Xdmf3ReaderS(FileName=[index]), case)
