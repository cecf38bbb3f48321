"""Cubical persistence, against GUDHI and Cubical Ripser."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import cripser
import numpy as np
import persiwave
from clouds import Array
from comparison import same_diagrams
from gudhi.sklearn import CubicalPersistence
from harness import Case
from scipy import ndimage


def ours(images: list[Array], cells: str) -> list[Any]:
    """One call for each array, as with the peers."""
    return [persiwave.cubical(image, cells=cells) for image in images]


def by_gudhi(images: list[Array], cells: str) -> list[Any]:
    """It has special methods for series, and for images of top cells."""
    kind = "vertices" if cells == "vertices" else "top_dimensional_cells"
    solver = CubicalPersistence([*range(images[0].ndim)], kind, homology_coeff_field=2)
    return list(solver.fit_transform(images))


def by_cripser(images: list[Array], cells: str) -> list[Any]:
    """Its rows are the dimension, the birth, the death and two places."""
    solve = cripser.computePH if cells == "vertices" else cripser.computePH_T
    return [solve(image, maxdim=image.ndim - 1) for image in images]


def agrees_with_cripser(left: list[Any], right: list[Any]) -> bool:
    """It writes the largest float for infinity, as `from_rows` knows."""
    read = [persiwave.Diagram.from_rows(rows[:, :3], "first") for rows in right]
    padded = [[*y, *[[]] * (len(x) - len(y))] for x, y in zip(left, read, strict=True)]
    return same_diagrams(left, padded)


def field(
    *shape: int, blur: float = 0, levels: int = 0, count: int = 1
) -> Callable[[], list[Array]]:
    """Uniform noise, perhaps blurred by a Gaussian of this width and then rounded."""

    def one(seed: int) -> Array:
        image = ndimage.gaussian_filter(np.random.default_rng(seed).random(shape), blur)
        return np.round((image - image.min()) / np.ptp(image) * (levels - 1)) if levels else image

    return lambda: [*map(one, range(count))]


def cases() -> Iterator[Case]:
    """The rows of the table."""
    both = ("pixels", "vertices")
    for name, make, kinds in [
        ("series of 1,000,000, noise", field(10**6), both[:1]),
        ("series of 1,000,000, smooth", field(10**6, blur=20), both[:1]),
        ("1,024², noise", field(1024, 1024), both),
        ("1,024², smooth", field(1024, 1024, blur=8), both),
        ("1,024², 8 bits", field(1024, 1024, blur=2, levels=256), both),
        ("100 images of 128², 8 bits", field(128, 128, blur=1, levels=256, count=100), both),
        ("96³, noise", field(96, 96, 96), both),
        ("128³, smooth", field(128, 128, 128, blur=4), both),
        ("96³, binary", field(96, 96, 96, blur=2, levels=2), both[:1]),
    ]:
        for cells in kinds:
            named = {"persiwave": ours, "GUDHI": by_gudhi, "cripser": by_cripser}
            solvers: dict[str, Any] = {
                who: partial(solve, cells=cells) for who, solve in named.items()
            }
            yield Case(f"{name}, {cells}", make, solvers, same_diagrams, agrees_with_cripser)
    yield Case(
        "256³, noise, pixels", field(256, 256, 256), {"persiwave": partial(ours, cells="pixels")}
    )
