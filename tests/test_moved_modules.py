import importlib
from pathlib import Path

import pytest

from apps.moved import MOVED

RELEASED = Path(__file__).parent / "site" / "released"


@pytest.mark.parametrize("listing", sorted(RELEASED.glob("*.names")), ids=lambda path: path.stem)
def test_each_public_name_of_a_release_still_imports(listing):
    """A line holds a module and the functions, classes and constants that it defined."""
    lost = []
    for line in listing.read_text().splitlines():
        path, *names = line.split()
        module = importlib.import_module(path)
        lost += [f"{path}.{name}" for name in names if not hasattr(module, name)]
    assert lost == []


def test_an_old_path_gives_the_very_same_module():
    from apps.calculations import water
    from apps.calculations.physics.water import tanaka

    assert water.tanaka is tanaka
    for old, new in MOVED.items():
        assert importlib.import_module(old) is importlib.import_module(new)
        assert importlib.import_module(new).__spec__.name == new
