"""Reading plain CSV, against NumPy and pandas."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import persiwave
from harness import Case

BYTES_PER_ROW = 60


def write(folder: str, megabytes: int) -> Path:
    """A cloud in space, with all the digits of each number."""
    path = Path(folder, "cloud.csv")
    points = np.random.default_rng(0).random((megabytes * 10**6 // BYTES_PER_ROW, 3))
    np.savetxt(path, points, fmt="%.17f", delimiter=",")
    return path


def agree(ours: Any, theirs: Any) -> bool:
    """Bit for bit."""
    return bool(np.array_equal(ours, theirs))


def cases() -> Iterator[Case]:
    """The rows of the table."""
    solvers: dict[str, Any] = {
        "persiwave": lambda path: persiwave.read_clouds(path)[0],
        "NumPy": partial(np.loadtxt, delimiter=","),
        # Its default is faster than its exact parser, and may be off in the last bits.
        "pandas": lambda path: pd.read_csv(path, header=None).to_numpy(),
    }
    with tempfile.TemporaryDirectory() as folder:
        for megabytes in (12, 120):
            make = partial(write, folder, megabytes)
            yield Case(f"CSV, {megabytes} MB", make, solvers, agree, np.allclose, rounds=5)
