import os

import pytest
from hypothesis import settings

from replication import nox

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture
def needs_nox():
    if nox.find() is None:
        (pytest.fail if os.environ.get("ECFPAPER_REQUIRE_NOX") else pytest.skip)(nox.NOT_RUN)
