"""Set-up shared by the tests and the doctests."""

import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pytest

from replication import ONE_THREAD

# Tests run side by side, so each keeps to one thread.
os.environ.update(ONE_THREAD)
os.environ["MPLBACKEND"] = "agg"
# Progress bars would make a notebook's outputs depend on what is in the store.
os.environ["ECFPAPER_QUIET"] = "1"
ROOT = Path(__file__).parent
if "ECFPAPER_DATA" in os.environ:
    os.environ["ECFPAPER_DATA"] = os.path.abspath(os.environ["ECFPAPER_DATA"])


def pytest_configure(config: pytest.Config) -> None:
    # The notebooks run in this environment, whichever kernel the user calls python3.
    config.option.nbval_current_env = not getattr(config.option, "nbval_kernel_name", None)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Keep each notebook's cells on one worker, and so in one kernel."""
    for item in items:
        if item.path.suffix == ".ipynb":
            from replication.datasets import nox

            item.add_marker(pytest.mark.xdist_group(item.path.stem))
            if "nox" in item.path.stem and not (nox.find() or os.getenv("ECFPAPER_REQUIRE_NOX")):
                item.add_marker(pytest.mark.skip(reason=nox.NOT_RUN))


def pytest_sessionstart(session: pytest.Session) -> None:
    """Compile once, before the workers start, and not once in each."""
    if not hasattr(session.config, "workerinput") and not session.config.option.collectonly:
        from replication.steps.compile import warm_engine, warm_tests

        with ProcessPoolExecutor(2) as pool:
            for compiled in [pool.submit(warm_tests), pool.submit(warm_engine)]:
                compiled.result()


@pytest.fixture(autouse=True)
def _start_at_the_root(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
