import os
import pickle
import signal
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import persiwave
import persiwave.dask
import psutil
import pytest
from distributed import Client, LocalCluster
from persiwave import _estimate, _layouts, _native

CIRCLES = {"points": 60, "noise": 0.2, "seed": 4}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
    )
    with cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def clouds():
    return persiwave.sample("circle", clouds=150, **CIRCLES)


def in_one_process(clouds, rips=None, **settings):
    return persiwave.estimate(persiwave.rips_batch(clouds, **rips or {}), radius=6, **settings)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"preset": "theorem", "tau": 0.1},
        {"preset": "published", "tau": 2},
        {"dim": 0, "rips": {"threshold": 0.3}},
    ],
)
@pytest.mark.filterwarnings("ignore:.*the threshold")
@pytest.mark.filterwarnings("ignore:left out")
def test_the_estimate_is_exactly_that_of_one_process(client, clouds, settings):
    recipe = persiwave.dask.sample("circle", clouds=150, **CIRCLES)
    model = persiwave.dask.estimate(recipe, radius=6, batch=4, **settings)
    assert model.points > 150
    assert model == in_one_process(clouds, **settings)


def test_workers_read_the_files_of_a_folder(client, clouds, tmp_path):
    for part in range(5):
        persiwave.write_clouds(tmp_path / f"{part}.npy", clouds[part::5])
    model = persiwave.dask.estimate(persiwave.dask.read(tmp_path), radius=6, client=client)
    assert model == in_one_process(clouds)


def test_errors_reach_the_caller(client):
    recipe = persiwave.dask.sample("circle", clouds=4, **CIRCLES)
    with pytest.raises(ValueError, match="in the batch .* need radius="):
        persiwave.dask.estimate(recipe, radius=0.1)
    with pytest.raises(TypeError, match="no setting 'level'"):
        persiwave.dask.estimate(recipe, radius=6, level=3)
    with pytest.raises(ValueError, match="no diagrams"):
        persiwave.dask.estimate(persiwave.dask.read([]), radius=6)


def test_a_worker_killed_midway_changes_nothing(client, clouds, tmp_path):
    def load(index):
        with open(tmp_path / f"{index}.log", "a") as log:
            log.write(".")
        if len([*tmp_path.glob("*.log")]) > 75:
            try:
                (tmp_path / "chosen").mkdir()
            except FileExistsError:
                pass
            else:
                # The first worker past half way waits here to be killed.
                (tmp_path / f"{os.getpid()}.pid").touch()
                time.sleep(120)
        return persiwave.sample("circle", first=index, **CIRCLES)

    workers = client.run(os.getpid).values()
    recipe = persiwave.dask.from_function(load, range(150))
    with ThreadPoolExecutor(1) as caller:
        model = caller.submit(persiwave.dask.estimate, recipe, radius=6, client=client)
        while not (waiting := [*tmp_path.glob("*.pid")]):
            assert not model.done(), model.result()
            time.sleep(0.02)
        victim = int(waiting[0].stem)
        assert victim in workers
        os.kill(victim, getattr(signal, "SIGKILL", signal.SIGTERM))
        assert model.result(timeout=120) == in_one_process(clouds)
    assert any(log.read_text() == ".." for log in tmp_path.glob("*.log"))
    client.wait_for_workers(2, timeout=120)


def test_memory_does_not_grow_with_the_number_of_clouds(client):
    def peaks(count):
        """Python's peak on the caller and scheduler, and the largest worker's resident memory."""
        recipe = persiwave.dask.sample("circle", clouds=count, points=200, noise=0.3)
        tracemalloc.start()
        with ThreadPoolExecutor(1) as caller:
            options = {"radius": 9, "finest_level": 7, "partitions": 2, "client": client}
            model = caller.submit(persiwave.dask.estimate, recipe, **options)
            resident = 0
            while not model.done():
                resident = max(resident, *(worker.memory_info().rss for worker in workers))
                time.sleep(0.02)
        assert model.result().diagrams == count
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak, resident

    workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
    few, many = peaks(800), peaks(8000)
    # Each worker's extra diagrams would take 14 MB, and its extra clouds 11 MB.
    assert many[0] - few[0] < 4e6 and many[1] - few[1] < 4e6


@pytest.mark.parametrize("preset", ["auto", "theorem", "published"])
def test_a_finest_level_bounds_the_counts(preset):
    def size(count, level):
        settings = _estimate.settings({"preset": preset, "radius": 6, "finest_level": level})
        counts = _native.Counts.of(
            _layouts.as_diagrams(persiwave.sample_triangles(count), 1), settings, 1
        )
        return len(pickle.dumps(counts))

    assert size(5000, 5) < 2 * size(500, 5)
    assert size(5000, 18) > 5 * size(500, 18)


def test_a_passing_error_of_the_file_system_is_tried_again(client, clouds, tmp_path):
    def flaky(index):
        if index == 7 and not (tmp_path / "failed").exists():
            (tmp_path / "failed").touch()
            raise OSError("stale file handle")
        return clouds[index]

    model = persiwave.dask.estimate(persiwave.dask.from_function(flaky, range(20)), radius=6)
    assert (tmp_path / "failed").exists()
    assert model == in_one_process(clouds[:20])


def test_the_workers_notes_reach_the_caller_once(client):
    recipe = persiwave.dask.sample("circle", clouds=40, **CIRCLES)
    with pytest.warns(UserWarning, match="on a worker: the threshold 0.3 cut off") as caught:
        persiwave.dask.estimate(recipe, radius=6, dim=0, rips={"threshold": 0.3})
    assert len(caught) == 1


def test_any_filtration_of_subsamples_and_images_gives_the_estimate_of_one_process(
    client, tmp_path, rng
):
    cloud = persiwave.sample("torus", points=5000)
    recipe, some = (
        persiwave.dask.resample(cloud, 100, 40, seed=3),
        persiwave.resample(cloud, 100, 40, seed=3),
    )
    expected = persiwave.estimate(persiwave.alpha_batch(some, squared=True), radius=20)
    for filtration in ("alpha", persiwave.alpha_batch):
        found = persiwave.dask.estimate(
            recipe, radius=20, filtration=filtration, options={"squared": True}
        )
        assert found == expected
    images = rng.integers(0, 256, (3, 4, 20, 20))
    for index, stack in enumerate(images):
        np.save(tmp_path / f"{index}.npy", stack)
    recipe = persiwave.dask.read_images(tmp_path, stack=True)
    expected = persiwave.estimate(persiwave.cubical_batch(np.vstack(images)), radius=800)
    assert persiwave.dask.estimate(recipe, radius=800, filtration="cubical") == expected
    with pytest.raises(ValueError, match="must be a function or one of"):
        persiwave.dask.estimate(recipe, radius=800, filtration="witness")
    with pytest.raises(ValueError, match="gave 0 diagrams for 4 inputs"):
        persiwave.dask.estimate(recipe, radius=800, filtration=lambda _: [])
