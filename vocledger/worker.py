"""A background process of `vocledger serve`: see `ledger.workers`. It runs the tasks named on its standard input."""

import gc
import json
import os
import signal
import sys
import threading

from ledger.workers import ServerLink
from vocledger.commands import start_django

_NICENESS = 15


def main(*, long_work: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches every process; this one follows the server
    server = ServerLink()
    if long_work and hasattr(os, "nice"):
        os.nice(_NICENESS)
    start_django(inline_tasks=False, migrate=False)
    from ledger import background

    background.hand_tasks_to(server.say)
    gc.freeze()
    gc.set_threshold(20_000, 20, 20)
    guard, received, running = threading.RLock(), 0, 0

    def finished(_: object = None) -> None:
        nonlocal running
        with guard:
            running -= 1
            if not running:
                server.say(received)

    for line in sys.stdin:
        with guard:
            received, running = received + 1, running + 1
        if started := background.run_on_a_thread(tuple(json.loads(line))):
            started.add_done_callback(finished)
        else:
            finished()
    os._exit(0)  # at once, as a kill would: all work is safe to take up again


if __name__ == "__main__":
    main(long_work="--long-work" in sys.argv)
