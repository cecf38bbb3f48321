"""Wasserstein and bottleneck distances, against POT and GUDHI.

All inputs come from H1 Rips diagrams of the paper's torus, but for one uniform square.
"""

import math
from collections.abc import Iterator
from functools import cache, partial

import numpy as np
import persiwave
from harness import Case
from numpy.typing import NDArray

Array = NDArray[np.float64]
Pair = tuple[Array, Array]

CLOUDS = 1000
STEP = 1.975 / 79
SIDE = 80


@cache
def diagrams() -> list[Array]:
    """Diagrams of about 490 points each."""
    clouds = persiwave.sample("torus", clouds=CLOUDS, points=1000, seed=0)
    return [persiwave.rips(cloud)[1] for cloud in clouds]


def pooled(points: int) -> Pair:
    """Two large diagrams, each the union of its own small ones."""
    bars = np.vstack(diagrams())
    return bars[:points], bars[points : 2 * points]


def uniform(points: int) -> Pair:
    """A hard case: the diagonal is too far to take any point."""
    a, b = np.random.default_rng(0).random((2, points, 2)) + np.array([0, 5])
    return a, b


def on_grid(count: int) -> Array:
    """The mean of the first diagrams: birth, death and mass of each occupied cell."""
    cells = np.floor(np.vstack(diagrams()[:count]) / STEP)
    kept = (cells[:, 0] < cells[:, 1]) & (cells[:, 1] < SIDE)
    cells, counts = np.unique(cells[kept], axis=0, return_counts=True)
    return np.column_stack([(cells + 0.5) * STEP, counts / count])


@cache
def convergence_curve() -> list[Pair]:
    """Means of more and more diagrams, each with the mean of all."""
    reference = on_grid(CLOUDS)
    return [(on_grid(count), reference) for count in range(50, 501, 50)]


def grid_ours(pairs: list[Pair], p: int) -> list[float]:
    """OT with q = p."""
    return [
        persiwave.wasserstein(a[:, :2], b[:, :2], p=p, q=p, a_mass=a[:, 2], b_mass=b[:, 2])
        for a, b in pairs
    ]


def grid_pot(pairs: list[Pair], p: int) -> list[float]:
    """POT on the occupied cells, with one more atom on each side for the diagonal."""
    import ot

    # Offsets are whole cells, so a table of powers makes the cost matrix quickly.
    powers = (np.arange(SIDE) * STEP) ** p
    table = powers[abs(np.arange(SIDE)[:, None] - np.arange(SIDE))]
    distances = []
    for a, b in pairs:
        x, y = (a[:, :2] / STEP).astype(int), (b[:, :2] / STEP).astype(int)
        costs = np.zeros((len(a) + 1, len(b) + 1))
        costs[:-1, :-1] = table[x[:, 0]][:, y[:, 0]] + table[x[:, 1]][:, y[:, 1]]
        costs[:-1, -1] = 2 * ((a[:, 1] - a[:, 0]) / 2) ** p
        costs[-1, :-1] = 2 * ((b[:, 1] - b[:, 0]) / 2) ** p
        supply = np.append(a[:, 2], b[:, 2].sum())
        demand = np.append(b[:, 2], a[:, 2].sum())
        distances.append(ot.emd2(supply, demand, costs, numItermax=10**9) ** (1 / p))
    return distances


def w2_ours(pair: Pair) -> float:
    """W2 in the Euclidean norm."""
    return float(persiwave.wasserstein(*pair, p=2, q=2))


def w2_pot(pair: Pair) -> float:
    """POT called directly, since GUDHI's wrapper caps the number of iterations."""
    import ot
    from scipy.spatial.distance import cdist

    a, b = pair
    costs = np.zeros((len(a) + 1, len(b) + 1))
    costs[:-1, :-1] = cdist(a, b, "sqeuclidean")
    costs[:-1, -1] = (a[:, 1] - a[:, 0]) ** 2 / 2
    costs[-1, :-1] = (b[:, 1] - b[:, 0]) ** 2 / 2
    supply = np.append(np.ones(len(a)), len(b))
    demand = np.append(np.ones(len(b)), len(a))
    return math.sqrt(ot.emd2(supply, demand, costs, numItermax=10**9))


def w2_hera(pair: Pair) -> float:
    """Hera at its default, which is approximate: within 1%."""
    from gudhi.hera import wasserstein_distance

    return float(wasserstein_distance(*pair, order=2, internal_p=2))


def bottleneck_ours(pair: Pair) -> float:
    """The exact bottleneck distance."""
    return float(persiwave.bottleneck(*pair))


def bottleneck_gudhi(pair: Pair) -> float:
    """GUDHI's default, which may err in the last bits."""
    import gudhi

    return float(gudhi.bottleneck_distance(*pair))


def bottleneck_hera(pair: Pair) -> float:
    """Hera at its default, which is approximate: within 1%."""
    from gudhi.hera import bottleneck_distance

    return float(bottleneck_distance(*pair))


def agree(ours: float | list[float], theirs: float | list[float]) -> bool:
    """Equal to nine digits."""
    return bool(np.allclose(ours, theirs, rtol=1e-9, atol=0))


def cases() -> Iterator[Case]:
    """The rows of the table."""
    for p in (1, 2, 3, 4):
        yield Case(
            f"10 means on the 80 x 80 grid, p = q = {p}",
            convergence_curve,
            {"persiwave": partial(grid_ours, p=p), "POT": partial(grid_pot, p=p)},
            agree,
        )
    for points in (500, 5000):
        yield Case(
            f"W2, {points:,} points",
            partial(pooled, points),
            {"persiwave": w2_ours, "POT": w2_pot, "Hera (1%)": w2_hera},
            agree,
        )
    # No exact peer can run this: POT's cost matrix alone would take 20 GB.
    yield Case("W2, 50,000 points", partial(pooled, 50_000), {"persiwave": w2_ours}, agree)
    for name, make in [
        ("500 points", partial(pooled, 500)),
        ("5,000 points", partial(pooled, 5000)),
        ("5,000 uniform points", partial(uniform, 5000)),
    ]:
        yield Case(
            f"bottleneck, {name}",
            make,
            {
                "persiwave": bottleneck_ours,
                "GUDHI": bottleneck_gudhi,
                "Hera (1%)": bottleneck_hera,
            },
            agree,
        )
