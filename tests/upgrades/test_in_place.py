"""A data folder and a PostgreSQL database that release 1.0 made itself, upgraded where they lie."""

import lzma
import re
import signal
import sqlite3
import sys
import tarfile
from contextlib import closing, nullcontext
from pathlib import Path

import psycopg
import pytest
import requests

from tests.installation import Installation, wait_for
from tests.installations import postgres_database
from tests.upgrades.installed import TOKENS

RELEASE = Path(__file__).with_name("1.0")

# Dies when the third migration has changed its tables, and is about to be noted as done.
_KILLED_HALFWAY = """
import itertools, os, signal
from django.db.migrations.executor import MigrationExecutor
from vocledger.cli import main
count, note = itertools.count(1), MigrationExecutor.record_migration
die = lambda: os.kill(os.getpid(), signal.SIGKILL)
MigrationExecutor.record_migration = lambda *made: die() if next(count) == 3 else note(*made)
main(["prepare"])
"""


@pytest.fixture(params=["sqlite", "postgresql"])
def old(request, tmp_path):
    with (
        postgres_database() if request.param == "postgresql" else nullcontext("") as url,
        Installation(tmp_path, DATABASE_URL=url) as installation,
    ):
        with tarfile.open(RELEASE / "data-folder.tar.xz") as archive:
            wanted = [each for each in archive if not (url and each.name.endswith("sqlite3"))]
            archive.extractall(installation.data, wanted, filter="data")
        if url:
            dump = lzma.decompress((RELEASE / "postgresql.sql.xz").read_bytes()).decode()
            with psycopg.connect(url) as database:
                database.execute(re.sub(r"(?m)^\\(un)?restrict .*", "", dump))
        yield installation


def ask(installation, query):
    url = installation.variables["DATABASE_URL"]
    with closing(psycopg.connect(url) if url else sqlite3.connect(installation.data / "vocledger.sqlite3")) as database:
        return database.execute(query).fetchall()


def test_it_survives_a_kill_in_mid_migration_and_then_opens_whole(old):
    migrations, seals = (
        "SELECT app, name FROM django_migrations ORDER BY id",
        "SELECT seal FROM materials_usage ORDER BY id",
    )
    before = ask(old, migrations), ask(old, seals)
    old.run(sys.executable, "-c", _KILLED_HALFWAY, expect=-signal.SIGKILL)
    assert (ask(old, migrations), ask(old, seals)) == before

    old.serve()
    assert len(ask(old, migrations)) > len(before[0])
    assert ask(old, seals) == before[1]
    kept, left = ({"Authorization": f"Bearer {secret}"} for secret in TOKENS.values())
    api = f"{old.url}/api/v1/facilities/1/"
    assert requests.get(api + "usage/", headers=left).status_code == 401
    assert len(requests.get(api + "usage/", headers=kept).json()["results"]) == 8
    wait_for(lambda: requests.get(api + "results/", headers=kept).json()["current"], "the results", pause=0.3)
    assert "Wrong drum" in requests.get(api + "deviations/", headers=kept).text
    assert list((old.data / "backups").glob("*-before-upgrade.zip"))
    old.run("vocledger", "verify", "--results")
