import threading

import pytest
from django.db import connections

from ledger import jobs
from ledger.errors import Invalid
from ledger.locks import exclusive
from ledger.models import Job
from tests.plants import MANAGER


@pytest.fixture(autouse=True)
def _test_job(monkeypatch):
    monkeypatch.setitem(jobs.KINDS, "test", _work)


def _work(job, progress):
    progress(0.5, "Halfway")
    if job.arguments["refuse"]:
        raise Invalid("Row 3 has no unit.")
    return "/next/"


def start(facility, refuse):
    return jobs.start_job(facility=facility, actor=MANAGER, kind="test", title="Test", arguments={"refuse": refuse})


def test_a_finished_job_leads_on(facility, manager, signed_in):
    assert signed_in(manager).get(facility.url("job", start(facility, False).pk)).url == "/next/"


def test_a_failed_job_says_why(facility, manager, signed_in):
    assert "Row 3 has no unit." in signed_in(manager).get(facility.url("job", start(facility, True).pk)).text


@pytest.mark.parametrize(("attempts", "state"), [(1, "done"), (3, "failed")])
def test_an_interrupted_job_is_taken_up_but_not_for_ever(facility, settings, attempts, state):
    from ledger.tasks import sweep

    settings.TASK_RUNNER = "none"
    start(facility, False)
    Job.of(facility).update(state="running", attempts=attempts)
    settings.TASK_RUNNER = "inline"
    sweep()
    assert Job.of(facility).get().state == state


def test_a_lock_has_one_holder(db):
    def others_get_it():
        found = []

        def attempt():
            with exclusive("test") as had:
                found.append(had)
            connections.close_all()

        thread = threading.Thread(target=attempt)
        thread.start()
        thread.join()
        return found[0]

    with exclusive("test") as had:
        assert had
        assert not others_get_it()
    assert others_get_it()
