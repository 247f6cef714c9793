"""The worked examples that ship with VolCal."""

import json
from typing import Any

from django.conf import settings


def example_names() -> list[str]:
    """Names such as "glassware/sop14-as-printed"."""
    folder = settings.BASE_DIR / "examples"
    return sorted(f"{path.parent.name}/{path.stem}" for path in folder.glob("*/*.json"))


def load_example(name: str) -> dict[str, Any]:
    return dict(json.loads((settings.BASE_DIR / "examples" / f"{name}.json").read_bytes()))
