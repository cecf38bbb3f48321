"""Writes gudhi.json: squared diagrams from GUDHI's exact alpha complex, as moments of their bars."""

import json
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
from gudhi import AlphaComplex


def stream() -> Iterator[float]:
    """Knuth's linear congruential generator, which `gudhi.rs` has too."""
    state = 0
    while True:
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        yield (state >> 11) / 2**53


def cloud(kind: str, points: int, dim: int) -> np.ndarray:
    """Only operations that round alike everywhere."""
    x = np.array(list(islice(stream(), points * dim))).reshape(points, dim) - 0.5
    lengths = np.sqrt(sum(x[:, axis] * x[:, axis] for axis in range(dim)))[:, None]
    kinds = {"uniform": x, "voxels": np.floor(x * 24), "sphere": x / lengths, "tails": 1 / x}
    return kinds[kind]


def moments(bars: np.ndarray) -> list[float]:
    """Of the finite bars: their number, and sums that change if two swap their deaths."""
    birth, death = bars[np.isfinite(bars[:, 1]) & (bars[:, 1] > bars[:, 0] * (1 + 1e-9))].T
    sums = [np.sqrt(birth), np.sqrt(death), birth / death, (birth / death) ** 8]
    return [len(birth), *(float(terms.sum()) for terms in sums)]


cases = []
for kind in ["uniform", "voxels", "sphere", "tails"]:
    for dim in [2, 3]:
        tree = AlphaComplex(points=cloud(kind, 6000, dim), precision="exact").create_simplex_tree()
        tree.compute_persistence()
        found = [moments(tree.persistence_intervals_in_dimension(k)) for k in range(dim)]
        cases.append(json.dumps({"kind": kind, "points": 6000, "dim": dim, "moments": found}))
Path(__file__).with_name("gudhi.json").write_text("[\n" + ",\n".join(cases) + "\n]\n")
