"""Python runs this as it starts, if a step has put this folder on its path.

So what a notebook's kernel reads is recorded, and so is what any Python reads that it starts.
"""

import os
import runpy
import sys
from importlib.machinery import PathFinder

# The installation may have a module of this name, which this one hides.
elsewhere = [folder for folder in sys.path if folder != os.path.dirname(__file__)]
if hidden := PathFinder.find_spec("sitecustomize", elsewhere):
    runpy.run_path(hidden.origin)

if "ECFPAPER_INPUTS" in os.environ:
    from replication.store import watch

    watch.start()
