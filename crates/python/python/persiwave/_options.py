"""Checks of the options that are whole numbers."""

import operator
from collections.abc import Iterable
from typing import Any

from . import _native

MAX_DIM = 255
MAX_SEED = 2**64 - 1
MAX_THREADS = 1024


def whole(name: str, value: Any, least: int = 0, most: int = 2**32 - 1) -> int:
    """An integer in a range. The library checks every other rule."""
    try:
        number = operator.index(value)
        if least <= number <= most:
            return number
    except TypeError:
        pass
    raise ValueError(f"{name} is {value!r}, but it must be a whole number from {least} to {most}")


def neighbour_count(name: str, value: Any) -> int:
    """True would pass for 1, with which every weight is 0."""
    if value is True:
        raise ValueError(f"{name} is True, but it must be a number of nearest points, such as 10")
    return whole(name, value, least=1)


def optional(name: str, value: int | None) -> int | None:
    """A whole number, or None."""
    return None if value is None else whole(name, value)


def dimension(value: int, name: str = "dim") -> int:
    """A homology dimension."""
    return whole(name, value, most=MAX_DIM)


def top_dimension(max_dim: int | None, ambient: Iterable[int]) -> int:
    """By default, the highest in which subsets of spaces of these dimensions have homology."""
    if max_dim is None:
        return min(max([1, *ambient]) - 1, MAX_DIM)
    return dimension(max_dim, "max_dim")


def dimensions(values: int | Iterable[int] | None, name: str = "dims") -> list[int] | None:
    """One homology dimension or several, or None for all."""
    if values is None:
        return None
    return [dimension(dim, name) for dim in (values if isinstance(values, Iterable) else [values])]


def random_seed(value: int, name: str = "seed") -> int:
    """A seed."""
    return whole(name, value, most=MAX_SEED)


def thread_count(value: int | None, name: str = "threads") -> int | None:
    """A number of threads; negative ones count back from all."""
    if value == 0:
        raise ValueError(f"{name} is 0; give 1 or more, or -1 for all")
    return None if value is None else whole(name, value, -MAX_THREADS, MAX_THREADS)


def reading(**given: Any) -> dict[str, Any]:
    """Every option of the library's reader: these, and the defaults of the rest."""
    unset = "header skip decimal array dim dim_column gaps parts infinity clip_births clip_deaths"
    defaults = dict.fromkeys([*unset.split(), "input", "correlation_distance"])
    return {**defaults, "columns": [], "superlevel": False, "stack": False, **given}


def set_max_memory(size: float | None) -> None:
    """Sets the memory budget of each later call in this process, in bytes.

    Work that needs more raises ``ValueError``. None restores the default, which is three quarters
    of what the machine, the process's cgroup and its rlimits allow.
    """
    if size is not None and not size >= 1:
        raise ValueError(f"the memory budget is {size!r}, but it must be 1 byte or more")
    _native.set_max_memory(0 if size is None else int(min(size, 2**63)))
