"""Say what installing the pins needs on this machine, before pip fails for want of it.

`./run` calls this with the reader's Python, which may be old and has no packages yet.
"""

from __future__ import annotations

import os
import platform
import shutil
import sys
import sysconfig

ANOTHER = "PYTHON=python3.12 ./run ..."


def needs(version: tuple[int, int], system: str, machine: str) -> dict[str, str]:
    """The pins that have no wheel here, each with the compiler that builds it."""
    intel_mac = (system, machine) == ("darwin", "x86_64")
    if version < (3, 11):
        sys.exit(f"Python 3.11 or later is needed. Name one: {ANOTHER}")
    if intel_mac and version >= (3, 14):
        sys.exit(f"numba has no wheel for this Python on an Intel Mac. Name another: {ANOTHER}")
    lacking = {"immutables": "cc"} if version >= (3, 14) else {}
    linux_arm = system == "linux" and machine != "x86_64"
    if linux_arm or version >= ((3, 13) if intel_mac else (3, 15)):
        lacking["fdasrsf"] = "c++"
    return lacking


def main() -> None:
    lacking = needs(sys.version_info[:2], sys.platform, platform.machine())
    if not lacking:
        return
    advice = (
        f"No wheel of {' or '.join(lacking)} exists for this Python and machine, so pip must "
        "compile it. That takes the compilers and Python's headers, and for fdasrsf OpenBLAS:\n"
        "  Debian, Ubuntu: apt install build-essential python3-dev libopenblas-dev\n"
        "  macOS: xcode-select --install"
    )
    if not needs((3, 12), sys.platform, platform.machine()):
        advice += f"\nPython 3.12 needs none of this: {ANOTHER}"
    headers = os.path.join(sysconfig.get_path("include"), "Python.h")
    if not (all(map(shutil.which, lacking.values())) and os.path.exists(headers)):
        sys.exit(advice)
    print(advice, file=sys.stderr)


if __name__ == "__main__":
    main()
