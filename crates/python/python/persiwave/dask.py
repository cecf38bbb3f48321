"""Estimates from more clouds than one machine can take, on a dask.distributed cluster.

Workers make or read clouds or images, compute their diagrams and count the bars in cells. Only the counts
travel, and they are added as a tree. The result equals `persiwave.estimate`'s exactly.
"""

import os
import re
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from itertools import islice, pairwise
from typing import Any, NamedTuple, TypeAlias

try:
    from dask.delayed import delayed
    from distributed import Client
except ImportError as error:
    raise ImportError('persiwave.dask needs: pip install "persiwave[dask]"') from error

from . import _clouds, _estimate, _files, _native, _notes, _sample
from ._alpha import alpha_batch
from ._cubical import cubical_batch
from ._files import FilePath
from ._layouts import DiagramLike, as_diagrams
from ._options import whole
from ._rips import SpaceLike, rips_batch

__all__ = ["Clouds", "estimate", "from_function", "read", "read_images", "resample", "sample"]

_FAN_IN = 4
_PARTITIONS_PER_THREAD = 8
# Seconds before each new try at an item, since a shared file system may fail for a moment.
_PAUSES = (0.1, 0.5, 2.5)
_MOST_NOTES = 10

Filtration: TypeAlias = Callable[..., Iterable[DiagramLike]]
_FILTRATIONS: dict[str, Filtration] = {
    "rips": rips_batch,
    "alpha": alpha_batch,
    "cubical": cubical_batch,
}


@dataclass(frozen=True)
class Clouds:
    """A recipe for clouds or images, which only workers follow. This module's functions make one."""

    _load: Callable[[Any], Iterable[SpaceLike]]
    _items: Sequence[Any]


def sample(shape: str, *, clouds: int, first: int = 0, **options: Any) -> Clouds:
    """The clouds that `persiwave.sample` gives for these arguments."""
    load = partial(_draw, shape, options)
    # One cloud checks the options here, not on every worker.
    load(first)
    return Clouds(load, range(first, first + whole("clouds", clouds, least=1)))


def resample(X: SpaceLike, points: int, clouds: int, *, seed: int = 0, first: int = 0) -> Clouds:
    """The subsamples that `persiwave.resample` gives. The cloud goes to each worker once."""
    cloud = _clouds.points(X)
    _native.Space.points(cloud, None)
    load = partial(_subsample, cloud, points, seed)
    load(first)
    return Clouds(load, range(first, first + whole("clouds", clouds, least=1)))


def read(paths: FilePath | Iterable[FilePath], **options: Any) -> Clouds:
    """The clouds that `persiwave.read_clouds` finds in each file, with these options.

    Every worker must see the files at the same paths. A folder is listed here, and stands for the
    files in it.
    """
    return Clouds(partial(_files.read_clouds, **options), _listed(paths))


def read_images(paths: FilePath | Iterable[FilePath], **options: Any) -> Clouds:
    """As `read`, the arrays that `persiwave.read_images` finds, for the filtration "cubical"."""
    return Clouds(partial(_files.read_images, **options), _listed(paths))


def from_function(function: Callable[[Any], SpaceLike], items: Sequence[Any]) -> Clouds:
    """The clouds, matrices or images ``function(item)``.

    The function must give the same result each time, since a lost worker's items are done again.
    """
    return Clouds(partial(_call, function), items)


