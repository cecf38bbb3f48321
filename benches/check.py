"""Compares diagrams with GUDHI's at real sizes. Exits with 1 on any disagreement.

Trial i depends on the seed and i alone, so `--first i --trials 1` repeats it.
"""

import argparse
import itertools
import multiprocessing
import sys
import time
import warnings
from collections import Counter
from collections.abc import Callable

import numpy as np
from clouds import FAMILIES, Array
from comparison import same_bars
from trials import FILTRATIONS, Trial


def within(seconds: float, work: Callable[[], list[Array]]) -> list[Array] | None:
    """Runs the work in a fork. None if it takes too long, and EOFError if it fails."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=lambda: theirs.send(work()))
    process.start()
    theirs.close()
    try:
        return ours.recv() if ours.poll(seconds) else None
    finally:
        process.kill()
        process.join()


def judge(trial: Trial, seconds: float) -> str:
    """One of "same", "DIFFERENT", "FAILED", or who was stopped."""
    try:
        if (ours := within(seconds, trial.ours)) is None:
            return "persiwave stopped"
    except EOFError:
        return "FAILED"
    if (theirs := within(seconds, trial.theirs)) is None:
        return "GUDHI stopped"
    pairs = zip(ours, theirs, strict=True)
    return "same" if all(same_bars(*pair, trial.tolerance) for pair in pairs) else "DIFFERENT"


def main() -> int:
    """Prints a line for each trial, and then the totals."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=900, help="start no trial after this long")
    parser.add_argument("--patience", type=float, default=20, help="seconds for one diagram")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first trial")
    parser.add_argument("--trials", type=int, help="the most trials")
    parser.add_argument(
        "--only", choices=[kind.__name__ for kind in FILTRATIONS], help="one filtration"
    )
    arguments = parser.parse_args()
    warnings.filterwarnings("ignore", "the threshold")
    kinds, verdicts = [*itertools.product(FAMILIES, FILTRATIONS)], Counter[str]()
    end = time.monotonic() + arguments.seconds
    for number in itertools.islice(itertools.count(arguments.first), arguments.trials):
        family, filtration = kinds[number % len(kinds)]
        if arguments.only not in (None, filtration.__name__):
            continue
        trial = filtration(family, np.random.default_rng([arguments.seed, number]))
        verdict = judge(trial, arguments.patience)
        verdicts[verdict] += 1
        print(f"{number}: {trial.name}: {verdict}", flush=True)
        if time.monotonic() > end:
            break
    print(", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    is_wrong = verdicts["DIFFERENT"] or verdicts["FAILED"]
    return 1 if is_wrong or 2 * verdicts["same"] <= verdicts.total() else 0


if __name__ == "__main__":
    sys.exit(main())
