import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from perfectgraphs.core import pace

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _no_job_yet():
    """A test that calls inner routines must not inherit the size of the last test's graph."""
    pace.job.small = False


@pytest.fixture
def ctrl_c():
    """A run in the background starts with the signal ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield int(signal.SIGINT)
    signal.signal(signal.SIGINT, previous)


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("PERFECTGRAPHS_CORPUS")
    if not folder:
        pytest.skip("PERFECTGRAPHS_CORPUS is not set")
    return Path(folder)
