import subprocess
import sys

import pytest

from volcal_site.database import postgres_programs
from volcal_site.database.postgres_programs import installed_programs
from volcal_site.failure import StartupError
from volcal_site.locations import PROJECT_ROOT

CLIENTS = ["pg_dump", "pg_restore", "psql"]
ALL = [*CLIENTS, "postgres", "initdb", "pg_ctl", "pg_isready"]


@pytest.fixture
def bare_machine(tmp_path, monkeypatch):
    """No Postgres, and a conda-forge that cannot be read. Returns a maker of stand-ins."""
    monkeypatch.delenv("VOLCAL_POSTGRES_BIN", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path / "on-path"))
    monkeypatch.setenv("VOLCAL_PROGRAMS_DIR", str(tmp_path / "programs"))
    monkeypatch.setenv("VOLCAL_CONDA_FORGE", (tmp_path / "unplugged").as_uri())
    monkeypatch.setattr(postgres_programs, "_SYSTEM_FOLDERS", [str(tmp_path / "system")])

    def postgres(name, version, programs=ALL):
        (tmp_path / name).mkdir()
        for program in programs:
            (tmp_path / name / program).write_text(f"#!/bin/sh\necho 'x (PostgreSQL) {version}.1'")
            (tmp_path / name / program).chmod(0o755)
        return tmp_path / name

    return postgres


def test_a_setting_comes_first_and_then_the_system(bare_machine, monkeypatch):
    on_path = bare_machine("on-path", 18)
    assert installed_programs() == on_path
    clients = bare_machine("system", 18, CLIENTS)
    assert (installed_programs(), installed_programs(server=False)) == (on_path, clients)
    monkeypatch.setenv("VOLCAL_POSTGRES_BIN", str(named := bare_machine("named", 18)))
    assert installed_programs() == named


def test_a_setting_that_cannot_serve_is_refused(bare_machine, monkeypatch):
    for folder, cause in (
        (bare_machine("old", 15), "PostgreSQL 15"),
        (bare_machine("clients", 18, CLIENTS), "has no postgres"),
        (later := bare_machine("later", 19), "PostgreSQL 19"),
    ):
        monkeypatch.setenv("VOLCAL_POSTGRES_BIN", str(folder))
        with pytest.raises(StartupError, match=cause):
            installed_programs()
    assert installed_programs(server=False) == later


def test_offline_it_says_what_to_install_and_leaves_nothing_half_made(bare_machine, tmp_path):
    bare_machine("on-path", 15)
    with pytest.raises(StartupError, match=r"package postgresql-18 .* VOLCAL_POSTGRES_BIN"):
        installed_programs()
    assert [path.suffix for path in (tmp_path / "programs").iterdir()] == [".lock"]


def test_conda_forges_pango_sets_text_where_the_system_has_none():
    program = """
import io, pathlib, pypdf
from volcal_site import pango
pango._is_in_the_system = lambda: False
pango.provide_pango()
import weasyprint
pdf = weasyprint.HTML(string="2000.709 mL").write_pdf()
print(pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text())
print(pathlib.Path("/proc/self/maps").read_text())
"""
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=PROJECT_ROOT, capture_output=True, text=True
    )
    assert done.stdout.startswith("2000.709 mL"), done.stderr
    names = ("libpango", "libharfbuzz", "libgobject", "libfontconfig")
    loaded = [line for line in done.stdout.splitlines() if any(name in line for name in names)]
    assert loaded
    assert [line for line in loaded if "/pango/lib/" not in line] == []
