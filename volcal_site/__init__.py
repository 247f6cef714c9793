"""The Django project, the `volcal` command and the embedded database."""

import gc

from apps import __version__

__all__ = ["__version__"]

# Imports and typesetting make millions of lasting objects, which the default rescans all the time.
gc.set_threshold(50_000, 10, 10)
