import sys

from .moved import MovedModules

__version__ = "1.1.0"

sys.meta_path.insert(0, MovedModules())
