"""The Django project, the `volcal` command and the embedded database."""

__version__ = "1.0.0"
