import re

from django.conf import settings


def test_the_manual_states_each_limit_as_the_source_has_it():
    root = settings.BASE_DIR
    source = "".join(
        p.read_text() for top in ("apps", "volcal_site") for p in (root / top).rglob("*.py")
    )
    stated = re.findall(r"\| ([\d,]+) \| `(\w+)` \|", (root / "docs" / "limits.md").read_text())
    assert len(stated) >= 20
    for figure, name in stated:
        values = re.findall(rf"^{name} = ([\d_]+)", source, re.MULTILINE)
        assert {int(value) for value in values} == {int(figure.replace(",", ""))}, name
