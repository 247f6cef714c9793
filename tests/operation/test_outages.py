import pytest
from django.db import connection
from django.test import Client

from tests.pages import type_into


@pytest.fixture
def saves_fail(flask_sheet):
    """Postgres answers each change of a sheet with the error of that name."""

    def fail_with(condition):
        with connection.cursor() as cursor:
            cursor.execute(
                "SET CONSTRAINTS ALL IMMEDIATE;"
                "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS"
                f" $$ BEGIN RAISE {condition}; END $$;"
                "CREATE TRIGGER refuse BEFORE UPDATE ON datasheets_datasheet"
                " EXECUTE FUNCTION refuse()"
            )

    return fail_with


def test_healthz_fails_while_the_disk_is_full(db, disk):
    assert Client().get("/healthz").status_code == 200
    disk(1e6)
    answer = Client().get("/healthz")
    assert (answer.status_code, "disk is full" in answer.text) == (503, True)


def test_healthz_fails_while_the_database_only_reads(db):
    with connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION READ ONLY")
    answer = Client().get("/healthz")
    assert (answer.status_code, "takes no changes" in answer.text) == (503, True)


@pytest.mark.parametrize(
    ("condition", "status", "words"),
    [("disk_full", 503, "make room"), ("deadlock_detected", 500, "Something went wrong")],
)
def test_a_failed_save_names_a_full_disk_and_blames_it_for_nothing_else(
    lab, flask_sheet, client_of, saves_fail, condition, status, words
):
    client = client_of(lab.technician)
    client.raise_request_exception = False
    saves_fail(condition)
    answer = type_into(client, flask_sheet, {"remarks": "typed"})
    assert (answer.status_code, words in answer.text) == (status, True)


def test_the_sheets_script_gets_the_cause_as_json(lab, flask_sheet, client_of, saves_fail):
    client = client_of(lab.technician)
    client.raise_request_exception, client.defaults["HTTP_ACCEPT"] = False, "application/json"
    saves_fail("disk_full")
    assert "disk is full" in type_into(client, flask_sheet, {"remarks": "typed"}).json()["message"]


def test_an_unknown_host_name_is_explained(client, settings):
    answer = client.get("/", headers={"Host": "bench-pc<b>:8000"})
    assert answer.status_code == 400
    for words in ("bench-pc&lt;b&gt;:8000", settings.PUBLIC_URL, "VOLCAL_ALLOWED_HOSTS"):
        assert words in answer.text
