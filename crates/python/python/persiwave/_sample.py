"""Random clouds and diagrams, subsamples and delay embeddings."""

import numpy as np
from numpy.typing import ArrayLike

from . import _clouds, _native
from ._arrays import Array, real
from ._diagram import Diagram
from ._frames import as_frame, has_names
from ._notes import warn
from ._options import optional, random_seed, thread_count, whole


def sample(
    shape: str,
    *,
    clouds: int | None = None,
    points: int = 1000,
    seed: int = 0,
    first: int = 0,
    noise: float | None = None,
    r: float | None = None,
    start: tuple[float, float] | None = None,
    radius: float | None = None,
    tube: float | None = None,
    clusters: int | None = None,
    threads: int | None = None,
) -> Array:
    """Draws the clouds of ``persiwave sample``.

    Args:
        shape: "circle", "sphere", "torus", "double-torus", "clustered" or "orbit".
        clouds: How many. Without it there is one, and the result has no axis for the clouds.
        points: The number of points in each.
        seed: Cloud i depends on the seed and i alone.
        first: The number of the first cloud, to draw a large sample in parts.
        noise: The standard deviation on each coordinate; by default the paper's, or none.
        r: The parameter of the orbit's linked twisted map; by default 4.3.
        start: The orbit's first point; by default a random one.
        radius: That of the circle or sphere (1), or of a torus's core circle (2).
        tube: The radius of a torus's tube (0.5).
        clusters: The number of clusters (4).
        threads: The number of threads.

    Returns:
        An array of shape (clouds, points, coordinates), or (points, coordinates).
    """
    if shape == "triangles":
        raise ValueError("triangles are diagrams; draw them with sample_triangles")
    count = 1 if clouds is None else whole("clouds", clouds, least=1)
    options = {
        "points": whole("points", points),
        "noise": noise,
        "r": r,
        "start": start,
        "radius": radius,
        "tube": tube,
        "clusters": optional("clusters", clusters),
    }
    span = whole("first", first), int(first) + count
    table = _native.sample(shape, span, random_seed(seed), options, thread_count(threads))
    return table if clouds is None else table.reshape(count, points, -1)


def sample_triangles(
    diagrams: int, *, seed: int = 0, first: int = 0, threads: int | None = None
) -> list[Diagram]:
    """Draws the diagrams of ``persiwave sample triangles``, whose expected diagram is known."""
    span = whole("first", first), int(first) + whole("diagrams", diagrams)
    return [*map(Diagram, _native.triangles(span, random_seed(seed), thread_count(threads)))]


def resample(
    X: ArrayLike,
    points: int,
    clouds: int | None = None,
    *,
    seed: int = 0,
    first: int = 0,
    threads: int | None = None,
) -> Array:
    """Draws the subsamples of ``persiwave resample``, each without replacement.

    They are independent only given `X`, so an interval or a test on them speaks of this cloud,
    and not of the law that it came from.

    Args:
        X: One point a row.
        points: The number of points in each subsample.
        clouds: How many. Without it there is one, and the result has no axis for the clouds.
        seed: Subsample i depends on the seed and i alone.
        first: The number of the first subsample, to draw many in parts.
        threads: The number of threads.

    Returns:
        An array of shape (clouds, points, coordinates), or (points, coordinates).
    """
    cloud, count = _clouds.points(X), 1 if clouds is None else whole("clouds", clouds, least=1)
    span, shape = (whole("first", first), int(first) + count), (len(cloud), cloud.shape[1])
    rows = _native.resample(
        shape, whole("points", points), span, random_seed(seed), thread_count(threads)
    )
    table = cloud[rows]
    if not np.isfinite(table).all():
        # The library names the place.
        _native.Space.points(cloud, None)
    return table if clouds is None else table.reshape(count, points, -1)


def embed(
    series: ArrayLike,
    dimension: int = 3,
    delay: int = 1,
    *,
    window: int | None = None,
    stride: int | None = None,
    threads: int | None = None,
) -> Array:
    """Makes the points (x[t], x[t + delay], ...) of a series, as GUDHI's ``TimeDelayEmbedding``.

    Args:
        series: A value for each time, or a row of several, which then stay together in a point.
        dimension: The number of times in each point. GUDHI's ``dim`` is that times the channels.
        delay: The steps from each of those times to the next.
        window: Makes a cloud of each window of so many times. Those after the last whole window
            are left out.
        stride: The steps from one window's start to the next; by default its length.
        threads: The number of threads.

    Returns:
        An array of shape (points, coordinates), or with `window` (windows, points, coordinates).
    """
    values = as_frame(series).channels() if has_names(series) else real(series, "the series")
    if values.ndim not in (1, 2):
        raise ValueError(
            f"a series has the shape (times,) or (times, channels), not {values.shape}"
        )
    if values.ndim == 2 and values.shape[1] > 1:
        if len(values) == 1:
            raise ValueError("the series has one row, and so one time; pass series.ravel()")
        if (steady := np.flatnonzero((np.diff(values, axis=0) > 0).all(axis=0))).size:
            warn(f"channel {steady[0]} of the series only rises; if it is the time, leave it out")
    table, windows = _native.embed(
        values if values.ndim == 2 else values[:, None],
        whole("dimension", dimension, least=1),
        whole("delay", delay, least=1),
        optional("window", window),
        optional("stride", stride),
        thread_count(threads),
    )
    return table if window is None else table.reshape(windows, -1, table.shape[1])
