import datetime
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.utils import timezone

from apps.accounts.models import Laboratory, Person
from apps.mail.models import Message
from apps.operation.daily import do_what_is_due
from apps.operation.models import Chore
from apps.records.access import Refused
from volcal_site.database.backups import checked_backup
from volcal_site.database.daily_backups import write_daily_backup


class Backups:
    def __init__(self, file):
        self.file, self.count, self.fault = file, 0, None
        file.write_bytes(bytes(1_500_000))

    def __call__(self):
        self.count += 1
        if self.fault:
            raise self.fault
        return self.file


@pytest.fixture
def back_up(tmp_path):
    return Backups(tmp_path / "stand-in.zip")


@pytest.fixture
def at(monkeypatch, back_up):
    """The round of a server at that time, in UTC. Returns how many backups were tried so far."""

    def round_at(moment):
        now = datetime.datetime.fromisoformat(f"{moment}Z")
        monkeypatch.setattr(timezone, "now", lambda: now)
        do_what_is_due(back_up)
        return back_up.count

    return round_at


def test_one_backup_for_each_day_of_the_laboratory(lab, at):
    Laboratory.objects.update(time_zone="Asia/Tokyo")
    moments = ["2030-03-01 01:00", "2030-03-01 14:59", "2030-03-01 15:00", "2030-03-02 01:00"]
    assert list(map(at, moments)) == [1, 1, 2, 2]
    assert Chore.objects.get(name="backup").outcome.endswith("stand-in.zip, 1.5 MB")


def test_nothing_happens_before_the_set_up(db, at):
    assert (at("2030-03-01 01:00"), Chore.objects.count()) == (0, 0)


def test_backups_can_be_turned_off(lab, at, settings):
    settings.BACKUPS_KEPT = 0
    assert at("2030-03-01 01:00") == 0


def test_what_is_due_is_reminded_of_once(lab, at):
    Person.objects.update(email="staff@lab.example")
    at("2090-03-01 01:00")
    at("2090-03-02 01:00")
    assert Message.objects.filter(subject__startswith="Due for calibration").count() == 1


def test_a_failure_is_tried_again_each_hour_and_mailed_each_week(lab, at, back_up, settings):
    settings.MAIL_IS_CONFIGURED = True
    Person.objects.filter(username="administrator").update(email="admin@lab.example")
    back_up.fault = Refused("The drive is gone.")
    moments = ["2030-03-04 01:00", "2030-03-04 01:59", "2030-03-04 02:00", "2030-03-11 01:00"]
    assert list(map(at, moments)) == [1, 1, 2, 3]
    told = Message.objects.filter(subject__startswith="VolCal needs attention")
    assert [(mail.to, "drive is gone" in mail.body) for mail in told] == [
        ("admin@lab.example", True)
    ] * 2
    assert Chore.objects.get(name="reminders").done_at
    back_up.fault = None
    at("2030-03-11 02:00")
    assert Chore.objects.get(name="backup").fault == ""


@pytest.mark.django_db(transaction=True)
def test_four_servers_at_once_make_one_backup(back_up):
    Laboratory.objects.create(name="Lab")
    others_are_done = threading.Semaphore(0)

    def slowly():
        assert all(others_are_done.acquire(timeout=30) for _ in range(3))
        return back_up()

    def server(_):
        try:
            do_what_is_due(slowly)
        finally:
            others_are_done.release()
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(server, range(4)))
    assert (back_up.count, Chore.objects.get(name="backup").fault) == (1, "")


def test_only_the_oldest_daily_backups_go_and_only_after_a_good_one(db, settings, disk):
    settings.BACKUPS_KEPT, folder = 2, settings.BACKUP_FOLDER
    old = ["daily-20200101-000000.zip", "daily-20200102-000000.zip"]
    foreign = ["before-upgrade-20190101-000000.zip", "daily-notes.zip"]
    for name in (*old, *foreign):
        (folder / name).touch()
    disk(100e6)
    with pytest.raises(Refused, match="would fill the database's disk"):
        write_daily_backup()
    assert len(list(folder.iterdir())) == 4
    disk(50e9)
    (folder / ".daily-20200103-000000.zip.left-by-a-kill").touch()
    new = write_daily_backup()
    assert {path.name for path in folder.iterdir()} == {old[1], new.name, *foreign}
    with checked_backup(new) as backup:
        assert backup.dump.read(5) == b"PGDMP"


def test_a_missing_folder_is_not_made(db, settings, tmp_path):
    settings.BACKUP_FOLDER = tmp_path / "unplugged"
    with pytest.raises(Refused, match="is not there"):
        write_daily_backup()
