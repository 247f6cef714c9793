import hashlib
import json
import zipfile
from pathlib import Path

import psycopg2
import pytest

from tests.processes import serving, soon, volcal

from .. import small_laboratory
from ..small_laboratory import query

RELEASED = sorted((Path(__file__).parents[1] / "released").glob("*.zip"))


def rewritten(backup, target, **changes):
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(target, "w") as copy:
        manifest = json.loads(source.read("manifest.json"))
        dump = changes.pop("dump", lambda whole: whole)(source.read("database.dump"))
        manifest["sha256"] = hashlib.sha256(dump).hexdigest()
        copy.writestr("manifest.json", json.dumps(manifest | changes))
        copy.writestr("database.dump", dump)
    return target


def test_a_backup_holds_everything_and_a_restore_overwrites_nothing_unasked(tmp_path, copy_of):
    first, second, backup = tmp_path / "first", tmp_path / "second", tmp_path / "backup.zip"
    held = small_laboratory.contents(copy_of("small", first))
    made_key = volcal(first, "keygen", key := tmp_path / "key.txt").stdout.split()[-1]
    with serving(first, **dict([made_key.split("=")])):
        assert volcal(first, "backup", backup).returncode == 0
        [daily] = soon(lambda: list(first.glob("laboratory/backups/daily-*.zip")))
        assert "already serving" in volcal(first, "restore", backup, "--replace").stderr
    assert [file.stat().st_mode & 0o077 for file in (backup, daily, key)] == [0] * 3
    assert "backup.zip" in query(first, "SELECT string_agg(outcome, '') FROM operation_chore")[0][0]
    assert "--replace" in volcal(first, "backup", backup).stderr

    assert (b"PGDMP" in backup.read_bytes(), b"PGDMP" in daily.read_bytes()) == (True, False)
    assert "exists" in volcal(first, "keygen", key).stderr
    volcal(first, "keygen", other_key := tmp_path / "other.txt")
    assert "is encrypted" in volcal(second, "restore", daily).stderr
    assert "does not open" in volcal(second, "restore", daily, "--key", other_key).stderr
    assert not second.exists()

    assert volcal(second, "restore", daily, "--key", key).returncode == 0
    assert small_laboratory.contents(second) == held
    assert volcal(second, "verify").returncode == 0
    with pytest.raises(psycopg2.Error, match="Cannot update"):
        query(second, "UPDATE reports_report SET pdf = ''")

    query(second, "UPDATE accounts_customer SET phone = 'newer'")
    assert "nothing was changed" in volcal(second, "restore", backup).stderr
    cut_short = rewritten(backup, tmp_path / "cut.zip", dump=lambda whole: whole[:-20_000])
    assert "restore failed" in volcal(second, "restore", cut_short, "--replace").stderr
    assert query(second, "SELECT phone FROM accounts_customer") == [("newer",)]
    replaced = volcal(second, "restore", backup, "--replace")
    assert "backups/before-restore-" in replaced.stdout
    assert query(second, "SELECT phone FROM accounts_customer") == [("",)]
    assert small_laboratory.contents(second) == held


def test_a_bad_file_is_refused_before_any_database_is_touched(tmp_path):
    flipped = bytearray(RELEASED[0].read_bytes())
    flipped[len(flipped) // 2] ^= 1
    (tmp_path / "flipped.zip").write_bytes(flipped)
    (tmp_path / "notes.zip").write_text("not a backup")
    for arguments, cause in (
        ([tmp_path / "flipped.zip"], "damaged"),
        ([tmp_path / "notes.zip"], "not a VolCal backup"),
        ([tmp_path / "absent.zip"], "Cannot read"),
        ([rewritten(RELEASED[0], tmp_path / "later.zip", format=3)], "later VolCal"),
        ([RELEASED[0]], "with --demo"),
    ):
        refused = volcal(tmp_path / "data", "restore", *arguments)
        assert (refused.returncode, cause in refused.stderr) == (1, True)
    assert not (tmp_path / "data").exists()


def test_the_backup_of_each_release_opens_and_replays(tmp_path):
    assert RELEASED
    for backup in RELEASED:
        data = tmp_path / backup.stem
        assert volcal(data, "restore", backup, "--demo").returncode == 0
        verified = volcal(data, "verify", "--demo")
        assert verified.returncode == 0, verified.stdout
        hashes = query(
            data, "SELECT encode(sha256(pdf), 'hex') FROM reports_report ORDER BY id", "demo"
        )
        assert [digest for (digest,) in hashes] == backup.with_suffix(".txt").read_text().split()
        retail = "SELECT rate_up_to FROM fieldwork_tolerance WHERE shipped_as LIKE 'dispenser-%'"
        assert query(data, retail, "demo") == [("30 gal/min",)] * 2


def test_an_upgrade_backs_up_first_and_a_downgrade_is_refused(tmp_path):
    volcal(tmp_path, "restore", RELEASED[-1], "--demo")
    older = "DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions'"
    query(tmp_path, older, "demo")
    upgraded = volcal(tmp_path, "unlock", "technician", "--demo").stdout
    assert upgraded.index("before-upgrade-") < upgraded.index("Preparing the database")
    [saved] = (tmp_path / "demo/backups").iterdir()
    with zipfile.ZipFile(saved) as archive:
        assert "sessions" not in dict(json.loads(archive.read("manifest.json"))["migrations"])

    later = "INSERT INTO django_migrations (app, name, applied) VALUES ('reports', '9999', now())"
    query(tmp_path, later, "demo")
    assert "later VolCal" in volcal(tmp_path, "serve", "--port", "0", "--demo").stderr
