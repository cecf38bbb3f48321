"""What each special path of the Rips engine earns: the time without it over the time with it."""

import math
import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import hard
import numpy as np
import rips
from harness import Case, Run, run
from persiwave._rips import engine, space
from rips import Problem

# A run is stopped at this many times the usual, and the path has then earned its place.
ENOUGH = 3.0
# A path must earn this much on some row.
WORTHWHILE = 1.2


def problems() -> Iterator[tuple[str, Problem, int | None]]:
    """Each input, with the number of neighbours if it is weighted.

    The first few are what some paths exist for. The rest are the rows of the two Rips tables.
    """
    rng = np.random.default_rng(0)
    yield "a line, 100,000 points", Problem([rng.random((100_000, 1))]), None
    yield "circle, 3,000 points, no noise", rips.sampled("circle", 1, points=3000, noise=0)(), None
    angles = rng.uniform(0, 2 * np.pi, (3000, 3))
    yield "flat 3-torus, 3,000 points", Problem([np.c_[np.cos(angles), np.sin(angles)]]), None
    yield "torus, 3 clouds, dtm 10", rips.sampled("torus", 3)(), 10
    for case in (*rips.cases(), *hard.cases()):
        yield case.name, case.make(), None


def timed(solver: Any, problem: Problem, seconds: float) -> Run:
    """The best of a few runs, in a process of its own."""

    def solve(problem: Problem) -> list[Any]:
        return [solver.diagrams([space(each, problem.metric)]) for each in problem.spaces]

    return run(Case("", lambda: None, {"": solve}, repeat_seconds=0.2), "", problem, seconds)


def same(left: list[Any], right: list[Any]) -> bool:
    """Whether two outputs have exactly the same bars."""
    flat = partial(map, lambda batch: np.vstack(batch[0]))
    return all(map(np.array_equal, flat(left), flat(right)))


def table(only: str) -> str:
    """For each path whose name holds this text, the row on which it earns the most."""
    best: dict[str, tuple[float, str]] = {}
    for name, problem, neighbours in problems():
        metric = None if problem.is_matrix else problem.metric
        solver = engine(problem.max_dim, problem.threshold, 2, metric, 1)
        solver = solver.dtm(neighbours) if neighbours else solver
        usual = timed(solver, problem, 90)
        assert usual.seconds, name
        print(f"ablation: {name}, {usual.seconds:.3f} s", file=sys.stderr)
        for path, without in solver.ablations():
            if only not in path or best.setdefault(path, (0, ""))[0] >= ENOUGH:
                continue
            outcome = timed(without, problem, ENOUGH * usual.seconds + 0.6)
            assert outcome.seconds is None or same(outcome.output, usual.output), (path, name)
            ratio = (outcome.seconds or math.inf) / usual.seconds
            # The largest of many ratios is raised by noise, so a new best is measured again.
            if outcome.seconds and ratio > best[path][0]:
                again = [timed(each, problem, 90).seconds or 0 for each in (solver, without)]
                ratio = min(outcome.seconds, again[1]) / min(usual.seconds, again[0])
            best[path] = max(best[path], (ratio, name))
    lines = ["| Path | Earns | On the row |", "| --- | ---: | --- |"]
    for path, (ratio, name) in best.items():
        earns = f"{ENOUGH:.0f} or more" if ratio >= ENOUGH else f"{ratio:.2f}"
        lines.append(f"| {path} | {earns if ratio >= WORTHWHILE else f'**{earns}**'} | {name} |")
    return "\n".join(lines)
