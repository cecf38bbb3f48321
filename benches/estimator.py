"""The estimator on 10,000 torus diagrams, about 5 million H1 points. It has no packaged peer."""

import os
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import persiwave
from harness import Case


@cache
def diagrams() -> list[Any]:
    """Made on all cores, since this is not timed."""
    clouds = persiwave.sample("torus", clouds=10_000)
    return list(persiwave.rips_batch(clouds, threads=os.cpu_count()))


def estimate(data: list[Any], preset: Any) -> None:
    """Includes taking the diagrams over from Python."""
    persiwave.estimate(data, preset=preset)


def cases() -> Iterator[Case]:
    """The rows of the table."""
    for preset in ("published", "theorem", "auto"):
        solvers: dict[str, Any] = {"persiwave": partial(estimate, preset=preset)}
        yield Case(f"10,000 torus diagrams, {preset}", diagrams, solvers)
