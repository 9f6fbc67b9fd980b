import os
import shutil

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture
def needs_nox():
    from replication.datasets import nox

    if nox.find() is None:
        (pytest.fail if os.environ.get("ECFPAPER_REQUIRE_NOX") else pytest.skip)(nox.NOT_RUN)


@pytest.fixture
def needs_program():
    def require(name):
        if shutil.which(name) is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")

    return require


@pytest.fixture
def chinese_font():
    from matplotlib import font_manager

    if not any(
        "wqy" in file.lower() or "cjk" in file.lower() for file in font_manager.findSystemFonts()
    ):
        assert not os.environ.get("CI"), "CI installs a Chinese font"
        pytest.skip("no Chinese font is installed")


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    from checkout import Checkout

    return Checkout(tmp_path_factory.mktemp("checkout"))
