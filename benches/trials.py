"""The trials of the large check: an input, and our way and GUDHI's to its diagram."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import gudhi
import numpy as np
import persiwave
from clouds import Array, Family, loops
from gudhi.point_cloud.dtm import DistanceToMeasure
from gudhi.sklearn import CubicalPersistence, RipsPersistence
from numpy.random import Generator
from scipy import ndimage
from scipy.sparse import coo_matrix
from scipy.spatial import KDTree

NORMS = {"euclidean": 2, "manhattan": 1, "chebyshev": math.inf}
# GUDHI does a whole filtration of this many points in about a second.
WHOLE = 1200
# The edges for each point that GUDHI gets of a larger one, by the highest dimension.
DEGREES = {0: (3, 20), 1: (3, 40), 2: (3, 14)}


@dataclass(frozen=True)
class Trial:
    """Two ways to one diagram, which is a list with the bars of each dimension."""

    name: str
    ours: Callable[[], list[Array]]
    theirs: Callable[[], list[Array]]
    tolerance: float = 0.0
    """The share by which births and deaths may differ."""


def lengths(cloud: Array, pairs: Array, metric: str) -> Array:
    """Summed axis after axis, as by definition, so that they round as ours must."""
    gaps = np.abs(cloud[pairs[:, 0]] - cloud[pairs[:, 1]]).T
    if metric == "chebyshev":
        return gaps.max(axis=0)
    return np.sqrt(sum(gap * gap for gap in gaps)) if metric == "euclidean" else sum(gaps)


def scale_with(cloud: Array, metric: str, degree: int, rng: Generator) -> float:
    """A distance that occurs in the cloud, with about `degree` edges a point up to it."""
    some = rng.integers(len(cloud), size=100)
    pairs = np.c_[some.repeat(len(cloud)), np.tile(np.arange(len(cloud)), len(some))]
    found = lengths(cloud, pairs, metric)
    found = found[found > 0]
    place = min(2 * degree * len(some), len(found) - 1)
    return float(np.partition(found, place)[place])


def by_gudhi(cloud: Array, metric: str, scale: float, max_dim: int, field: int) -> list[Array]:
    """From the edges up to `scale`, which SciPy's k-d tree finds."""
    cloud = np.unique(cloud, axis=0)
    pairs = KDTree(cloud).query_pairs(scale * 1.001, p=NORMS[metric], output_type="ndarray")
    found = lengths(cloud, pairs, metric)
    kept = found <= scale
    graph = coo_matrix((found[kept], pairs[kept].T), shape=(len(cloud), len(cloud)))
    solver = RipsPersistence(
        [*range(max_dim + 1)], input_type="distance coo_matrix", homology_coeff_field=field
    )
    return list(solver.fit_transform([graph])[0])


def up_to(bars: Array, scale: float) -> Array:
    """What a threshold would leave of the bars."""
    bars = bars[bars[:, 0] <= scale]
    return np.c_[bars[:, 0], np.where(bars[:, 1] <= scale, bars[:, 1], np.inf)]


def rips(family: Family, rng: Generator) -> Trial:
    """Without a threshold, a large cloud's diagram is compared as far as GUDHI can follow."""
    dim = int(rng.choice([2, 3, 5], p=[0.3, 0.6, 0.1]))
    max_dim = int(rng.choice([0, 1, 2], p=[0.08, 0.8, 0.12]))
    metric = str(rng.choice([*NORMS], p=[0.86, 0.07, 0.07]))
    field, has_threshold = int(rng.choice([2, 3])), max_dim == 2 or rng.random() < 0.55
    sizes = [(300, WHOLE), (2100, 6000), (6000, 16_000), (50_000, 60_000)]
    is_local = dim <= 3 and metric == "euclidean" and max_dim <= 1
    shares = [0.2, 0.1, 0.65, 0.05] if is_local or has_threshold else [0.7, 0.3, 0, 0]
    if family is loops and not has_threshold:
        # Only a whole filtration shows where a wide loop dies.
        shares = [1, 0, 0, 0]
    cloud = family(rng, int(rng.integers(*sizes[rng.choice(len(sizes), p=shares)])), dim)
    if is_shuffled := rng.random() < 0.5:
        cloud = rng.permutation(cloud)
    scale = scale_with(cloud, metric, int(rng.integers(*DEGREES[max_dim])), rng)
    if not has_threshold and len(cloud) <= WHOLE:
        scale = math.inf
    threshold = scale if has_threshold else None

    def ours() -> list[Array]:
        diagram = persiwave.rips(cloud, max_dim, threshold, field, metric=metric)
        return [*diagram] if has_threshold else [up_to(bars, scale) for bars in diagram]

    name = f"rips H{max_dim}, Z/{field}, {metric}, {family.__name__} {cloud.shape}"
    name += ", shuffled" * is_shuffled + f", threshold {threshold}"
    return Trial(name, ours, lambda: by_gudhi(cloud, metric, scale, max_dim, field))


