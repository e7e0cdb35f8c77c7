"""The child processes that do the background work of `vocledger serve`, so that the server only answers people.

One keeps results current. The other is started for long work, runs at a low priority, and is ended afterwards, which
gives its memory back. A crash in either leaves the server standing. Each ends with the server, however that ends.

Messages are lines of JSON. A list is a task with its arguments, in either direction. A number from a child says that it
has finished all of the first so many tasks.
"""

import json
import logging
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO

logger = logging.getLogger(__name__)

Call = tuple[object, ...]  # a task's name, and its arguments

_IDLE_SECONDS = 120  # the next step of an import is spared the second that a start takes
_LONG_SECONDS = 3  # work that took longer may have left the process large
_CRASH_REST_SECONDS = 1


class Worker:
    """The server's side of one child. `send` never waits."""

    def __init__(self, *, long_work: bool, on_call: Callable[[Call], None], on_crash: Callable[[], None]) -> None:
        self._long_work, self._on_call, self._on_crash = long_work, on_call, on_crash
        self._calls: queue.SimpleQueue[Call] = queue.SimpleQueue()
        self._unsent: set[Call] = set()
        self._child: subprocess.Popen[str] | None = None
        self._sent = self._finished = 0
        self._busy_since = self._idle_since = 0.0
        threading.Thread(target=self._feed, name="worker-feed", daemon=True).start()

    def send(self, call: Call) -> None:
        if call not in self._unsent:
            self._unsent.add(call)
            self._calls.put(call)

    def _feed(self) -> None:
        while True:
            try:
                call = self._calls.get(timeout=1)
            except queue.Empty:
                self._end_if_idle()
                continue
            self._unsent.discard(call)
            try:
                self._write(call)
            except OSError as error:
                logger.warning("Could not hand over %s; a sweep will: %s", call[0], error)

    def _write(self, call: Call) -> None:
        if not self._child or self._child.poll() is not None:
            self._child, self._sent, self._finished = self._start(), 0, 0
        if self._sent == self._finished:
            self._busy_since = time.monotonic()
        self._sent += 1
        print(json.dumps(call), file=self._child.stdin, flush=True)

    def _start(self) -> "subprocess.Popen[str]":
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", "vocledger.worker", *(["--long-work"] if self._long_work else [])],
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=sys.stderr,
            text=True,
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0) if self._long_work else 0,
        )
        threading.Thread(target=self._listen, args=(child,), name="worker-listen", daemon=True).start()
        return child

    def _listen(self, child: "subprocess.Popen[str]") -> None:
        with suppress(OSError), child:
            for line in child.stdout or ():
                if not line.endswith("\n"):  # it died in mid-message
                    break
                if isinstance(message := json.loads(line), list):
                    self._on_call(tuple(message))
                elif child is self._child:
                    self._idle_since, self._finished = time.monotonic(), message
        if child.wait():
            logger.error("A background process stopped with status %s. Its work is taken up again.", child.returncode)
            time.sleep(_CRASH_REST_SECONDS)
            self._on_crash()

    def _end_if_idle(self) -> None:
        if not (self._long_work and self._child and self._child.stdin and self._sent == self._finished):
            return
        if self._idle_since - self._busy_since > _LONG_SECONDS or time.monotonic() - self._idle_since > _IDLE_SECONDS:
            with suppress(OSError):
                self._child.stdin.close()
            self._child = None


class ServerLink:
    """A child's side. It takes standard output for itself, so that a stray `print` cannot be read as a message."""

    def __init__(self) -> None:
        self._out: IO[str] = os.fdopen(os.dup(sys.stdout.fileno()), "w")
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        self._guard = threading.Lock()

    def say(self, message: Call | int) -> None:
        with self._guard, suppress(OSError):  # the server has gone, and the end of input is about to say so
            print(json.dumps(message), file=self._out, flush=True)
