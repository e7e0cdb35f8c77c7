"""The standing cast: a facility with its manager, operator and regulator, and an outsider who manages another."""

import os

import pytest
from django.db import connection
from django.test import Client, TransactionTestCase
from hypothesis import HealthCheck, settings

from ledger import triggers
from ledger.actors import Role
from tests import plants
from vocledger.commands import note_migrations_done

pytest.register_assert_rewrite("tests.installation", "tests.processes")
pytest_plugins = ["tests.browser", "tests.mail"]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _flush_past_the_triggers():
    """Django empties the tables after a transactional test. The flush puts the triggers back."""
    flush = TransactionTestCase._fixture_teardown

    def remove_then_flush(case):
        triggers.remove()
        flush(case)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_teardown", remove_then_flush)
        yield


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), connection.schema_editor() as editor:
        note_migrations_done(editor)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"A skip fails in CI: {report.longrepr[-1]}"
    return report


@pytest.fixture
def facility(db):
    return plants.new_facility("Invented Works")


@pytest.fixture
def shop(facility):
    """The facility with a Missouri booth (limit 3.5) and three materials: see `plants.set_up_shop`."""
    plants.set_up_shop(facility)
    return facility


@pytest.fixture
def manager(facility):
    return plants.member(facility, "manager", Role.MANAGER)


@pytest.fixture
def operator(facility):
    return plants.member(facility, "operator", Role.OPERATOR)


@pytest.fixture
def regulator(facility):
    return plants.member(facility, "regulator", Role.REGULATOR)


@pytest.fixture
def outsider(db):
    return plants.member(plants.new_facility("Invented Rival"), "outsider", Role.MANAGER)


@pytest.fixture
def signed_in():
    """`signed_in(manager)` is a test client with that person's session."""

    def client_of(person):
        client = Client()
        client.force_login(person, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return client_of
