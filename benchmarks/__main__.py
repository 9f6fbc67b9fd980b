"""Speed against direct NumPy, and growth in time and memory, all on one thread.

./run python -m benchmarks [speed] [any_model] [reading] [growth]
"""

import os
import platform
import sys

from replication import ONE_THREAD

# Before NumPy loads, and for the processes that `growth` starts.
os.environ.update(ONE_THREAD)


def main(*parts: str) -> None:
    from llvmlite.binding import get_host_cpu_name

    from replication.steps.compile import warm_engine, warm_tests

    from . import any_model, growth, reading, speed

    known = {
        "speed": speed.main,
        "any_model": any_model.main,
        "reading": reading.main,
        "growth": growth.main,
    }
    if set(parts) - set(known):
        sys.exit(__doc__)
    print(f"{platform.machine()} ({get_host_cpu_name()}), Python {platform.python_version()}")
    warm_tests()
    warm_engine()
    for part in parts or known:
        known[part]()


if __name__ == "__main__":
    main(*sys.argv[1:])
