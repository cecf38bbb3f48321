"""Persiwave against itself: more points, more threads, and Python against Rust."""

import operator
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import alpha
import hard
import numpy as np
import persiwave
import rips
from harness import Case, Run
from numpy.random import Generator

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


def made(makes: list[hard.Make]) -> list[rips.Problem]:
    """The problems of a row."""
    return [make() for make in makes]


def cases() -> Iterator[Case]:
    """The rows of the table: a first time, and a second to hold it against."""
    sizes = {
        "persiwave": lambda problems: rips.ours(problems[0]),
        "second": lambda problems: rips.ours(problems[1]),
    }
    for shape, dim, points in [("square", 2, 1_000_000), ("cube", 3, 100_000)]:
        name = f"{shape}, H1: {points:,} points against {points // 10:,}"
        yield Case(name, partial(two_sizes, points, dim), dict(sizes), rounds=ROUNDS)
    for shape, dim in [("square", 2), ("cube", 3)]:
        yield Case(
            f"{shape}, alpha: 1,000,000 points against 100,000",
            lambda dim=dim: [alpha.uniform(points, dim) for points in (10**6, 10**5)],
            {
                "persiwave": lambda both: alpha.ours(both[0]),
                "second": lambda both: alpha.ours(both[1]),
            },
            rounds=3,
        )
    for points in [2000, 4000, 10_000, 20_000]:
        name = f"torus: {points:,} points against {points // 1000} clouds of 1,000"
        makes = [rips.sampled("torus", 1, points=points), rips.sampled("torus", points // 1000)]
        yield Case(name, partial(made, makes), dict(sizes), rounds=ROUNDS)
    for law, draw in [("Cauchy", Generator.standard_cauchy), ("log-normal", Generator.lognormal)]:
        makes = [hard.drawn(partial(draw, size=(6500, 3))), partial(rips.uniform, 6500, 3)]
        yield Case(
            f"6,500 points in space: {law} against uniform",
            partial(made, makes),
            dict(sizes),
            rounds=ROUNDS,
        )
    yield Case(
        "a million points on a line: against NumPy's stable sort",
        partial(rips.uniform, 10**6, 1),
        {
            "persiwave": rips.ours,
            "second": lambda line: np.argsort(line.spaces[0][:, 0], kind="stable"),
        },
        rounds=3,
    )
    one, two = partial(h1_bars, threads=1), partial(h1_bars, threads=2)
    for name, make in {
        "torus, 50,000 points": rips.sampled("torus", 1, points=50_000),
        "square, 500,000 points": partial(rips.uniform, 500_000, 2),
        "Gaussian, 5 dimensions, 20,000 points": hard.gaussian(20_000, 5),
        "Gaussian, 50 dimensions, 4,000 points": hard.gaussian(4000, 50),
        "Gaussian, 50 dimensions, 10,000 points": hard.gaussian(10_000, 50),
    }.items():
        solvers = {"persiwave": one, "second": two}
        yield Case(f"{name}: one thread against two", make, solvers, operator.eq, cores=2, rounds=3)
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
