"""Persiwave against itself: more points, more threads, and Python against Rust."""

import operator
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import persiwave
import rips
from harness import Case, Run


def h1_bars(problem: rips.Problem, threads: int) -> int:
    """A batch in one call."""
    return sum(len(bars[1]) for bars in persiwave.rips_batch(problem.spaces, threads=threads))


def from_rust(_: Any) -> Run:
    """The same batch, timed by a Rust program."""
    command = ["cargo", "bench", "--quiet", "--package", "persiwave-rips", "--bench", "torus"]
    seconds, bars = subprocess.check_output(command, cwd=Path(__file__).parent).split()
    return Run(float(seconds), None, int(bars))


def cases() -> Iterator[Case]:
    """The rows of the table."""
    for shape, dim, points in [
        ("square", 2, 100_000),
        ("square", 2, 1_000_000),
        ("cube", 3, 10_000),
        ("cube", 3, 100_000),
    ]:
        make = partial(rips.uniform, points, dim)
        yield Case(f"{shape}, {points:,} points, H1", make, {"persiwave": rips.ours}, operator.eq)
    one, two = partial(h1_bars, threads=1), partial(h1_bars, threads=2)
    yield Case(
        "torus, 200 clouds, two threads",
        rips.sampled("torus", 200),
        {"persiwave": two, "one thread": one},
        operator.eq,
    )
    yield Case(
        "torus, 50 clouds, from Python",
        rips.sampled("torus", 50),
        {"persiwave": one, "from Rust": from_rust},
        operator.eq,
    )
