"""What each kernel of a test run executes first; conftest.py names it in PYTHONSTARTUP."""

import gc
import os
import runpy
from pathlib import Path

gc.set_threshold(200_000, 50, 50)
if Path.cwd().name == "notebooks":
    runpy.run_path(Path(os.environ["PYTHONSTARTUP"]).with_name("shared_fits.py"))["share"](setattr)
del gc, os, runpy, Path  # a chapter must import what it uses
