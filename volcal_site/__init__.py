"""The Django project, the `volcal` command and the embedded database."""

from apps import __version__

__all__ = ["__version__"]
