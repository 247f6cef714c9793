import importlib
import pkgutil
from collections.abc import Iterator
from types import ModuleType
from typing import Any


def declared_in(package: ModuleType, name: str) -> Iterator[Any]:
    """The members of each module's list `name`, so that a new module needs no registration."""
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        yield from getattr(importlib.import_module(module.name), name, ())
