"""Results, wherever they are kept. Datasets and figures are both made from these."""

import io
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._grid import Array, Grid

Window = tuple[Any, ...]  # indices and slices, in the order z, y, x

SUMMARY_KEYS = (
    *("status", "steps", "rejected_steps", "safeguarded_faces", "stepping_seconds"),
    *("cell_stages_per_second", "backend", "threads", "ranks", "version", "error"),
)


@dataclass(frozen=True)
class Gauges:
    positions: dict[str, list[float]]
    times: Array
    fields: dict[str, Array]  # each shaped (gauge, time)

    @staticmethod
    def from_csv(tables: list[str], positions: dict[str, list[float]]) -> "Gauges | None":
        """From parts of gauges.csv, each with the header."""
        if not tables:
            return None
        header = tables[0].partition("\n")[0].strip().split(",")
        rows = "".join(table.partition("\n")[2] for table in tables)
        values = np.loadtxt(io.StringIO(rows), delimiter=",") if rows.strip() else np.empty(0)
        columns = dict(zip(header, values.reshape(-1, len(header)).T, strict=True))
        pairs = [column.rsplit(".", 1) for column in header[1:]]
        names = {gauge: positions.get(gauge, []) for gauge, _ in pairs}
        fields = {
            field: np.array([columns[f"{gauge}.{field}"] for gauge in names])
            for field in dict.fromkeys(field for _, field in pairs)
        }
        return Gauges(names, columns["time"], fields)


@dataclass(frozen=True)
class Frames:
    grid: Grid
    times: dict[int, float]  # by the frame's number
    attributes: dict[str, Any]
    names: list[str]
    steady: set[str]  # the fields that are the same in all frames
    read: Callable[[str, int, Window], Array]  # a field in a frame; NaN where it has none yet
    gauges: Callable[[], Gauges | None]


def equation_attributes(name: str, parameters: dict[str, str]) -> dict[str, Any]:
    attributes: dict[str, Any] = {"equation": name}
    for key, text in parameters.items():
        try:
            attributes[f"equation_{key}"] = float(text)
        except ValueError:
            attributes[f"equation_{key}"] = text
    return attributes


def summary_attributes(summary: dict[str, Any]) -> dict[str, Any]:
    changes = {"changes": "\n".join(summary["changes"])} if "changes" in summary else {}
    return {key: summary[key] for key in SUMMARY_KEYS if summary.get(key) is not None} | changes


def study_rows(study: dict[str, Any]) -> list[dict[str, Any]]:
    """The content of study.json, with a row for each scheme, grid and variable."""
    rows = []
    for run in study["rows"]:
        for variable, errors in run["errors"].items():
            row = {"scheme": run["scheme"], "cells": run["cells"][0], "variable": variable}
            for norm, error in errors.items():
                order = run["orders"][variable][norm]
                row |= {norm: error, f"{norm}_order": math.nan if order is None else order}
            notes = run.get("notes", {}).get(variable, {})
            row |= {
                "grid": "x".join(map(str, run["cells"])),
                "steps": run["steps"],
                "seconds": run["seconds"],
                "limited_by": run.get("limited_by", {}).get(variable, ""),
                "notes": "; ".join(f"{norm}: {note}" for norm, note in notes.items()),
            }
            rows.append(row)
    return rows
