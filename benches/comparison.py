"""Whether two lists of bars are the same."""

from typing import Any

import numpy as np
import persiwave
from clouds import Array


def in_order(bars: Any) -> Array:
    """Sorted, without those of length zero."""
    bars = np.asarray(bars, dtype=float).reshape(-1, 2)
    bars = bars[bars[:, 0] < bars[:, 1]]
    return bars[np.lexsort(bars.T[::-1])]


def same_bars(ours: Any, theirs: Any, tolerance: float = 0.0) -> bool:
    """Bit for bit, or matched one to one with each end off by at most the share `tolerance`.

    A bar that is itself about that short needs no partner. With a tolerance, no end is negative.
    """
    ours, theirs = in_order(ours), in_order(theirs)
    if ours.shape == theirs.shape and np.allclose(ours, theirs, rtol=tolerance, atol=0):
        return True
    if tolerance == 0:
        return False
    logarithms = (np.log(np.maximum(bars, np.finfo(float).tiny)) for bars in (ours, theirs))
    return persiwave.bottleneck(*logarithms) <= tolerance


def same_diagrams(ours: list[Any], theirs: list[Any], tolerance: float = 0.0) -> bool:
    """In every dimension of every diagram."""
    pairs = (pair for x, y in zip(ours, theirs, strict=True) for pair in zip(x, y, strict=True))
    return all(same_bars(*pair, tolerance) for pair in pairs)
