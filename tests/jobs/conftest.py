import pytest


@pytest.fixture
def drafts(lab):
    """Three finished drafts of the SOP 14 example, in one job."""
    document = lab.example("glassware/sop14-as-printed")
    flasks = [lab.add_item("flask", f"F{number}", document) for number in (1, 2, 3)]
    job, picks = lab.add_job(*flasks), lab.bench_picks() | {"weights.0.weight": "S"}
    return [lab.draft(document, flask, job, picks=picks) for flask in flasks]