def estimate(
    clouds: Clouds,
    *,
    radius: float,
    client: Client | None = None,
    filtration: str | Filtration = "rips",
    options: Mapping[str, Any] | None = None,
    rips: Mapping[str, Any] | None = None,
    partitions: int | None = None,
    batch: int = 32,
    **settings: Any,
) -> _estimate.Estimate:
    """Estimates the expected persistence diagram of the clouds on a cluster.

    A task holds one batch of clouds and its counts, which have an entry for each occupied cell.
    Pass `finest_level` to bound them: under "auto" and "theorem", the default cells are so fine
    that nearly every bar has its own.

    Args:
        clouds: What `sample`, `resample`, `read`, `read_images` or `from_function` gives.
        radius: The side R of the square, which all workers must agree on beforehand. It is at
            least sqrt(8) times the largest finite death. If it is too small, the error says so.
        client: By default, the current one.
        filtration: "rips", "alpha", "cubical", or any function from a list of inputs to a list of
            their diagrams.
        options: Arguments for `persiwave.rips_batch`, `alpha_batch`, `cubical_batch` or that
            function. For the first three, `max_dim` is by default `dim`, and `threads` 1.
        rips: Another name for the options of "rips".
        partitions: The number of tasks that count; by default 8 for each thread of the cluster,
            and at least 16. A lost worker's partitions are counted again.
        batch: How many clouds a task holds at a time.
        **settings: Those of `persiwave.estimate`, such as `dim`, `preset` and `finest_level`.
    """
    if not isinstance(clouds, Clouds):
        raise TypeError("give the clouds by persiwave.dask.sample, resample, read or from_function")
    if radius is None:
        raise ValueError("the workers must agree on the square, so give a radius")
    if rips is not None and (filtration != "rips" or options is not None):
        raise ValueError('rips= stands for the options of filtration="rips"; use options= alone')
    job = _Job(clouds, {"radius": radius, **settings}, filtration, options or rips or {}, batch)
    # Counting no clouds checks the options before any task starts.
    job.count([])
    items = clouds._items
    cluster: Any = Client.current() if client is None else client
    if partitions is None:
        partitions = _PARTITIONS_PER_THREAD * max(2, sum(cluster.nthreads().values()))
    parts = max(1, min(whole("partitions", partitions, least=1), len(items)))
    cuts = [len(items) * part // parts for part in range(parts + 1)]
    # Wrapped, the items are opaque to Dask, which would otherwise search them for its own values.
    shared = delayed(job)
    level = [delayed(_count)(shared, _Part(items[a:b])) for a, b in pairwise(cuts)]
    while len(level) > 1:
        level = [delayed(_add)(*level[at : at + _FAN_IN]) for at in range(0, len(level), _FAN_IN)]
    total: _Tally = cluster.compute(level[0], sync=True)
    for note in total.notes:
        _notes.warn(f"on a worker: {note}")
    return _estimate.Estimate(total.counts.estimate(None))


class _Job:
    """What to do with every cloud."""

    def __init__(
        self,
        clouds: Clouds,
        settings: Mapping[str, Any],
        filtration: str | Filtration,
        options: Mapping[str, Any],
        batch: int,
    ) -> None:
        self.load = clouds._load
        self.settings = _estimate.settings(settings)
        self.batch = whole("batch", batch, least=1)
        if isinstance(filtration, str):
            if filtration not in _FILTRATIONS:
                raise ValueError(
                    f"filtration is {filtration!r}, but must be a function or one of {[*_FILTRATIONS]}"
                )
            filtration = _FILTRATIONS[filtration]
            options = {"max_dim": self.settings["dim"], "threads": 1, **options}
            if options["max_dim"] is not None and options["max_dim"] < self.settings["dim"]:
                raise ValueError("max_dim is below dim, so there would be no bars to count")
            filtration([], **options)
        self.filtration = partial(filtration, **options)

    def count(self, clouds: list[SpaceLike]) -> _native.Counts:
        diagrams = as_diagrams(self.filtration(clouds) if clouds else [], self.settings["dim"])
        if len(diagrams) != len(clouds):
            raise ValueError(
                f"the filtration gave {len(diagrams)} diagrams for {len(clouds)} inputs"
            )
        return _native.Counts.of(diagrams, self.settings, 1)


class _Part:
    """The items of one task."""

    def __init__(self, items: Sequence[Any]) -> None:
        self.items = items


class _Tally(NamedTuple):
    """What some tasks found."""

    counts: _native.Counts
    notes: list[str]


def _count(job: _Job, part: _Part) -> _Tally:
    total = job.count([])
    stream = ((item, cloud) for item in part.items for cloud in _load(job, item))
    with _notes.kept_back() as notes:
        while batch := [*islice(stream, job.batch)]:
            try:
                total = total.plus(job.count([cloud for _, cloud in batch]))
            except ValueError as error:
                raise ValueError(f"in the batch that starts at {batch[0][0]!r}: {error}") from None
            notes[:] = _distinct(notes)
    return _Tally(total, notes)


def _load(job: _Job, item: Any) -> list[SpaceLike]:
    for pause in _PAUSES:
        try:
            return [*job.load(item)]
        except OSError:
            time.sleep(pause)
    return [*job.load(item)]


def _add(*parts: _Tally) -> _Tally:
    counts = reduce(_native.Counts.plus, (part.counts for part in parts))
    return _Tally(counts, _distinct(note for part in parts for note in part.notes))


def _distinct(notes: Iterable[str]) -> list[str]:
    """The first of those that differ only in their numbers, such as counts of one batch."""
    firsts: dict[str, str] = {}
    for note in notes:
        firsts.setdefault(re.sub(r"\d+", "", note), note)
    return [*firsts.values()][:_MOST_NOTES]


def _draw(shape: str, options: Mapping[str, Any], index: int) -> list[SpaceLike]:
    return [_sample.sample(shape, first=index, threads=1, **options)]


def _subsample(cloud: SpaceLike, points: int, seed: int, index: int) -> list[SpaceLike]:
    return [_sample.resample(cloud, points, seed=seed, first=index, threads=1)]


def _listed(paths: FilePath | Iterable[FilePath]) -> list[str]:
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    return [os.path.abspath(file) for path in given for file in _native.list_files(path)]


def _call(function: Callable[[Any], SpaceLike], item: Any) -> list[SpaceLike]:
    return [function(item)]
