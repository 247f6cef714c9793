import os
import tempfile
from pathlib import Path

import pytest
from django.conf import settings
from django.db.backends.postgresql.operations import DatabaseOperations
from django.test import Client
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from volcal_site.database.embedded_postgres import EmbeddedPostgres

pytest_plugins = ["tests.browser.fixtures", "tests.prepared"]

# Playwright's event loop shares the thread in which the tests query the database.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

hypothesis_settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
hypothesis_settings.load_profile("seeded")


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """A private Postgres for this test process."""
    with tempfile.TemporaryDirectory(prefix="volcal-test-") as folder:
        Path(folder).chmod(0o711)
        postgres = EmbeddedPostgres(Path(folder, "data"), durable=False)
        settings.DATABASES["default"].update(postgres.connection_settings(), CONN_MAX_AGE=0)
        with postgres.running(), pytest.MonkeyPatch.context() as patch:
            _let_tests_empty_the_tables(patch)
            yield


def _let_tests_empty_the_tables(patch):
    flush = DatabaseOperations.execute_sql_flush
    patch.setattr(
        DatabaseOperations,
        "execute_sql_flush",
        lambda self, sql: flush(self, ["SET LOCAL session_replication_role = replica", *sql]),
    )


@pytest.fixture
def lab(db):
    """A laboratory with a person in each role, a customer, and the sample equipment."""
    from apps.demo.sample_lab import SampleLab
    from apps.demo.samples.equipment import add_equipment

    lab = SampleLab(is_sample=False)
    add_equipment(lab)
    return lab


@pytest.fixture
def flask_sheet(lab):
    """A complete draft of the SOP 14 example, with its standards picked."""
    from apps.demo.samples.budgets import as_printed

    document = as_printed(lab.example("glassware/sop14-as-printed"))
    flask = lab.add_item("flask", "321", document, material="Soda-lime glass")
    picks = lab.bench_picks() | {"weights.0.weight": "S"}
    return lab.draft(document, flask, lab.add_job(flask), picks=picks)


@pytest.fixture
def quick_pdfs(monkeypatch):
    """For tests that issue reports and read none: typesetting is most of the cost."""
    monkeypatch.setattr(
        "apps.reports.approval._documents",
        lambda content, key: (f"%PDF {content['number']}".encode(), b""),
    )
    unsigned = "apps.assurance.software_validation.replay.signature_differences"
    monkeypatch.setattr(unsigned, lambda pdf, fingerprint: ())


@pytest.fixture
def client_of(db):
    def signed_in(person):
        client = Client()
        client.force_login(person)
        return client

    return signed_in
