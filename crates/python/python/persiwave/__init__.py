"""Topological data analysis, from point clouds to the expected persistence diagram.

>>> import persiwave
>>> clouds = persiwave.sample("circle", clouds=20, points=100, noise=0.05)
>>> diagrams = persiwave.rips_batch(clouds)
>>> persiwave.estimate(diagrams).diagrams
20

Conventions are GUDHI's: Rips scales are diameters and alpha scales are radii, a threshold is
inclusive, bars of length zero are left out, and a class that never dies has death ``inf``.

``threads`` is by default ``RAYON_NUM_THREADS``, or else one for each core. As in joblib, -1 means
all of those and -2 all but one. It never changes a result.

Bad input raises ``ValueError``, and what the command prints as a note is a `PersiwaveWarning`.
``persiwave.sklearn`` and ``persiwave.dask`` are imported apart.
"""

from . import _native
from ._alpha import alpha, alpha_batch, alpha_features
from ._compare import Comparison, Difference, Interval, compare, interval
from ._cubical import CubicalFeature, cubical, cubical_batch, cubical_features
from ._diagram import Diagram
from ._distances import (
    Matching,
    Measure,
    bottleneck,
    matching,
    mean,
    pairwise_distances,
    wasserstein,
)
from ._dtm import dtm, dtm_batch
from ._estimate import Estimate, estimate, hellinger, merge
from ._files import (
    read_clouds,
    read_diagrams,
    read_distances,
    read_images,
    write_clouds,
    write_diagrams,
)
from ._notes import PersiwaveWarning
from ._options import set_max_memory
from ._plot import Figure, plot_barcode, plot_cloud, plot_diagram, plot_image
from ._rips import Feature, Subsample, features, rips, rips_batch, subsample
from ._sample import embed, resample, sample, sample_triangles
from ._summaries import Band, Summary, summarize

__version__: str = _native.VERSION

__all__ = [
    "Band",
    "Comparison",
    "CubicalFeature",
    "Diagram",
    "Difference",
    "Estimate",
    "Feature",
    "Figure",
    "Interval",
    "Matching",
    "Measure",
    "PersiwaveWarning",
    "Subsample",
    "Summary",
    "alpha",
    "alpha_batch",
    "alpha_features",
    "bottleneck",
    "compare",
    "cubical",
    "cubical_batch",
    "cubical_features",
    "dtm",
    "dtm_batch",
    "embed",
    "estimate",
    "features",
    "hellinger",
    "interval",
    "matching",
    "mean",
    "merge",
    "pairwise_distances",
    "plot_barcode",
    "plot_cloud",
    "plot_diagram",
    "plot_image",
    "read_clouds",
    "read_diagrams",
    "read_distances",
    "read_images",
    "resample",
    "rips",
    "rips_batch",
    "sample",
    "sample_triangles",
    "set_max_memory",
    "subsample",
    "summarize",
    "wasserstein",
    "write_clouds",
    "write_diagrams",
]

# Pickles then name the public place, so the private modules are free to move.
for _name in __all__:
    globals()[_name].__module__ = __name__
