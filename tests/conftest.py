import os

# Test processes run side by side, and threads within each would only fight over the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
