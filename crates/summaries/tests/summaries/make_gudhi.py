"""Writes gudhi.json: sets of diagrams, and their summaries by gudhi.representations."""

import json
from pathlib import Path

import numpy as np
from gudhi.representations import BettiCurve, Entropy, Landscape, PersistenceImage, Silhouette

NAN = np.nan
random = np.random.default_rng(0)
sets = {
    "random": [np.cumsum(random.random((n, 2)) ** 2, axis=1) - 0.3 for n in (40, 3, 17)],
    # Many bars end on samples.
    "whole": [np.cumsum(random.integers(1, 8, (n, 2)), axis=1).astype(float) for n in (30, 9)],
}
summaries = {
    "image": PersistenceImage(0.3, resolution=[4, 3]),
    "weighted image": PersistenceImage(0.5, lambda x: x[1] ** 2, [3, 3], [0, NAN, NAN, 9]),
    "landscape": Landscape(4, 12),
    "landscape from 0": Landscape(2, 9, [0, NAN]),
    "silhouette": Silhouette(resolution=12, keep_endpoints=True),
    "weighted silhouette": Silhouette(lambda x: (x[1] - x[0]) ** 1.5, 12),
    "betti": BettiCurve(35),
    "betti in tenths": BettiCurve(51, [0, 5]),
    "betti at": BettiCurve(predefined_grid=np.array([-np.inf, 0.1, 0.2, 3, 7, 50])),
    "entropy": Entropy(),
    "entropy curve": Entropy("vector", True, 11, [-0.37, 9.1]),
}
cases = [
    {
        "diagrams": [bars.tolist() for bars in diagrams],
        "values": {
            name: np.ravel(summary.fit_transform(diagrams)).tolist()
            for name, summary in summaries.items()
        },
    }
    for diagrams in sets.values()
]
Path(__file__).with_name("gudhi.json").write_text(json.dumps(cases) + "\n")
