"""Point clouds, as arrays and as data frames."""

from typing import Any

from ._arrays import Array, real
from ._frames import as_frame, has_names


def points(values: Any) -> Array:
    """One point a row."""
    if has_names(values):
        return _from_frame(values)
    array = real(values, "the cloud")
    if array.size == 0:
        return array.reshape(0, 0)
    if array.ndim != 2:
        cure = {
            1: "; for points on a line, use reshape(-1, 1)",
            3: "; many clouds go to rips_batch or alpha_batch",
        }
        raise ValueError(
            f"a cloud has the shape (points, coordinates), not {array.shape}"
            + cure.get(array.ndim, "")
        )
    return array


def _from_frame(frame: Any) -> Array:
    clouds = as_frame(frame).clouds()
    if len(clouds) != 1:
        raise ValueError(
            f"a column of the data frame tells {len(clouds)} clouds apart; "
            "group by it, and use rips_batch"
        )
    return clouds[0]
