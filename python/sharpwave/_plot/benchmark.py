"""The figure of what `sharpwave bench --json` has printed."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from .._messages import InputError
from .draw import plain
from .figures import Canvas

RATE = "million cell-stages a second"


@dataclass(frozen=True)
class Timing:
    source: str
    device: str
    name: str
    grid: str
    precision: str
    threads: int
    ranks: int
    rates: tuple[float, float, float]  # the slowest, the median and the fastest, in millions

    @property
    def case(self) -> str:
        return f"{self.name}, {self.grid}, {self.precision}"

    @property
    def workers(self) -> int:
        return self.threads * self.ranks


def is_one(source: Any) -> bool:
    return isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".json"


def read(label: str, path: Path) -> list[Timing]:
    try:
        results = json.loads(path.read_bytes())
        return [
            Timing(
                label,
                results["machine"]["device"],
                row["name"],
                " x ".join(map(str, row["grid"])),
                row["precision"],
                int(row["threads"]),
                int(row["ranks"]),
                (row["slowest"] / 1e6, row["cell_stages_per_second"] / 1e6, row["fastest"] / 1e6),
            )
            for row in results["cases"]
        ]
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is not what `sharpwave bench --json` prints") from error


def series_of(timings: list[Timing]) -> dict[str, list[Timing]]:
    """Files from one kind of device continue each other's curves, unless they overlap."""
    are_apart = len({timing.device for timing in timings}) > 1 or len(timings) > len(
        {(timing.case, timing.workers) for timing in timings}
    )
    series: dict[str, list[Timing]] = {}
    for timing in timings:
        label = f"{timing.case} ({timing.source})" if are_apart else timing.case
        series.setdefault(plain(label), []).append(timing)
    return {label: sorted(own, key=lambda timing: timing.workers) for label, own in series.items()}


def ranges_of(timings: list[Timing]) -> list[list[float]]:
    return [[abs(timing.rates[end] - timing.rates[1]) for timing in timings] for end in (0, 2)]


def draw_rates(axes: Axes, series: dict[str, list[Timing]]) -> None:
    timings = [own[0] for own in series.values()]
    colours = ["C0" if timing.precision == "double" else "C1" for timing in timings]
    medians = [timing.rates[1] for timing in timings]
    axes.barh(list(series), medians, xerr=ranges_of(timings), color=colours)
    axes.invert_yaxis()
    axes.set_xlabel(RATE)
    axes.grid(axis="x", alpha=0.3)


def draw_scaling(rates: Axes, shares: Axes, series: dict[str, list[Timing]]) -> None:
    everything = [timing for own in series.values() for timing in own]
    by_ranks = len({timing.threads for timing in everything}) == 1
    has_ranks = any(timing.ranks > 1 for timing in everything)
    kinds = list(dict.fromkeys((timing.name, timing.grid) for timing in everything))
    sources = list(dict.fromkeys(timing.source for timing in everything))
    ticks = set()
    for label, own in series.items():
        counts = [timing.ranks if by_ranks else timing.workers for timing in own]
        ticks.update(counts)
        medians = [timing.rates[1] for timing in own]
        number = kinds.index((own[0].name, own[0].grid))
        style: dict[str, Any] = {
            "color": f"C{number % 10}",
            "linestyle": "-" if own[0].precision == "double" else "--",
            "marker": "osD^v"[sources.index(own[0].source) % 5],
            "markersize": 4,
            "fillstyle": "full" if own[0].precision == "double" else "none",
        }
        rates.errorbar(counts, medians, yerr=ranges_of(own), **style)
        each = [median / count for median, count in zip(medians, counts, strict=True)]
        shares.plot(counts, [100 * rate / each[0] for rate in each], label=label, **style)
    for axes in (rates, shares):
        axes.set_xscale("log")
        axes.set_xticks(sorted(ticks), [str(count) for count in sorted(ticks)])
        axes.set_xticks([], minor=True)
        axes.set_xlabel("ranks" if by_ranks else "threads of all ranks" if has_ranks else "threads")
        axes.grid(alpha=0.3)
    rates.set_yscale("log")
    rates.set_ylabel(RATE)
    shares.axhline(100, color="grey", linewidth=1)
    shares.set_ylim(0, 1.05 * shares.get_ylim()[1])
    shares.set_ylabel("parallel efficiency, %")
    shares.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))


def draw(sources: dict[str, Any], canvas: Canvas) -> tuple[str, list[Axes]]:
    """The scaling if a case has several timings, and otherwise bars. Returns a title too."""
    timings = [timing for label, path in sources.items() for timing in read(label, Path(path))]
    if not timings:
        raise InputError("the benchmark has no rows")
    series = series_of(timings)
    if any(len(own) > 1 for own in series.values()):
        panels = canvas(1, 2, (12, max(4, 1 + 0.2 * len(series))))
        if len(panels) != 2:
            raise InputError("ax: this figure takes 2 axes")
        draw_scaling(panels[0], panels[1], series)
    else:
        panels = canvas(1, 1, (9, 1.5 + 0.25 * len(series)))
        draw_rates(panels[0], series)
    return ", ".join(dict.fromkeys(timing.device for timing in timings)), panels
