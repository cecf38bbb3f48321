import subprocess
import sys

import numpy as np
import persiwave
import pytest


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture(scope="session")
def circles():
    return persiwave.rips_batch(persiwave.sample("circle", clouds=30, points=80, noise=0.15))


@pytest.fixture(scope="session")
def clusters():
    return persiwave.rips_batch(persiwave.sample("clustered", clouds=30, points=80))


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs the command line in an empty folder, which is the test's too."""
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        args = [sys.executable, "-m", "persiwave", *line.split()]
        done = subprocess.run(args, check=False, capture_output=True, text=True, timeout=120)
        assert done.returncode == status, done.stderr
        return done.stderr if status else done.stdout

    return run
