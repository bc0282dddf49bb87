import importlib
import os
import pkgutil
import platform
import sys

import benchmarks
from benchmarks.timing import Ratio

known = [
    m.name
    for m in pkgutil.iter_modules(benchmarks.__path__)
    if m.name not in ("__main__", "accuracy", "timing")
]
if not set(sys.argv[1:]) <= set(known):
    raise SystemExit(f"The benchmarks are: {', '.join(known)}")
print(f"{platform.platform(terse=True)}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
names = sys.argv[1:] or known
for name in ("rates", "decisions", "automatic", "routine"):  # each in a table of its own
    if name in names:
        names.remove(name)
        print(importlib.import_module(f"benchmarks.{name}").table(), end="\n\n")
print(Ratio.HEADER if names else "")
for name in names:
    for ratio in importlib.import_module(f"benchmarks.{name}").run():
        print(ratio, flush=True)
