"""A PostgreSQL cluster and a Redis of the test's own, set up as the Compose file sets up its containers."""

import os
import secrets
import shutil
import signal
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import psycopg
import pytest

from tests.installation import COMPOSE, Installation, free_port, wait_for


def _postgresql_programs():
    on_path = [Path(found).resolve()] if (found := shutil.which("initdb")) else []
    if not (candidates := on_path or sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))):
        pytest.skip("PostgreSQL's server programs are not installed")
    return candidates[-1].parent


def _default(setting):
    return setting.partition(":-")[2].removesuffix("}")


class Stack(Installation):
    def __init__(self, folder):
        self._programs = _postgresql_programs()
        if not shutil.which("redis-server"):
            pytest.skip("redis-server is not on PATH")
        self.redis_port, postgres_port, given = str(free_port()), str(free_port()), COMPOSE["web"]["environment"]
        super().__init__(
            folder,
            **{name: "" for name, value in given.items() if value.endswith(":-}") and "SWEEP" not in name},
            DATABASE_URL=_default(given["DATABASE_URL"]).replace("@postgres/", f"@127.0.0.1:{postgres_port}/"),
            REDIS_URL=_default(given["REDIS_URL"]).replace("//redis:6379", f"//127.0.0.1:{self.redis_port}"),
            PGPASSWORD=secrets.token_hex(8),
            PGPORT=postgres_port,
        )
        self.variables["PATH"] += f"{os.pathsep}{self._programs}"
        self._cluster = Path(tempfile.mkdtemp(prefix="vocledger-cluster-"))
        self._as_owner = {"cwd": self._cluster, **({"user": "nobody"} if os.geteuid() == 0 else {})}  # it refuses root

    def __exit__(self, *error):
        if "postgres" in self.processes:
            self.crash_postgres()
        super().__exit__(*error)
        shutil.rmtree(self._cluster)

    def up(self):
        user = COMPOSE["postgres"]["environment"]["POSTGRES_USER"]
        (self._cluster / "password").write_text(self.variables["PGPASSWORD"])
        for path in (self._cluster, self._cluster / "password") if "user" in self._as_owner else ():
            shutil.chown(path, self._as_owner["user"])
        options = ["-U", user, "--pwfile=password", "--auth=scram-sha-256", "-E", "UTF8", "--locale=C", "--no-sync"]
        subprocess.run([self._programs / "initdb", *options, "data"], check=True, **self._as_owner)
        self.start_postgres()
        with self.connect(dbname="postgres", autocommit=True) as server:
            server.execute(f"CREATE DATABASE {user}")
        self.start_redis()
        self.compose_up()

    def connect(self, **options):
        return psycopg.connect(self.variables["DATABASE_URL"], password=self.variables["PGPASSWORD"], **options)

    def start_postgres(self):
        self.start(
            "postgres", [self._programs / "postgres", "-D", "data", "-h", "127.0.0.1", "-k", ""], **self._as_owner
        )

        def accepts():
            with suppress(psycopg.OperationalError), self.connect(dbname="postgres"):
                return True

        wait_for(accepts, "PostgreSQL")

    def crash_postgres(self):
        """An immediate shutdown: no checkpoint, so that the next start recovers from the log."""
        self.kill("postgres", signal.SIGQUIT)

    def start_redis(self):
        self.start("redis", [*COMPOSE["redis"]["command"], "--bind", "127.0.0.1", "--port", self.redis_port])
        self.printed("redis", "Ready to accept")

    def health_check(self, name):
        (check,) = self.localized([COMPOSE[name]["healthcheck"]["test"]])
        return self.run("sh", "-c", check.replace("redis-cli", f"redis-cli -p {self.redis_port}"))
