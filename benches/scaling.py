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

ROUNDS = 9


def h1_bars(problem: rips.Problem, threads: int) -> int:
    """A batch in one call."""
    return sum(len(bars[1]) for bars in persiwave.rips_batch(problem.spaces, threads=threads))


def from_rust(_: Any) -> Run:
    """The same batch, timed by a Rust program."""
    command = ["cargo", "bench", "--quiet", "--package", "persiwave-rips", "--bench", "torus"]
    seconds, bars = subprocess.check_output(command, cwd=Path(__file__).parent).split()
    return Run(float(seconds), None, int(bars))


def two_sizes(points: int, dim: int) -> list[rips.Problem]:
    """A uniform cloud, and one with a tenth of the points."""
    return [rips.uniform(points, dim), rips.uniform(points // 10, dim)]


def cases() -> Iterator[Case]:
    """The rows of the table: a first time, and a second to hold it against."""
    sizes = {
        "persiwave": lambda problems: rips.ours(problems[0]),
        "second": lambda problems: rips.ours(problems[1]),
    }
    for shape, dim, points in [("square", 2, 1_000_000), ("cube", 3, 100_000)]:
        name = f"{shape}, H1: {points:,} points against {points // 10:,}"
        yield Case(name, partial(two_sizes, points, dim), dict(sizes), rounds=ROUNDS)
    one, two = partial(h1_bars, threads=1), partial(h1_bars, threads=2)
    yield Case(
        "torus, 200 clouds: one thread against two",
        rips.sampled("torus", 200),
        {"persiwave": one, "second": two},
        operator.eq,
        cores=2,
        rounds=ROUNDS,
    )
    yield Case(
        "torus, 50 clouds: from Python against from Rust",
        rips.sampled("torus", 50),
        {"persiwave": one, "second": from_rust},
        operator.eq,
        rounds=ROUNDS,
    )
