"""Error pages, the health page, and jobs that meet a fault of the machine."""

import errno
import os

import pytest
from django.db import OperationalError
from django.test import Client
from django.urls import reverse

from facilities.models import Person
from ledger import jobs
from ledger.models import Job
from ledger.tasks import sweep
from tests import plants
from vocledger import tasks

FULL = OSError(errno.ENOSPC, "No space left on device")
AWAY = OperationalError("server closed the connection")


def test_refusals_say_why_in_the_products_own_pages(facility, operator, outsider, signed_in):
    for response, status, words in (
        (Client().get("/sign-in/", headers={"Host": "unlisted.example"}), 400, "VOCLEDGER_HOSTS"),
        (Client(enforce_csrf_checks=True).post("/sign-in/"), 403, "out of date"),
        (signed_in(operator).get(facility.url("people")), 403, "Your role"),
        (signed_in(operator).get(reverse("health")), 403, "Only an administrator"),
        (signed_in(outsider).get(facility.url("people")), 404, "no such page"),
    ):
        assert (response.status_code, words in response.text) == (status, True)
        assert "site.css" in response.text
        assert facility.name not in response.text


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [(FULL, 507, "disk is full"), (AWAY, 503, "not answering"), (KeyError("private detail"), 500, "went wrong")],
)
def test_a_fault_is_named_and_gives_no_detail_away(facility, manager, signed_in, monkeypatch, error, status, words):
    def fail(*arguments):
        raise error

    monkeypatch.setattr("facilities.access.admit", fail)
    client = signed_in(manager)
    client.raise_request_exception = False
    response = client.get(facility.url("people"))
    assert (response.status_code, words in response.text, error.args[-1] in response.text) == (status, True, False)


@pytest.mark.parametrize(("error", "outcome"), [(AWAY, ("done", 2, False)), (FULL, ("failed", 1, True))])
def test_a_job_outlasts_a_lost_connection_and_names_a_full_disk(facility, monkeypatch, error, outcome):
    def work(job, progress):
        if not job.attempts:
            raise error
        return "/next/"

    monkeypatch.setitem(jobs.KINDS, "faulty", work)
    jobs.start_job(facility=facility, actor=plants.MANAGER, kind="faulty", title="Test", arguments={})
    sweep()
    job = Job.of(facility).get()
    assert (job.state, job.attempts, "disk is full" in job.message) == outcome


def test_the_health_page_shows_a_backlog_and_a_silent_worker(shop, signed_in, client, settings):
    office = signed_in(Person.objects.create_superuser("administrator"))
    tasks.verdicts_heartbeat()
    tasks.jobs_heartbeat()
    assert "results are current" in office.get(reverse("health")).text
    assert client.get("/healthz?workers").status_code == 200

    settings.TASK_RUNNER = "none"
    plants.use(shop, "2025-03-03", "Low", 1)
    os.utime(tasks.heartbeat_file("verdicts"), (0, 0))
    page = office.get(reverse("health")).text
    assert ("still being worked out" in page, page.count("Silent for")) == (True, 1)
    assert (client.get("/healthz").status_code, client.get("/healthz?workers").status_code) == (200, 503)
