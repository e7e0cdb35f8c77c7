"""Eight programs send entries without a pause to `vocledger serve` on SQLite: to this version, and to an earlier one.

    python -m benchmarks.api COMMIT

The two servers are asked in turn, since a machine's speed drifts. The earlier one has only the permit conditions that
release 1.0 knew, and this one has all of them.
"""

import io
import json
import random
import shutil
import subprocess
import sys
import tarfile
import tempfile
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from http.client import HTTPConnection
from pathlib import Path

from benchmarks.person import Person, timed
from benchmarks.plants import LINES, SIZES, coatings_of, days, write_plant
from benchmarks.server import settle
from tests.installation import ROOT, Installation

CLIENTS, ENTRIES, ROUNDS = 8, 100, 3


def send(port: int, token: str) -> None:
    chance, recent, connection = random.Random(token), days()[-30:], HTTPConnection("127.0.0.1", port)
    for _ in range(ENTRIES):
        line = chance.choice(LINES)
        used = {"line": line, "material": chance.choice(coatings_of(line)), "amount": "2.5", "unit": "gal"}
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        body = json.dumps({"date": chance.choice(recent).isoformat(), **used})
        connection.request("POST", "/api/v1/facilities/1/usage/", body, headers | {"Idempotency-Key": uuid.uuid4().hex})
        with connection.getresponse() as answer:
            if (said := answer.read()) and answer.status != 201:
                raise RuntimeError(said)


class Server:
    def __init__(self, installation: Installation, *, whole_permit: bool) -> None:
        folder, inside = installation.folder, (sys.executable, "-m", "benchmarks.inside")
        plant = write_plant(folder / "plant", "Invented reference plant", SIZES["reference"], whole_permit=whole_permit)
        installation.run("vocledger", "import", plant)
        installation.run(*inside, "people", "0")
        self.port, self.tokens = installation.port, installation.run(*inside, "tokens", str(CLIENTS)).stdout.split()
        installation.serve()
        self.manager = Person(installation.url, "manager")
        settle(self.manager)

    def entries_a_second(self) -> float:
        with ThreadPoolExecutor(CLIENTS) as pool:
            seconds = timed(lambda: list(pool.map(send, [self.port] * CLIENTS, self.tokens)))
        self.manager.wait_for_verdicts(1)
        return CLIENTS * ENTRIES / seconds


def main(folder: Path, commit: str) -> None:
    with tarfile.open(fileobj=io.BytesIO(subprocess.check_output(["git", "archive", commit], cwd=ROOT))) as source:
        source.extractall(earlier := folder / "source", filter="data")
    shutil.copy(ROOT / "benchmarks" / "inside.py", earlier / "benchmarks")
    with ExitStack() as running:
        servers = {}
        for name, code in ((commit, earlier), ("this version", ROOT)):
            (folder / name).mkdir()
            installation = Installation(folder / name, VOCLEDGER_SWEEP_SECONDS="30", PYTHONPATH=str(code))
            servers[name] = Server(running.enter_context(installation), whole_permit=code == ROOT)
        for _ in range(ROUNDS):
            rates = {name: server.entries_a_second() for name, server in servers.items()}
            print(*(f"{name}: {rate:.0f} a second;" for name, rate in rates.items()), end=" ")
            print(f"{rates['this version'] / rates[commit]:.1f} times", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1])
