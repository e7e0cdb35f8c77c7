"""Reading and drawing a PDF in a child process, so that no file can hang the server or bring it down."""

import logging
import os
import subprocess
import sys
import threading
from pathlib import Path

from readers.datasheets.pages import UnreadableSheet
from readers.datasheets.sheet import MOST_BYTES, Sheet, load_sheet

MOST_SECONDS = 20
MOST_MEMORY = 1024 * 1024 * 1024
REFUSED = 3  # the child's exit status when what it wrote is the cause

_CHILDREN = threading.BoundedSemaphore(3)  # at once, for each of the server's processes


def read_sheet(content: bytes) -> Sheet:
    """Raises `UnreadableSheet`."""
    return load_sheet(_in_a_child(content, "read"))


def page_picture(content: bytes, number: int) -> bytes:
    """A PNG. Raises `UnreadableSheet`."""
    return _in_a_child(content, "draw", str(number))


def refusal(content: bytes) -> str:
    """Why the file is not even opened, if so."""
    if b"%PDF" not in content[:1024]:
        return "Only a PDF can be read for its figures."
    return f"A PDF over {MOST_BYTES >> 20} MB is not read for its figures." if len(content) > MOST_BYTES else ""


def _in_a_child(content: bytes, *arguments: str) -> bytes:
    if cause := refusal(content):
        raise UnreadableSheet(cause)
    # It gets none of the server's secrets.
    environment = {name: os.environ[name] for name in ("PATH", "SYSTEMROOT", "LD_LIBRARY_PATH") if name in os.environ}
    environment["PYTHONPATH"] = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    command = [sys.executable, "-P", "-m", "readers.datasheets.child", str(MOST_MEMORY), *arguments]
    try:
        with _CHILDREN:
            child = subprocess.run(command, input=content, capture_output=True, timeout=MOST_SECONDS, env=environment)
    except subprocess.TimeoutExpired as error:
        raise UnreadableSheet(f"The PDF takes more than {MOST_SECONDS} seconds to read.") from error
    if child.returncode == REFUSED:
        raise UnreadableSheet(child.stdout.decode())
    if child.returncode:
        logging.getLogger(__name__).warning("Reading a PDF ended with %s: %s", child.returncode, child.stderr[-2000:])
        raise UnreadableSheet("The PDF is damaged, or needs too much memory to read.")
    return child.stdout
