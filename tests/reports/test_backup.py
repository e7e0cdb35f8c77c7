import datetime as dt
import hashlib
import json
import shutil
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from django.core.management import CommandError

import ledger.migrations
from facilities.models import Person
from tests.installations import postgres_database, run_all, verdicts
from tests.plants import use
from tests.upgrades import plant
from vocledger.backup import schedule, writing
from vocledger.backup.archive import opened
from vocledger.backup.kept import BEFORE_UPGRADE, DAILY, Kept, kept_backups, outdated

RESULTS = ["results", "--facility", plant.NAME, "--through", plant.THROUGH, "--format", "csv"]


@pytest.fixture(autouse=True)
def _own_data_folder(settings, tmp_path):
    settings.DATA_FOLDER = tmp_path


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """The folder that a release would commit, made from an SQLite installation."""
    folder = tmp_path_factory.mktemp("release") / "this"
    subprocess.run([sys.executable, "-m", "tests.upgrades", folder], check=True, cwd=Path(__file__).parents[2])
    return folder


def contents(path):
    """Each table's rows, whatever their order and the spacing of their JSON; and each file."""

    def value(cell):
        return json.dumps(json.loads(cell), sort_keys=True) if str(cell)[:1] in ("[", "{") else cell

    with opened(path) as (archive, manifest):
        found = {name: archive.read(name) for name in manifest.sha256}
    for name, lines in found.items():
        if name.startswith("tables/"):
            columns = manifest.tables[Path(name).stem].columns
            rows = (zip(columns, map(value, json.loads(line)), strict=True) for line in lines.splitlines())
            found[name] = sorted(repr(sorted(row)) for row in rows)
    return found


