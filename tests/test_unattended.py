"""Backups that look after themselves, SQLite's log, and the settings for mail and hosts."""

import datetime as dt
import email.utils
import shutil
import sqlite3
import ssl
import threading
from contextlib import closing

import pytest
from aiosmtpd.controller import Controller
from django.core.exceptions import ImproperlyConfigured
from django.db.utils import ConnectionHandler

from facilities.models import Person
from vocledger import certificates, environment
from vocledger.backup import kept, schedule, second_folder, trial
from vocledger.sqlite.base import LOG_BYTES, checkpoint, has_wal_reset_bug


@pytest.fixture(autouse=True)
def _own_data_folder(settings, tmp_path):
    settings.DATA_FOLDER = tmp_path / "data"
    settings.DATA_FOLDER.mkdir()


@pytest.fixture
def administrator(db, signed_in):
    return signed_in(Person.objects.create_superuser("administrator"))


def test_backups_are_copied_and_tried_and_a_missing_disk_reaches_the_dashboard(
    transactional_db, shop, manager, administrator, signed_in, tmp_path
):
    def dashboard():
        return signed_in(manager).get(shop.url("dashboard")).text

    usb = tmp_path / "usb"
    assert "finds no folder" in administrator.post("/backups/", {"choose": "", "folder": usb}).text
    usb.mkdir()
    page = administrator.post("/backups/", {"choose": "", "folder": usb}, follow=True).text
    (original,), (copy,) = kept.kept_backups(), second_folder.copies()
    assert copy.path.is_relative_to(usb)
    assert copy.path.read_bytes() == original.path.read_bytes()
    assert "every record came back whole" in page
    assert "on the same disk" in page
    assert "backup" not in dashboard().lower()

    copy.path.write_bytes(copy.path.read_bytes()[:-100])
    schedule.look_after_backups()  # the month's trial is not due
    assert not schedule.troubles()
    kept.keep_note("trial", (trial.last_tried() - dt.timedelta(days=31)).isoformat())
    schedule.look_after_backups()
    assert "trial of restoring a backup failed" in dashboard()

    shutil.rmtree(copy.path.parent)  # as an empty mount point is
    schedule.look_after_backups()
    assert not list(usb.iterdir())
    assert "could not be copied" in dashboard()
    assert str(usb) not in dashboard()


def test_a_stale_backup_reaches_the_dashboard(shop, manager, signed_in):
    kept.folder().mkdir()
    (kept.folder() / f"vocledger-{dt.datetime.now(dt.UTC) - dt.timedelta(3.5):%Y%m%dT%H%M%SZ}-daily.zip").touch()
    assert "No backup has been made for 3 days" in signed_in(manager).get(shop.url("dashboard")).text


@pytest.mark.parametrize(
    ("version", "affected"),
    {
        (3, 40, 1): True, (3, 44, 5): True, (3, 44, 6): False, (3, 45, 0): True, (3, 50, 6): True,
        (3, 50, 7): False, (3, 51, 2): True, (3, 51, 3): False, (3, 53, 0): False,
    }.items(),
)  # fmt: skip
def test_the_versions_with_the_wal_reset_bug(version, affected):
    assert has_wal_reset_bug(version) is affected


def test_the_log_is_copied_only_while_no_writer_can_restart_it(tmp_path, django_db_blocker):
    path = tmp_path / "plant.sqlite3"
    handler = ConnectionHandler({"default": {"ENGINE": "vocledger.sqlite", "NAME": path}})
    with django_db_blocker.unblock(), closing(handler["default"]) as database, database.cursor() as cursor:
        cursor.execute("CREATE TABLE entries (filler)")
        assert cursor.execute("PRAGMA wal_autocheckpoint").fetchone() == (0,)
        with closing(sqlite3.connect(path, isolation_level=None)) as writer:
            writer.execute("BEGIN IMMEDIATE")
            with pytest.raises(sqlite3.OperationalError, match="locked"):
                checkpoint(str(path))
        for _ in range(20):
            cursor.execute("BEGIN")
            cursor.execute("INSERT INTO entries VALUES (zeroblob(1000000))")
            database.commit()
            assert (tmp_path / "plant.sqlite3-wal").stat().st_size < LOG_BYTES + 1_500_000
        assert path.stat().st_size > 15_000_000


def test_health_shows_the_databases_version(administrator):
    from django.db import connection

    assert f"{connection.display_name} {connection.get_database_version()[0]}." in (
        administrator.get("/administration/health/").text
    )


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("Works, Inc. <voc@plant.example>", "Works, Inc."),
        ('"A, B" <voc@plant.example>', "A, B"),
        ("voc@plant.example", ""),
    ],
)
def test_a_senders_name_may_hold_a_comma(monkeypatch, given, name):
    monkeypatch.setenv("FROM", given)
    assert email.utils.getaddresses([environment.mail_address("FROM", "")]) == [(name, "voc@plant.example")]


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("VOCLEDGER_URL", "http://paint_pc:8000", lambda _: environment.public_url()),
        ("VOCLEDGER_HOSTS", "voc.plant.example, paint_pc", lambda _: environment.allowed_hosts()),
        ("VOCLEDGER_MAIL_FROM", "a@plant.example, b@plant.example", lambda name: environment.mail_address(name, "")),
        ("VOCLEDGER_SMTP_PASSWORD", "pässword", environment.ascii_text),
        ("VOCLEDGER_SMTP_CA", __file__, environment.certificate_file),
    ],
)
def test_a_setting_that_would_fail_later_is_refused_at_the_start(monkeypatch, name, value, read):
    monkeypatch.setenv("VOCLEDGER_SMTP_HOST", "127.0.0.1")
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=f"^{name} must"):
        read(name)


def test_a_test_mail_goes_through_a_relay_with_a_private_authority(administrator, mail_settings):
    class Relay:
        took = threading.Event()

        async def handle_DATA(self, *mail):
            self.took.set()
            return "250 OK"

    def send():
        return administrator.post("/administration/health/", {"to": "owner@plant.example"}, follow=True).text

    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(own := certificates.issue("127.0.0.1", []))
    mail_settings.EMAIL_BACKEND, mail_settings.EMAIL_USE_TLS = "vocledger.mail.Backend", True
    server = Controller(Relay(), hostname="127.0.0.1", port=mail_settings.EMAIL_PORT, tls_context=context)
    server.start()
    try:
        assert "VOCLEDGER_SMTP_CA" in send()
        assert not Relay.took.is_set()
        mail_settings.EMAIL_CA_FILE = str(own.with_name("authority.pem"))
        assert "has taken the test mail" in send()
        assert Relay.took.is_set()
    finally:
        server.stop()


def test_the_authority_is_kept_while_it_can_vouch_for_the_address():
    certificates.issue("192.168.1.20", ["paint-pc"])
    first = certificates.authority()
    for address in ("10.0.0.5", "paint-pc"):
        certificates.issue(address, ["another-name"])
        assert certificates.authority() == first
    certificates.issue("voc.plant.example", [])
    assert certificates.authority() != first
