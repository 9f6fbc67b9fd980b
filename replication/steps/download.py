"""Try to download the NOx curves. The run goes on without them."""

from ..datasets import nox


def main() -> None:
    if not nox.obtain(download=True):
        nox.do_without()
