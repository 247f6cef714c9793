import os
from unittest.mock import patch
from urllib.parse import quote, unquote

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from volcal_site.environment import mail_server, outside_database
from volcal_site.failure import StartupError

PASSWORDS = st.text("12a#?/@:=[]&", min_size=1, max_size=6)


def mail(password):
    with patch.dict(os.environ, VOLCAL_SMTP_URL=f"smtps://me:{password}@mail.example:465"):
        server = mail_server()
    return server.hostname, unquote(server.password or "")


def database(password):
    with patch.dict(os.environ, DATABASE_URL=f"postgres://me:{password}@db.example/lab"):
        settings = outside_database("DATABASE_URL")
    return settings["HOST"], settings["PASSWORD"]


@pytest.mark.parametrize(("read", "host"), [(mail, "mail.example"), (database, "db.example")])
@given(password=PASSWORDS)
@example(password="12#34")
@example(password="12?a=1")
@example(password="/?a=1")
def test_a_password_is_read_whole_or_refused_and_never_changes_the_host(read, host, password):
    assert read(quote(password, safe="")) == (host, password)
    try:
        assert read(password) == (host, password)
    except StartupError as error:
        assert "%23" in str(error)
        assert set(password) & set("#?/[]")


def test_options_keep_their_own_marks_and_the_time_limit(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgres://db.example/lab?user=me@lab&sslrootcert=/ca.pem")
    options = {"connect_timeout": 10, "user": "me@lab", "sslrootcert": "/ca.pem"}
    assert outside_database("DATABASE_URL")["OPTIONS"] == options
