"""The Compose file's own commands as local processes: gunicorn, two workers and beat, on PostgreSQL and Redis."""

import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
import requests
import yaml

from tests.installation import COMPOSE, ROOT, Installation, wait_for
from tests.processes.servers import Stack
from tests.processes.shop import Shop


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("compose")) as started:
        started.up()
        yield started


@pytest.fixture(scope="module")
def running(stack):
    return Shop(stack)


def health_page(running):
    return running.session().get(f"{running.installation.url}/administration/health/").text


@contextmanager
def halfway_through_a_recompute(running):
    """Logs an entry that turns the day from a pass to a fail, and holds its recompute just before the cursor moves."""
    running.log("Low")
    running.catches_up()
    with running.installation.connect() as holder:
        holder.execute("LOCK TABLE compliance_cursor IN EXCLUSIVE MODE")
        assert [running.log("High"), running.log("High")] == [201, 201]
        waiting = "SELECT 1 FROM pg_locks WHERE NOT granted AND relation = 'compliance_cursor'::regclass"
        wait_for(lambda: holder.execute(waiting).fetchone(), "the worker to reach the cursor")
        yield holder


def test_compose_accepts_the_file(tmp_path):
    program = ["docker-compose"] if shutil.which("docker-compose") else ["docker", "compose"]
    if not shutil.which(program[0]) or subprocess.run([*program, "version"], capture_output=True).returncode:
        pytest.skip("Docker Compose is not installed")
    (tmp_path / ".env").write_text("POSTGRES_PASSWORD=only-for-this-test\nDATABASE_URL=postgresql://elsewhere/voc")
    command = [*program, "--env-file", tmp_path / ".env", "-f", ROOT / "docker-compose.yml", "config"]
    services = yaml.safe_load(Installation(tmp_path).run(*command).stdout)["services"]
    assert sorted(services) == ["beat", "jobs", "postgres", "redis", "verdicts", "web"]
    assert services["web"]["environment"]["DATABASE_URL"] == "postgresql://elsewhere/voc"


def test_every_service_passes_its_health_check_and_the_log_holds_the_set_up_link(stack):
    with ThreadPoolExecutor() as pool:
        assert len(list(pool.map(stack.health_check, COMPOSE))) == 6
    assert "Create the administrator" in requests.get(stack.url + stack.printed("web", r"/first-visit/\w+/")[0]).text


def test_verdicts_follow_while_the_jobs_worker_is_tied_up(running, stack):
    running.open_day("2025-03-03")
    stack.send("jobs", signal.SIGSTOP)
    try:
        running.log("High")
        assert running.catches_up()
        wait_for(lambda: not stack.answers("/healthz?workers"), "the silence to be noticed")
        assert "Silent for" in health_page(running)
    finally:
        stack.send("jobs", signal.SIGCONT)


def test_a_worker_is_killed_in_the_middle_of_a_recompute(running, stack):
    running.open_day("2025-03-04")
    with halfway_through_a_recompute(running):
        stack.kill("verdicts")
    assert not running.is_current()
    assert "still being worked out" in health_page(running)
    stack.start_service("verdicts")
    running.assert_whole()


def test_redis_hangs_then_stops_and_comes_back_empty(running, stack):
    running.open_day("2025-03-05")
    running.log("Low")
    running.catches_up()
    stack.send("redis", signal.SIGSTOP)
    assert running.log("High") == 201
    stack.kill("redis")
    assert [running.log("High") for _ in range(4)] == [201] * 4
    assert not running.is_current()
    assert "It does not answer" in health_page(running)
    stack.start_redis()
    running.assert_whole()


def test_redis_is_emptied_while_work_waits_in_it(running, stack):
    running.open_day("2025-03-06")
    stack.kill("verdicts")
    running.log("High")
    stack.run("redis-cli", "-p", stack.redis_port, "flushall")
    assert not running.is_current()
    stack.start_service("verdicts")
    assert running.catches_up()
    stack.run("redis-cli", "-p", stack.redis_port, "flushall")
    running.log("Low")
    running.assert_whole()


def test_postgresql_crashes_in_the_middle_of_writes_and_a_recompute(running, stack):
    running.open_day("2025-03-07")
    office = running.session()
    with halfway_through_a_recompute(running) as holder, running.people_logging():
        stack.crash_postgres()
        holder.close()
        wait_for(lambda: running.count(503) >= 4, "writes to be refused")
    assert set(running.sent.values()) == {201, 503}
    page = office.get(running.pages)
    assert (page.status_code, "database is not answering" in page.text) == (503, True)
    assert not stack.answers()
    stack.start_postgres()
    running.assert_whole()


def test_two_managers_correct_one_entry(running):
    running.open_day("2025-03-10")
    running.two_managers_correct_one_entry()


def test_a_chunked_body_and_a_refusal(running):
    running.open_day("2025-03-11")
    running.takes_a_chunked_body_and_logs_no_traceback_for_a_refusal()


def test_a_worker_keeps_the_log_level(stack):
    stack.kill("verdicts")
    stack.start(
        "verdicts",
        stack.localized(COMPOSE["verdicts"]["command"]),
        env=stack.variables | {"VOCLEDGER_LOG_LEVEL": "info"},
    )
    stack.printed("verdicts", r"INFO celery\S+ .*ready")
