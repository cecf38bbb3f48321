"""Times each solver of a case in a process of its own, and compares the outputs. Needs Linux."""

import ctypes
import math
import multiprocessing
import os
import resource
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

OURS = "persiwave"
# A solver is run again, up to this many times, until this many seconds have passed.
REPEATS, REPEAT_SECONDS = 9, 2.0
# The first peer is the reference, and gets the longest.
LONGEST_SECONDS = 90.0
# The others are stopped at twice the fastest peer's time, but not before this.
SHORTEST_SECONDS = 5.0
MEMORY_LIMIT = 16 * 10**9


@dataclass(frozen=True)
class Case:
    """One row: an input, persiwave's solver and then the peers'."""

    name: str
    make: Callable[[], Any]
    solvers: dict[str, Callable[[Any], Any]]
    # Compares our output with the first peer's.
    agree: Callable[[Any, Any], bool] | None = None
    # Compares it with the other peers', where they round.
    agree_roughly: Callable[[Any, Any], bool] | None = None
    # Solvers are held to this many cores, whatever threads they start.
    cores: int = 1
    # Above 1, the solvers take turns at single runs, so that a drifting machine favours none.
    rounds: int = 1
    # The seconds that a peer gets in any case, where another has finished.
    patience: float = SHORTEST_SECONDS
    # A solver is run again until this many seconds have passed.
    repeat_seconds: float = REPEAT_SECONDS


@dataclass(frozen=True)
class Run:
    """A solver's best time and the memory that it added, or why there are none.

    A solver that keeps its own time returns one of these.
    """

    seconds: float | None = None
    megabytes: float | None = None
    output: Any = None
    failure: str = ""


@dataclass(frozen=True)
class Row:
    """The runs of a case, and for each peer compared, whether it agreed with us."""

    name: str
    runs: dict[str, Run]
    agreement: dict[str, bool]

    def fastest_peer(self) -> tuple[str, float] | None:
        """Its name and time."""
        timed = [(name, run.seconds) for name, run in self.runs.items() if run.seconds]
        return min((run for run in timed if run[0] != OURS), key=lambda run: run[1], default=None)

    def ratio(self) -> float | None:
        """How many times as fast as the fastest peer we are."""
        peer, ours = self.fastest_peer(), self.runs[OURS].seconds
        return peer[1] / ours if peer and ours else None


def resident(field: str) -> float:
    """Megabytes of a field of the process status, less the pages of program files."""
    lines = Path("/proc/self/status").read_text().splitlines()
    status = {line.split(":")[0]: line.split()[1:] for line in lines}
    return (int(status[field][0]) - int(status["RssFile"][0])) * 1024 / 1e6


def child(case: Case, name: str, data: Any, pipe: Connection) -> None:
    """Sends the best of the repeats; the memory is that of the first."""
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: case.cores])
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    # Hand back the parent's freed memory, which would hide ours, and forget its peak.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before, megabytes, times = resident("VmRSS"), None, list[float]()
    try:
        while (
            len(times) < (REPEATS if case.rounds == 1 else 1) and sum(times) < case.repeat_seconds
        ):
            start = time.perf_counter()
            output = case.solvers[name](data)
            times.append(time.perf_counter() - start)
            if isinstance(output, Run):
                pipe.send(output)
                return
            if megabytes is None:
                megabytes = max(resident("VmHWM") - before, 0.0)
        pipe.send(Run(min(times), megabytes, output))
    except MemoryError:
        pipe.send(Run(failure="out of memory"))


def run(case: Case, name: str, data: Any, seconds: float) -> Run:
    """Runs a solver in a fork, so that its memory can be measured and it can be stopped."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=child, args=(case, name, data, theirs))
    process.start()
    theirs.close()
    try:
        outcome: Run = ours.recv() if ours.poll(seconds) else Run(failure=f"> {seconds:.0f} s")
    except EOFError:
        outcome = Run(failure="failed")
    process.kill()
    process.join()
    return outcome


def measure(case: Case) -> Row:
    """Runs all the solvers of a case, one after another."""
    data, row = case.make(), Row(case.name, {}, {})
    for name in list(case.solvers) * case.rounds:
        fastest = row.fastest_peer() if name != OURS else None
        limit = max(case.patience, 2 * fastest[1]) if fastest else LONGEST_SECONDS
        outcome = run(case, name, data, limit)
        best = row.runs.setdefault(name, outcome)
        if (outcome.seconds or math.inf) < (best.seconds or math.inf):
            row.runs[name] = outcome
    ours, *peers = row.runs.items()
    for place, (name, theirs) in enumerate(peers):
        agree = case.agree_roughly if place else case.agree
        if agree and theirs.seconds and ours[1].seconds:
            row.agreement[name] = agree(ours[1].output, theirs.output)
    return row
