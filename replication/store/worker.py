"""Compute and store the tasks on standard input: python -m replication.store.worker

Nothing else writes to the store. This is always a new Python, which runs the code as it is on disk.
"""

import gc
import inspect
import json
import sys
import time
from pkgutil import resolve_name

from . import entries, watch
from .inputs import changed
from .tasks import Task

DONE = "  computed "
_PACKAGES = ("numpy", "scipy", "numba")


def main() -> None:
    watch.start()  # A module may read files as it is imported.
    watch.depends_on(packages=_PACKAGES)
    tasks = [Task(resolve_name(address), arguments) for address, arguments in json.load(sys.stdin)]
    stored = entries.find(tasks)
    for task in (one for one in tasks if one.key not in stored):
        start = time.perf_counter()
        watch.allow_for_a_readers(inspect.getfile(sys.modules[task.module]))
        value = task.compute()
        # The store only carries values, and so an edit of it discards none.
        inputs = {n: then for n, then in watch.seen().items() if "replication/store/" not in n}
        if not changed(inputs):
            entries.save(task, entries.Entry(inputs, value))
        print(f"{DONE}{task} in {time.perf_counter() - start:.1f} s", flush=True)
    gc.freeze()  # Nothing is worth collecting on the way out.


if __name__ == "__main__":
    main()
