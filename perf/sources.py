"""Times 2D sound with sources against the same without. The two run in turns on one core."""

import os
import statistics

from sharpwave_runs import PROGRAM, case_file, processor, run_program

PLAIN = ["scheme={}", "time.end=0.3"]
WALLS = "boundary={all='wall'}"
SILENCE = "initial={p=0}"


def speakers(count: int) -> str:
    """On a square lattice, each two cells wide and with a signal of its own."""
    side = round(count**0.5)
    places = [(2 * n + 1) / side - 1 for n in range(side)]
    terms = (
        f"sin({20 + n} * t) * exp(-((x - {x:.3f})^2 + (y - {y:.3f})^2) / 0.004^2)"
        for n, (x, y) in enumerate((x, y) for x in places for y in places)
    )
    return "source.p=" + " + ".join(terms)


CASES = {
    "one small source": [speakers(1)],
    "64 small sources": [speakers(64)],
    "a source in every cell": ["source.p=sin(20 * t) * cos(x + y)"],
    "damping in every cell": ["source.p=-0.1 * p"],
    "a force against all walls": ["source={u=0.1, v=0.1}", WALLS],
    "one small source in still air": [speakers(1), SILENCE],
}


def seconds(overrides: list[str]) -> tuple[float, float]:
    """For the steps, and for the whole run."""
    run = run_program([str(PROGRAM)], case_file("acoustics_2d"), PLAIN + overrides)
    return run["stepping_seconds"], run["total_seconds"]


def main() -> None:
    print(f"{processor()}; median of 5\n\n| case | stepping | whole run |\n|---|---|---|")
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    for label, overrides in CASES.items():
        turns = [(seconds(overrides), seconds([])) for _ in range(5)]
        ratios = (statistics.median(own[n] / plain[n] for own, plain in turns) for n in (0, 1))
        print(f"| {label} | " + " | ".join(f"{ratio:.2f}" for ratio in ratios) + " |", flush=True)


if __name__ == "__main__":
    main()
