"""What goes into the log, and where."""

import logging
import os
import sys
from pathlib import Path

_MOST_BYTES = 10 * 1024 * 1024


class NoTracebackForRefusals(logging.Filter):
    """A request that was refused on purpose gets one line. A traceback would suggest a fault in the program."""

    def filter(self, record: logging.LogRecord) -> bool:
        if getattr(record, "status_code", 500) < 500:
            record.exc_info = record.exc_text = None
        return True


def send_output_to(path: Path) -> None:
    """For a service with no console. A file that has grown large is first put aside, in place of the one before it."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    if path.exists() and path.stat().st_size > _MOST_BYTES:
        path.replace(path.with_name(f"{path.name}.old"))
    handle = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)
    sys.stdout = sys.stderr = os.fdopen(handle, "w", buffering=1, encoding="utf-8")
