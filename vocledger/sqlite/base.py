"""SQLite's WAL-reset bug can lose a commit when one connection restarts the log while another starts a checkpoint.

Only a writer restarts the log. So no connection checkpoints by itself here, and `checkpoint` holds the write lock for
as long as it copies. The last connection to close also checkpoints, but it holds the whole file while it does.
"""

import logging
import sqlite3
import threading
import time
from collections import defaultdict
from contextlib import closing
from pathlib import Path
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base

logger = logging.getLogger(__name__)

LOG_BYTES = 4 * 1024 * 1024  # about SQLite's own threshold of 1,000 pages
_PRAGMAS = ("wal_autocheckpoint=0", "journal_mode=WAL", f"journal_size_limit={LOG_BYTES}")
_CHECKPOINT_WAIT_SECONDS = 0.05
_REST_SECONDS = 1

# SQLite makes a waiting writer sleep and try again. Within a process, a lock hands the turn over at once.
_turns: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)


def has_wal_reset_bug(version: tuple[int, int, int] = sqlite3.sqlite_version_info) -> bool:
    return version < {(3, 44): (3, 44, 6), (3, 50): (3, 50, 7)}.get(version[:2], (3, 51, 3))


def checkpoint(path: str, synchronous: int = 2) -> bool:
    """Copies the log into the database, and says whether all of it went. A reader can hold some back.

    SQLite's own FULL mode is no substitute: if it cannot get the write lock, it goes on without it.
    """
    options: dict[str, Any] = {"timeout": _CHECKPOINT_WAIT_SECONDS, "isolation_level": None}
    with closing(sqlite3.connect(path, **options)) as holder, closing(sqlite3.connect(path, **options)) as copier:
        copier.execute(f"PRAGMA synchronous={synchronous:d}")  # the scratch database of `check` waits for no disk
        holder.execute("BEGIN IMMEDIATE")
        busy, logged, copied = copier.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
        return bool(not busy and logged == copied)


class DatabaseWrapper(base.DatabaseWrapper):
    _turn: "threading.Lock | None" = None
    _rests_until = 0.0

    def get_new_connection(self, conn_params: dict[str, Any]) -> sqlite3.Connection:
        connection: sqlite3.Connection = super().get_new_connection(conn_params)
        for pragma in _PRAGMAS:
            connection.execute(f"PRAGMA {pragma}")
        return connection

    def _start_transaction_under_autocommit(self) -> None:
        turn = _turns[str(self.settings_dict["NAME"])]
        if not turn.acquire(timeout=self.settings_dict["OPTIONS"].get("timeout", 5)):
            raise OperationalError("database is locked")
        self._turn = turn
        try:
            super()._start_transaction_under_autocommit()  # type: ignore[misc]
        except BaseException:
            self._end_turn()
            raise

    def _commit(self) -> None:
        super()._commit()  # type: ignore[misc]  # if it fails, the rollback that follows ends the turn
        try:
            self.shorten_log()
        finally:
            self._end_turn()

    def _rollback(self) -> None:
        try:
            super()._rollback()  # type: ignore[misc]
        finally:
            self._end_turn()

    def _close(self) -> None:
        try:
            super()._close()  # type: ignore[misc]
        finally:
            self._end_turn()

    def _end_turn(self) -> None:
        if turn := self._turn:
            self._turn = None
            turn.release()

    def shorten_log(self) -> None:
        """Never raises: what was committed is safe in the log, and the next commit tries again."""
        path = str(self.settings_dict["NAME"])
        try:
            if time.monotonic() < self._rests_until or Path(f"{path}-wal").stat().st_size <= LOG_BYTES:
                return
            if not checkpoint(path, self.connection.execute("PRAGMA synchronous").fetchone()[0]):
                self._rests_until = time.monotonic() + _REST_SECONDS
        except (sqlite3.Error, OSError) as error:
            logger.debug("No checkpoint this time: %s", error)
