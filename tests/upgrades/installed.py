"""Adds an installed database to a release's folder. Run it with that release's own code, once for each database:

VOCLEDGER_DATA=new-folder [DATABASE_URL=empty-database] python installed.py RELEASE-FOLDER
"""

import lzma
import os
import subprocess
import sys
import tarfile
from pathlib import Path
from unittest import mock

TOKENS = {"Kept": "vl_kept-by-a-manager", "Left": "vl_left-by-a-manager"}


def main(folder):
    from vocledger.commands import start_django

    start_django()
    from django.conf import settings
    from django.db import connection

    from facilities.models import Membership
    from facilities.services import people, tokens
    from ledger.actors import Actor
    from tests import plants
    from tests.upgrades import plant

    facility = plant.build()
    for name, secret in TOKENS.items():
        maker = plants.member(facility, f"{name.lower()}-manager", "manager")
        with mock.patch("secrets.token_urlsafe", return_value=secret[3:]):
            tokens.create_token(
                facility=facility, actor=Actor(maker.label, "manager", maker.pk), name=name, role="operator"
            )
    people.end_membership(membership=Membership.of(facility).get(person=maker), actor=plants.MANAGER)
    connection.close()
    if url := os.environ.get("DATABASE_URL"):
        dump = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", "--no-privileges", url])
        (folder / "postgresql.sql.xz").write_bytes(lzma.compress(dump))
    else:
        with tarfile.open(folder / "data-folder.tar.xz", "w:xz") as archive:
            for name in ("vocledger.sqlite3", "attachments"):
                archive.add(settings.DATA_FOLDER / name, name)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
