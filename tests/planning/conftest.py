import pytest

from apps.demo.samples.transfers import add_prover

STEEL = {"expansion": "0.0000265 /°F", "reference_temperature": "60 °F"}


@pytest.fixture
def add_standard(lab):
    def add(code, volume, expanded="0.001 gal", basis="deliver", values=None, **fields):
        stated = STEEL | {"volume": volume, "expanded_uncertainty": expanded, "k": 2}
        return add_prover(lab, code, volume, stated | (values or {}), basis, **fields)

    return add


@pytest.fixture
def add_item(lab):
    def add(nominal, kind="prover", **fields):
        usual = STEEL | {"basis": "deliver", "division": "1 in³"}
        return lab.add_item(kind, "P-1", nominal=nominal, **usual | fields)

    return add
