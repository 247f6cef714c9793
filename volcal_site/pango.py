"""Pango sets the text of every PDF. Where the system has none, conda-forge's stands in."""

import ctypes
import sys
from functools import cache

from .failure import StartupError
from .programs import from_conda_forge

_MAIN_LIBRARY = "libpangoft2-1.0.so.0"
_OTHERWISE = (
    "Or install Pango yourself (the packages libpangoft2-1.0-0 and libharfbuzz-subset0 on Debian "
    "and Ubuntu, pango on Red Hat)."
)


@cache
def provide_pango() -> None:
    """Call it before NumPy is imported, which would load an older C++ library first."""
    if sys.platform != "linux" or _is_in_the_system():
        return
    try:
        folder = from_conda_forge("pango", "pango", otherwise=_OTHERWISE) / "lib"
        # WeasyPrint asks for these by name, and then gets the ones that are loaded already.
        for library in (folder / _MAIN_LIBRARY, *folder.glob("libharfbuzz-[sv]*.so.0")):
            ctypes.CDLL(str(library))
    except (StartupError, OSError) as error:
        print(f"No PDF can be made, so no report can be issued. {error}", file=sys.stderr)


def _is_in_the_system() -> bool:
    try:
        ctypes.CDLL(_MAIN_LIBRARY)
    except OSError:
        return False
    return True
