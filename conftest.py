"""Set-up shared by the tests and the doctests."""

import os
from pathlib import Path

import pytest

# Tests run side by side, so each keeps to one thread.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
os.environ["MPLBACKEND"] = "agg"
ROOT = Path(__file__).parent
if "ECFPAPER_DATA" in os.environ:
    os.environ["ECFPAPER_DATA"] = os.path.abspath(os.environ["ECFPAPER_DATA"])


def pytest_sessionstart(session: pytest.Session) -> None:
    """Compile once, before the workers start, and not once in each."""
    if not hasattr(session.config, "workerinput") and not session.config.option.collectonly:
        from replication.build.compile import warm_engine, warm_tests

        warm_tests()
        warm_engine()


@pytest.fixture(autouse=True)
def _start_at_the_root(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
