"""`vocledger serve` on SQLite, with its tasks in child processes."""

import os
import signal
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

import pytest

from tests.forms import form_on
from tests.installation import Installation, wait_for
from tests.processes.shop import Shop


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("sqlite")) as installation:
        shop = Shop(installation)
        installation.serve()
        yield shop


def test_the_server_is_killed_in_the_middle_of_writes(running):
    running.open_day("2025-03-03")
    with running.people_logging():
        running.installation.kill("web")
        wait_for(lambda: running.count(None), "a write to go unanswered")
    running.installation.serve()
    running.assert_whole()


def test_the_server_is_killed_in_the_middle_of_an_import(running):
    running.open_day("2025-03-04")
    installation, office = running.installation, running.session()
    running.log("Low")
    rows = [f"2024-{1 + n % 12:02}-{1 + n % 28:02},Booth 1,Low,1,gal,row-{n}" for n in range(11_999)]
    log = "\n".join(["date,line,material,amount,unit,job", f"{running.day},Booth 1,High,3,gal,first-row", *rows])
    page = office.get(running.pages + "imports/")
    job = office.post(page.url, form_on(page), files={"files": ("usage.csv", log)}).url
    preview = wait_for(lambda: "/jobs/" not in (found := office.get(job)).url and found, "the preview", pause=0.3)

    def count(state):
        with closing(sqlite3.connect(installation.data / "vocledger.sqlite3")) as database:
            events = f"SELECT id FROM ledger_event WHERE sequence IS {state}"
            query = f"SELECT count(*) FROM materials_usage WHERE job LIKE '%row%' AND event_id IN ({events})"
            return database.execute(query).fetchone()[0]

    office.post(preview.url + "answers/", form_on(preview) | {"commit": ""}, allow_redirects=False)
    wait_for(lambda: count("NULL"), "the import to write some rows", pause=0.005)
    installation.kill("web")
    assert count("NULL") > 0
    assert count("NOT NULL") == 0

    installation.serve()
    wait_for(lambda: count("NOT NULL"), "the import to be taken up again")
    assert (count("NULL"), count("NOT NULL")) == (0, 12_000)
    running.sent["High", "first-row"] = 201
    running.assert_whole()


def test_the_disk_fills(running):
    """A limit on the size of the server's files makes its writes fail as they do on a full disk."""
    resource = pytest.importorskip("resource")
    if not hasattr(resource, "prlimit"):
        pytest.skip("Limiting another process needs Linux")
    running.open_day("2025-03-05")
    server, office = running.installation.processes["web"].pid, running.session()
    page = office.get(running.pages + "records/usage/add/")
    entry = {"date": running.day, "line": "Booth 1", "material": "High", "amount": "1", "unit": "gal", "job": "typed"}
    usual = resource.prlimit(server, resource.RLIMIT_FSIZE)
    try:
        with running.people_logging():
            resource.prlimit(server, resource.RLIMIT_FSIZE, (100_000, usual[1]))
            wait_for(lambda: running.count(507) >= 4, "the disk to fill")
        resource.prlimit(server, resource.RLIMIT_FSIZE, (1, usual[1]))
        refused = office.post(page.url, form_on(page) | entry)
    finally:
        resource.prlimit(server, resource.RLIMIT_FSIZE, usual)
    assert set(running.sent.values()) == {201, 507}
    assert (refused.status_code, "disk is full" in refused.text) == (507, True)
    assert office.post(page.url, form_on(page) | entry).history
    running.sent["High", "typed"] = 201
    running.assert_whole()


def test_two_managers_correct_one_entry(running):
    running.open_day("2025-03-06")
    running.two_managers_correct_one_entry()


def test_a_chunked_body_and_a_refusal(running):
    running.open_day("2025-03-11")
    running.takes_a_chunked_body_and_logs_no_traceback_for_a_refusal()


def children_of(server):
    if not (listed := list(Path(f"/proc/{server}/task").glob("*/children"))):
        pytest.skip("Finding a process's children needs Linux")
    return [int(child) for file in listed for child in file.read_text().split()]


def test_the_background_processes_are_killed_and_the_server_stands(running):
    running.open_day("2025-03-12")
    with running.people_logging():
        for child in wait_for(lambda: children_of(running.installation.processes["web"].pid), "a child process"):
            os.kill(child, signal.SIGKILL)
    running.log("High")
    assert set(running.sent.values()) == {201}
    running.assert_whole()


def test_the_background_processes_end_with_the_server(running):
    def is_running(child):
        with suppress(OSError):
            return Path(f"/proc/{child}/stat").read_text().rpartition(") ")[2][0] != "Z"

    server = running.installation.processes["web"]
    children = wait_for(lambda: children_of(server.pid), "a child process")
    server.kill()
    wait_for(lambda: not any(map(is_running, children)), "the children to end")
