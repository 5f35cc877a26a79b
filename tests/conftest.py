import os

import pytest
from hypothesis import HealthCheck, settings

from motifloom.engine.runtime.compiling import compile_ahead
from motifloom.engine.runtime.progress import Progress

# No deadline: the first call of a kernel compiles it.
settings.register_profile(
    "quick",
    max_examples=40,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


def pytest_sessionstart(session):
    """Once for all test processes, and so that no command prints that it is compiling."""
    is_other_processor = "NUMBA_CPU_NAME" in os.environ  # for which only one test is run
    if not (hasattr(session.config, "workerinput") or is_other_processor):
        compile_ahead(None, Progress())


@pytest.fixture(autouse=True, scope="session")
def own_cache_folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MOTIFLOOM_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path_factory, monkeypatch):
    """No test sees the user's organisms, or reaches a real host by forgetting to name the test's own."""
    monkeypatch.setenv("MOTIFLOOM_DATA", str(tmp_path_factory.mktemp("data")))
    monkeypatch.setenv("MOTIFLOOM_MIRROR", "none")
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def host(tmp_path, monkeypatch):
    from hosts import served_files, serving
    from motifloom.engine.sources.organisms import download

    monkeypatch.setattr(download, "WAITS", (0.01, 0.01, 0.01))
    with serving(served_files(tmp_path)) as host:
        monkeypatch.setenv("MOTIFLOOM_MIRROR", host.url)
        yield host