def rewritten(source, target, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return target


def test_from_sqlite_to_postgresql_and_back_loses_nothing(release, tmp_path):
    first, second, third = release / "backup.zip", tmp_path / "second.zip", tmp_path / "third.zip"
    more = tmp_path / "usage.csv"
    more.write_text("date,line,material,amount,unit\n2025-06-02,Booth 1,High,1,gal\n")
    go_on = ["import", more, "--facility", plant.NAME], ["verify", "--results"]
    with postgres_database() as database:
        there = run_all(  # `rebuild` migrates, so this is a new installation that has been started once
            tmp_path / "a", ["rebuild"], ["restore", first], ["backup", second], *go_on, RESULTS, database=database
        )
    back = run_all(tmp_path / "b", ["restore", second], ["backup", third], *go_on, RESULTS)
    for *steps, (_, results) in (there, back):
        assert not any(status for status, _ in steps), steps
        assert verdicts(results) == verdicts((release / "results.csv").read_text(encoding="utf-8"))
    assert contents(first) == contents(second) == contents(third)
    assert len(contents(first)["tables/facilities_person.jsonl"]) == 2
    sha256 = hashlib.sha256(plant.SHEET).hexdigest()
    assert (tmp_path / "b" / "attachments" / sha256[:2] / sha256).read_bytes() == plant.SHEET


def test_a_later_release_restores_it_and_backs_up_before_migrating(release, tmp_path):
    later = tmp_path / "later_migrations"
    shutil.copytree(Path(ledger.migrations.__file__).parent, later)
    last = max(path.stem for path in later.glob("0*.py"))
    (later / "9999_later.py").write_text(
        "from django.db import migrations, models\n"
        "class Migration(migrations.Migration):\n"
        f"    dependencies = [('ledger', '{last}')]\n"
        "    operations = [migrations.AddField('attachment', 'pages', models.IntegerField(default=7))]\n"
    )
    data = tmp_path / "data"
    ((status, output),) = run_all(data, ["restore", release / "backup.zip"], migrations={"ledger": later.name})
    assert status == 0 and "No fault found" in output, output
    with closing(sqlite3.connect(data / "vocledger.sqlite3")) as database:
        assert database.execute("SELECT pages FROM ledger_attachment").fetchall() == [(7,)]
    (before,) = (data / "backups").glob("*-before-upgrade.zip")
    assert contents(before) == contents(release / "backup.zip")


def test_what_cannot_be_restored_is_refused_and_data_is_never_overwritten(release, tmp_path):
    sound, notes = release / "backup.zip", tmp_path / "notes.txt"
    notes.write_text("Not a backup")

    def altered(name, old, new):
        return rewritten(sound, tmp_path / name, lambda _, stored: stored.replace(old, new))

    asked = {
        "There is no data here": ["backup", tmp_path / "empty.zip"],
        "is not a backup": ["restore", notes],
        "No such file": ["restore", tmp_path / "absent.zip"],
        "does not match its hash": ["restore", altered("changed.zip", b'"10.50"', b'"1.50"')],
        "later release of": ["restore", altered("format.zip", b'backup": 1', b'backup": 2')],
        "later release made": ["restore", altered("migration.zip", b"0001_initial", b"0900_later")],
        "no place in one": ["restore", altered("astray.zip", b'"attachments/', b'"attachments/../')],
        "another number of rows": ["restore", altered("count.zip", b'"rows": 2\n', b'"rows": 3\n')],
        "No fault found": ["restore", sound],
        "already has data": ["restore", sound],
        "is not overwritten": ["backup", notes],
        "There is no folder": ["backup", tmp_path / "absent" / "backup.zip"],
    }
    for message, (status, output) in zip(asked, run_all(tmp_path / "data", *asked.values()), strict=True):
        assert (message in output, status) == (True, 0 if message == "No fault found" else 2), output
    assert notes.read_text() == "Not a backup"


def test_a_save_during_a_backup_goes_through_and_stays_out_of_it(transactional_db, shop, tmp_path, monkeypatch):
    use(shop, "2025-03-03", "Low", 1)
    read, saved = writing.plain_rows, []

    def save_then_read(connection, table, columns):
        if table == "ledger_event":
            saved.append(use(shop, "2025-03-04", "Low", 1))
        return read(connection, table, columns)

    monkeypatch.setattr(writing, "plain_rows", save_then_read)
    manifest = writing.write_backup(tmp_path / "backup.zip")
    assert manifest.tables["materials_usage"].rows == 1
    assert manifest.journals[0].sequence == manifest.tables["ledger_event"].rows == saved[0].event.sequence - 1


def test_one_is_made_a_day_and_only_an_administrator_has_it(transactional_db, manager, signed_in, monkeypatch):
    schedule.back_up_daily()
    (kept,) = kept_backups()
    monkeypatch.setattr(schedule, "write_backup", lambda path: (path / "no folder").touch())
    schedule.back_up_daily()  # not due, so the failing writer is not reached
    url = f"/backups/{kept.path.name}"
    assert [signed_in(manager).get(each).status_code for each in ("/backups/", url)] == [403, 403]
    administrator = signed_in(Person.objects.create_superuser("administrator"))
    assert url in administrator.get("/backups/").text
    assert b"".join(administrator.get(url)) == kept.path.read_bytes()
    with pytest.raises(CommandError, match="Nothing was migrated"):
        schedule.back_up_before_migration(plan=["a migration"])
    assert "The last backup failed" in administrator.get("/backups/").text
    assert kept_backups() == [kept]


def test_a_week_three_months_and_three_upgrades_are_kept():
    days = [dt.datetime(2025, 6, 20) - dt.timedelta(days=ago) for ago in range(120)]
    daily = [Kept(day, DAILY, Path()) for day in days]
    upgrades = [Kept(day, BEFORE_UPGRADE, Path()) for day in days[100:105]]
    kept = {*daily, *upgrades} - {*outdated(sorted(daily + upgrades, reverse=True))}
    assert kept == {*daily[:7], *(each for each in daily[:81] if each.made.day == 1), *upgrades[:3]}
