"""Alpha persistence and weighted Rips, against GUDHI."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import gudhi
import numpy as np
import persiwave
from clouds import Array
from comparison import same_diagrams
from gudhi.dtm_rips_complex import DTMRipsComplex
from gudhi.sklearn import CechPersistence
from harness import Case

NEIGHBOURS = 10


def ours(clouds: list[Array]) -> list[Any]:
    """One call for each cloud, as with the peer."""
    return [persiwave.alpha(cloud) for cloud in clouds]


def by_gudhi(clouds: list[Array], precision: str) -> list[Any]:
    """In every dimension."""
    dims = [*range(clouds[0].shape[1])]
    return list(CechPersistence(dims, precision, homology_coeff_field=2).fit_transform(clouds))


def ours_weighted(clouds: list[Array]) -> list[Any]:
    """Up to H1."""
    return [persiwave.rips(cloud, dtm=NEIGHBOURS) for cloud in clouds]


def weighted_by_gudhi(clouds: list[Array]) -> list[Any]:
    """With edge collapse, without which it lists every triangle."""

    def diagram(cloud: Array) -> list[Any]:
        tree: gudhi.SimplexTree = DTMRipsComplex(cloud, k=NEIGHBOURS).create_simplex_tree(1)
        tree.collapse_edges(nb_iterations=2)
        tree.expansion(2)
        tree.compute_persistence(2)
        return [tree.persistence_intervals_in_dimension(dim) for dim in (0, 1)]

    return [*map(diagram, clouds)]


def sampled(shape: str, clouds: int, **options: Any) -> Callable[[], list[Array]]:
    """Clouds of one of our samplers, from seed 0."""
    return lambda: [*persiwave.sample(shape, clouds=clouds, **options)]


def uniform(points: int, dim: int) -> list[Array]:
    """Points of the unit cube."""
    return [np.random.default_rng(0).random((points, dim))]


def cases() -> Iterator[Case]:
    """The rows of the table."""
    solvers: dict[str, Any] = {"persiwave": ours}
    solvers |= {f"GUDHI, {mode}": partial(by_gudhi, precision=mode) for mode in ("safe", "fast")}
    # GUDHI's safe mode promises 1e-5, and its fast mode nothing.
    agree = partial(same_diagrams, tolerance=1e-5)
    for name, make in {
        "torus, 50 clouds": sampled("torus", 50),
        "orbit, r = 4.3, 50 clouds": sampled("orbit", 50, r=4.3),
        "cube, 100,000 points": partial(uniform, 100_000, 3),
        "square, 1,000,000 points": partial(uniform, 1_000_000, 2),
        "sphere, 20,000 points": sampled("sphere", 1, points=20_000),
        "lattice, 30 × 30 × 30": lambda: [np.indices((30, 30, 30), float).reshape(3, -1).T],
    }.items():
        yield Case(name, make, solvers, agree, agree)
    solvers = {"persiwave": ours_weighted, "GUDHI, DTM": weighted_by_gudhi}
    name = f"weighted Rips, K = {NEIGHBOURS}, torus, H1"
    yield Case(name, sampled("torus", 1), solvers, partial(same_diagrams, tolerance=1e-9))