def weighted(family: Family, rng: Generator) -> Trial:
    """GUDHI's own class lists every pair in Python, so it gets the edges up to a threshold."""
    dim, max_dim = int(rng.choice([2, 3, 5])), int(rng.choice([0, 1, 2], p=[0.1, 0.5, 0.4]))
    cloud = rng.permutation(family(rng, int(2 ** rng.uniform(7, 13.5)), dim))
    neighbours, field = int(rng.choice([2, 5, 20])), int(rng.choice([2, 3]))
    f = DistanceToMeasure(neighbours).fit_transform(cloud)
    some = rng.integers(len(cloud), size=100)
    pairs = np.c_[some.repeat(len(cloud)), np.tile(np.arange(len(cloud)), len(some))]

    def scales(pairs: Array) -> Array:
        ends = f[pairs]
        return np.maximum(
            2 * ends.max(axis=1), lengths(cloud, pairs, "euclidean") + ends.sum(axis=1)
        )

    place = int(rng.integers(*DEGREES[max_dim])) * len(some)
    # Just past a scale that occurs, so that rounding does not decide what is in.
    threshold = float(np.partition(scales(pairs), place)[place]) * (1 + 1e-7)

    def theirs() -> list[Array]:
        present, tree = np.flatnonzero(2 * f <= threshold), gudhi.SimplexTree()
        edges = present[KDTree(cloud[present]).query_pairs(threshold, output_type="ndarray")]
        edges = edges[scales(edges) <= threshold]
        tree.insert_batch(present[None], 2 * f[present])
        tree.insert_batch(edges.T, scales(edges))
        tree.collapse_edges()
        tree.expansion(max_dim + 1)
        tree.compute_persistence(field, persistence_dim_max=tree.dimension() <= max_dim)
        return [tree.persistence_intervals_in_dimension(dim) for dim in range(max_dim + 1)]

    name = f"rips H{max_dim}, Z/{field}, dtm {neighbours}, {family.__name__} {cloud.shape}"
    return Trial(
        f"{name}, threshold {threshold}",
        lambda: [*persiwave.rips(cloud, max_dim, threshold, field, dtm=neighbours)],
        theirs,
        1e-9,
    )


def alpha(family: Family, rng: Generator) -> Trial:
    """Some clouds are flattened onto a plane or a line of their space, exactly or within rounding."""
    dim = int(rng.choice([1, 2, 3], p=[0.05, 0.35, 0.6]))
    cloud = family(rng, int(2 ** rng.uniform(7, 14)), max(dim, 2))[:, :dim]
    name = f"alpha, {family.__name__} {cloud.shape}"
    if dim > 1 and rng.random() < 0.15:
        cloud[:, -1] = cloud[:, :-1].sum(axis=1) * rng.choice([0, 1, 0.3])
        name += ", flat"
    cloud = rng.permutation(cloud)

    def theirs() -> list[Array]:
        # Far from the origin GUDHI's Čech complex loses digits, even in its exact mode.
        tree = gudhi.AlphaComplex(points=cloud, precision="exact").create_simplex_tree()
        tree.compute_persistence(2, persistence_dim_max=tree.dimension() < dim)
        return [np.sqrt(tree.persistence_intervals_in_dimension(k)) for k in range(dim)]

    return Trial(name, lambda: [*persiwave.alpha(cloud)], theirs, 1e-9)


def cubical(family: Family, rng: Generator) -> Trial:
    """A histogram of the cloud, perhaps blurred, rounded, masked or cut one cell thick."""
    axes = int(rng.choice([1, 2, 3], p=[0.1, 0.4, 0.5]))
    shape = np.round(2 ** (rng.uniform(9, 17) / axes + rng.uniform(-1, 1, axes))).astype(int)
    cloud = family(rng, 20_000, max(axes, 2))[:, :axes]
    image, steps = np.histogramdd(cloud - cloud.min(axis=0), bins=shape)[0], []
    changes: dict[str, Callable[[Array], Array]] = {
        "blurred": lambda image: ndimage.gaussian_filter(image, rng.uniform(0.5, 3)),
        "noisy": lambda image: image + rng.normal(0, image.std() + 1, image.shape),
        "rounded": lambda image: np.round(image / (image.std() or 1) * rng.choice([1, 30])),
        "masked": lambda image: np.where(rng.random(image.shape) < 0.2, np.inf, image),
        "thin": lambda image: image.take(range(rng.integers(1, 3)), rng.integers(axes)),
    }
    for step, change in changes.items():
        if rng.random() < (0.15 if step in ("masked", "thin") else 0.5):
            image, steps = change(image), [*steps, step]
    cells, superlevel = str(rng.choice(["pixels", "vertices"])), bool(rng.random() < 0.3)
    kind = "vertices" if cells == "vertices" else "top_dimensional_cells"
    solver = CubicalPersistence([*range(axes)], kind, homology_coeff_field=2)
    given = -image if superlevel else image
    return Trial(
        ", ".join([f"cubical, {cells}, {family.__name__} {image.shape}", *steps])
        + ", superlevel" * superlevel,
        lambda: [*persiwave.cubical(given, cells=cells, superlevel=superlevel)],
        lambda: solver.fit_transform([image])[0],
    )


FILTRATIONS: list[Callable[[Family, Generator], Trial]] = [rips, weighted, alpha, cubical]
