import pytest

from apps.demo.samples.pipettes import BALANCE


@pytest.fixture
def lab(lab):
    values = {"expanded_uncertainty": "0.03 mg", "k": "2"}
    lab.add_standard("balance", BALANCE, values, maker="Mettler Toledo", serial="B021002593")
    return lab
