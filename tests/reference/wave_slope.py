"""The acoustics interface errors of the wave-slope form, from a transcription of its formulas.

This shares no code with Sharpwave. experiments/acoustics_test.cpp holds the figures that it prints.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def psi(a: Array, b: Array, c: Array, d: Array) -> Array:
    roughness = [
        13 / 12 * (b - a) ** 2 + (3 * b - a) ** 2 / 4,
        13 / 12 * (c - b) ** 2 + (b + c) ** 2 / 4,
        13 / 12 * (d - c) ** 2 + (3 * c - d) ** 2 / 4,
    ]
    w = [k / (1e-36 + value) ** 2 for k, value in zip((1, 6, 3), roughness, strict=True)]
    return np.array((w[0] * (5 * b - 2 * a) + w[1] * (b + 2 * c) + w[2] * (4 * c - d)) / 6 / sum(w))


def waves(jump: Array, z_left: Array, z_right: Array) -> tuple[Array, Array]:
    to_left = (z_right * jump[1] - jump[0]) / (z_left + z_right)
    to_right = (z_left * jump[1] + jump[0]) / (z_left + z_right)
    return np.array([-z_left * to_left, to_left]), np.array([z_right * to_right, to_right])


def rate_of_change(q: Array, rho: Array, c: Array, dx: float) -> Array:
    """rho and c have three ghost cells at each end."""
    z, faces = rho * c, q.shape[1] + 1
    padded = np.pad(q, ((0, 0), (3, 3)), "edge")
    left, right = padded[:, 2:-3].copy(), padded[:, 3:-2].copy()
    for family in waves(np.diff(padded), z[:-1], z[1:]):
        own = family[:, 2:-2]
        square = np.maximum((own**2).sum(0), 1e-80)
        theta = [(family[:, k : k + faces] * own).sum(0) / square for k in range(5)]
        left += psi(theta[0], theta[1], theta[2], theta[3]) * own
        right -= psi(theta[4], theta[3], theta[2], theta[1]) * own
    slow, fast = waves(right - left, z[2:-3], z[3:-2])
    across = left[:, 1:] - right[:, :-1]
    total = np.array([(z * c)[3:-3] * across[1], across[0] / rho[3:-3]])
    return np.array(-((c[3:-2] * fast)[:, :-1] - (c[2:-3] * slow)[:, 1:] + total) / dx)


def l1_error(cells: int, half_width: float) -> float:
    dx = 20 / cells
    x = -10 + (np.arange(-3, cells + 3) + 0.5) * dx
    rho, c = np.where(x < 0, 1.0, 4.0), np.where(x < 0, 1.0, 0.5)

    def pulse(s: Array) -> Array:
        return np.asarray(np.maximum(0, 1 - ((s + 4) / half_width) ** 2) ** 6, dtype=np.float64)

    def averages(function: Callable[[Array], Array]) -> Array:
        nodes, weights = np.polynomial.legendre.leggauss(8)
        return np.array(function(x[3:-3, None] + nodes * dx / 2) @ weights / 2)

    q, time = np.array([averages(pulse)] * 2), 0.0
    while time < 8 - 1e-12:
        dt = min(1.45 * dx, 8 - time)
        time += dt
        stage = q
        for number in range(9):
            stage = stage + dt / 6 * rate_of_change(stage, rho, c, dx)
            if number == 4:
                q = q / 25 + 9 / 25 * stage
                stage = 15 * q - 5 * stage
        q = q + 0.6 * stage + dt / 10 * rate_of_change(stage, rho, c, dx)
    exact = averages(lambda s: np.where(s < 0, pulse(-s - 8) / 3, pulse(2 * s - 8) * 4 / 3))
    return float(dx * np.abs(q[0] - exact).sum())


if __name__ == "__main__":
    for a in (1, 4):
        print(f"a = {a}:", ", ".join(f"{l1_error(n, a):.3e}" for n in (200, 400, 800, 1600)))
