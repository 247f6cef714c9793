import shlex
import shutil
import subprocess
import sys

import pytest

from volcal_site.commands import service


@pytest.fixture
def unit(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("VOLCAL_DATA_DIR", str(tmp_path / "100% data"))
    monkeypatch.setenv("VOLCAL_MAIL_FROM", '"The Lab" <lab@x.example>')
    monkeypatch.setenv("VOLCAL_SMTP_URL", "smtps://lab:hidden@mail.example")
    monkeypatch.chdir(tmp_path)

    def printed(*options):
        assert service.run(list(options)) == 0
        return capsys.readouterr()

    return printed


def values(text, key):
    lines = [line.partition("=") for line in text.splitlines()]
    return [shlex.split(rest.replace("%%", "%")) for name, _, rest in lines if name == key]


def test_the_unit_runs_this_installation_and_holds_no_password(unit, tmp_path):
    text, advice = unit("--host", "0.0.0.0", "--port", "443", "--certificate", "my lab.pem")
    options = ["--host", "0.0.0.0", "--port", "443", "--certificate", f"{tmp_path}/my lab.pem"]
    assert values(text, "ExecStart") == [[sys.executable, "-m", "volcal_site", "serve", *options]]
    assert ['VOLCAL_MAIL_FROM="The Lab" <lab@x.example>'] in values(text, "Environment")
    assert [f"VOLCAL_DATA_DIR={tmp_path}/100% data"] in values(text, "Environment")
    assert "CAP_NET_BIND_SERVICE" in text
    assert "hidden" not in text + advice
    assert "VOLCAL_SMTP_URL" in advice
    assert f"EnvironmentFile={tmp_path}/100%% data/service.env" in text


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="this system has no systemd")
@pytest.mark.parametrize("options", [(), ("--user",)])
def test_systemd_accepts_the_unit(unit, tmp_path, options):
    (file := tmp_path / "volcal.service").write_text(unit(*options).out)
    checked = subprocess.run(["systemd-analyze", "verify", file], capture_output=True, text=True)
    assert (checked.returncode, "volcal.service" in checked.stderr) == (0, False), checked.stderr
    assert ("\nUser=" in file.read_text()) == (not options)
