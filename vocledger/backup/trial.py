"""Each month a backup is restored into a scratch folder and verified, to show that it would serve when it is needed."""

import datetime as dt
import os
import shutil
import subprocess
import sys
from contextlib import suppress

from django.utils import timezone

from vocledger.backup import kept, second_folder
from vocledger.backup.archive import BackupError

FAILURE = "trial-failure"
_TRIED = "trial"
_EVERY, _AFTER_A_FAILURE = dt.timedelta(days=30), dt.timedelta(days=1)
_MOST_SECONDS = 4 * 3600


def last_tried() -> dt.datetime | None:
    with suppress(ValueError):
        return dt.datetime.fromisoformat(kept.note(_TRIED))
    return None


def try_a_restore(*, at_once: bool = False) -> None:
    """Takes the second folder's newest copy if there is one: that is what a lost disk would leave."""
    now, tried = timezone.now(), last_tried()
    wait = _AFTER_A_FAILURE if kept.note(FAILURE) else _EVERY
    backups = second_folder.copies() or kept.kept_backups()
    if not backups or (not at_once and tried and now - wait < tried <= now):
        return
    scratch = kept.folder() / "trial"
    shutil.rmtree(scratch, ignore_errors=True)
    # SQLite takes a backup of either database, so no trial needs the right to create one in PostgreSQL.
    variables = {"VOCLEDGER_DATA": str(scratch), "DATABASE_URL": "", "REDIS_URL": "", "VOCLEDGER_SMTP_HOST": ""}
    with suppress(OSError, BackupError, subprocess.TimeoutExpired), kept.noting_failure(FAILURE):
        done = subprocess.run(
            [sys.executable, "-P", "-m", "vocledger", "restore", str(backups[0].path)],
            env={**os.environ, **variables, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_MOST_SECONDS,
        )
        if done.returncode:
            raise BackupError(f"{backups[0].path}: {(done.stderr.strip() or done.stdout.strip())[-500:]}")
    shutil.rmtree(scratch, ignore_errors=True)
    kept.keep_note(_TRIED, now.isoformat())
