"""The Django project, the `volcal` command and the embedded database."""

import gc
import os

from apps import __version__

__all__ = ["__version__"]

# Imports and typesetting make millions of lasting objects, which the default rescans all the time.
gc.set_threshold(50_000, 10, 10)
# The matrices are small. A pool of threads for them only spins, at each start and in each worker.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
