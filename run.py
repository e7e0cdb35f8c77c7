#!/usr/bin/env python3
"""Runs VOC Ledger from this folder. It needs only Python 3.11 or newer, and makes its own environment in .venv.

python3 run.py demo     four invented plants, to look around
python3 run.py serve    the server, for real use
python3 run.py test     the tests; further arguments go to pytest

Any other subcommand of `vocledger` works too: see `python3 run.py serve --help` and `.venv/bin/vocledger --help`.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def step(doing: str, command: list, advice: str) -> None:
    print(f"{doing}...", file=sys.stderr, flush=True)
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit(f"{doing} failed. {advice}")


def is_done(stamp: str, digest: str) -> bool:
    path = ENVIRONMENT / stamp
    return path.exists() and path.read_text() == digest


def install(extra: str) -> None:
    """Each stamp is written last, so a step that was interrupted is done again."""
    place = hashlib.sha256(f"{sys.version} {ROOT}".encode(errors="replace")).hexdigest()
    if not (is_done("made", place) and Path(PYTHON).exists()):
        # From inside .venv, the Python that it was made from is the one that survives clearing it.
        make = [getattr(sys, "_base_executable", sys.executable), "-m", "venv", "--clear", str(ENVIRONMENT)]
        step("Making the environment", make, "On Debian or Ubuntu, install the package python3-venv.")
        (ENVIRONMENT / "made").write_text(place)
    pins = hashlib.sha256(b"".join((ROOT / name).read_bytes() for name in ("constraints.txt", "pyproject.toml")))
    stamp = f"installed{extra}"
    if not is_done(stamp, pins.hexdigest()):
        pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", "constraints.txt"]
        step("Installing the libraries", [*pip, "-e", f".{extra}"], "This step needs to reach Python's package index.")
        for done in {stamp, "installed"}:
            (ENVIRONMENT / done).write_text(pins.hexdigest())


def hand_over(command: list) -> int:
    if os.name != "nt":
        os.execv(command[0], command)  # so that signals reach the server itself
    with subprocess.Popen(command) as child:
        try:
            return child.wait()
        except KeyboardInterrupt:  # the child has had it too
            return child.wait()


def main(arguments: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("VOC Ledger needs Python 3.11 or newer. This is " + sys.version.split()[0] + ".")
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return 0 if arguments else 2
    if arguments[0] == "test":
        install("[test]")
        os.chdir(ROOT)
        return hand_over([PYTHON, "-m", "pytest", *(arguments[1:] or ["-n", "auto", "--maxprocesses", "4"])])
    install("")
    return hand_over([PYTHON, "-P", "-m", "vocledger", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
