"""Issued reports: frozen, revised, flagged when outdated, and due by a schedule."""

import datetime as dt
import hashlib

import pytest
from django.utils import timezone

from ledger import services as records
from ledger.errors import Invalid
from ledger.files import path_of
from ledger.jobs import run
from ledger.models import Job
from reports import making, services, tasks
from reports.attention import report_items
from reports.digest import still_holds
from reports.due import due_reports
from reports.issued import issued_reports
from reports.models import IssuedReport, Output
from reports.retention import kept_years
from tests.plants import MANAGER, add, use
from tests.reports.made import day, draft, finished, report_on, sheet_rows, text_of

MARCH = ("2025-03-01", "2025-03-31")


def issue(shop, output, reason=""):
    finished(services.start_issue(facility=shop, actor=MANAGER, draft=output, reason=reason))
    return IssuedReport.current(shop).latest("id")


def states(shop):
    return [state for _, state in services.list_issued(shop)]


def correct(shop, entry, **changes):
    return records.correct(facility=shop, actor=MANAGER, record=entry, changes=changes, reason="Misread")


@pytest.fixture
def entry(shop):
    return use(shop, "2025-03-04", "Low", 3)


def test_issuing_freezes_the_files_and_a_correction_is_a_new_revision(shop, entry):
    first = issue(shop, draft(shop, *MARCH))
    frozen = path_of(first.pdf).read_bytes()
    text = text_of(frozen)
    assert hashlib.sha256(frozen).hexdigest() == first.pdf
    assert "draft" not in text.lower() and "Issued, revision 1" in text
    assert first.journal_hash in text and first.workbook in text
    assert (kept_years(shop)[-1].reliance.what, kept_years(shop)[-1].until.year) == (
        "An issued report",
        shop.today().year + 5,
    )
    with pytest.raises(Invalid, match="cannot be changed or voided"):
        records.void(facility=shop, actor=MANAGER, record=first, reason="Regret")

    correct(shop, entry, material="High")
    assert states(shop) == ["outdated"]
    assert ["is outdated" in item.title for item in report_items(shop, shop.today())] == [True]
    again = draft(shop, *MARCH)
    with pytest.raises(Invalid, match="Say why"):
        issue(shop, again)
    second = issue(shop, again, "The wrong drum was logged")
    assert (second.revision, states(shop)) == (2, ["current", "superseded"])
    assert not list(report_items(shop, shop.today()))
    assert "The wrong drum was logged" in text_of(path_of(second.pdf))
    assert path_of(first.pdf).read_bytes() == frozen
    assert sheet_rows(path_of(first.workbook), "Usage")[0]["Material"] == "Low"


def test_only_a_change_to_what_it_says_outdates_a_report(shop, entry):
    issue(shop, draft(shop, *MARCH))
    use(shop, "2025-04-01", "High", 5)
    add(shop, "materials", material="Unused")
    assert [state for _, state in issued_reports(shop)] == ["current"]
    entry = correct(shop, entry, job="Order 7")
    assert [state for _, state in issued_reports(shop)] == ["checking"]
    tasks.sweep()
    assert [state for _, state in issued_reports(shop)] == ["current"]

    earlier = use(shop, "2025-01-06", "Low", 1)  # it counts in March's rolling total
    assert states(shop) == ["outdated"]
    records.void(facility=shop, actor=MANAGER, record=earlier, reason="Another plant's")
    assert states(shop) == ["current"]
    add(shop, "idle_days", date="2025-03-05")
    assert states(shop) == ["outdated"]


def test_a_report_on_a_running_period_is_outdated_when_the_period_ends(shop, monkeypatch):
    today = str(shop.today())
    use(shop, today, "Low", 1)
    issue(shop, draft(shop, today, today))
    assert states(shop) == ["current"]
    later = timezone.now() + dt.timedelta(days=1, hours=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert states(shop) == ["outdated"]


def test_a_draft_that_the_records_have_left_behind_is_not_issued(shop, entry):
    output = draft(shop, *MARCH)
    correct(shop, entry, material="High")
    job = services.start_issue(facility=shop, actor=MANAGER, draft=output)
    job.refresh_from_db()
    assert (job.state, "Make a new draft" in job.message, states(shop)) == ("failed", True, [])


def test_an_issue_that_is_run_again_issues_once(shop, entry):
    job = services.start_issue(facility=shop, actor=MANAGER, draft=draft(shop, *MARCH))
    Job.of(shop).filter(pk=job.pk).update(state=Job.State.RUNNING)
    run(job.pk)
    assert finished(job) and states(shop) == ["current"]


def test_a_scheduled_report_is_due_until_it_is_issued(shop, entry):
    add(shop, "report_schedule", report="semiannual", every="half-year", from_date="2024-10-01", due_days=30)
    wanted = [("2024-10-01", "2025-03-31", "2025-04-30"), ("2025-04-01", "2025-09-30", "2025-10-30")]

    def due():
        return [tuple(map(str, (each.start, each.end, each.due))) for each in due_reports(shop, day("2025-05-02"))]

    issue(shop, draft(shop, *MARCH))
    assert due() == wanted
    late, running = report_items(shop, day("2025-05-02"))
    assert (late.title, late.alert) == ("Semiannual compliance report was due on Apr 30, 2025", "report")
    assert (running.title, running.alert) == ("Semiannual compliance report is due on Oct 30, 2025", None)
    assert (
        len({next(report_items(shop, day(f"2025-{date}"))).key for date in ("04-01", "04-02", "04-25", "05-01")}) == 3
    )
    issue(shop, draft(shop, *wanted[0][:2]))
    assert due() == wanted[1:]
    with pytest.raises(Invalid, match="first day of a month"):
        add(shop, "report_schedule", report="emissions", every="year", from_date="2025-01-15")


def test_old_drafts_are_cleared_away_and_issued_reports_are_not(shop, entry, monkeypatch):
    output = draft(shop, *MARCH)
    issued = issue(shop, output)
    making.clear_old_outputs()
    assert set(output.files()) == {"pdf", "xlsx"}
    later = timezone.now() + dt.timedelta(days=making.KEPT_DAYS + 1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    making.clear_old_outputs()
    assert (output.files(), Output.of(shop).count(), path_of(issued.pdf).exists()) == ({}, 0, True)


def test_an_upgrade_outdates_a_report_of_the_first_release_only_if_its_figures_changed(shop, entry):
    """The digest is the one that version 1.0 gives for these records."""
    issued = issue(shop, draft(shop, *MARCH))
    issued.digest = "6805fe8b6c5a3890dd14515ea6abbf3401a6004fdc20a4568fed82c87931dbd7"
    assert still_holds(issued, report_on(shop, *MARCH))
    issued.status = "pass"
    assert not still_holds(issued, report_on(shop, *MARCH))
    issued.status = "incomplete"
    correct(shop, entry, material="High")
    assert not still_holds(issued, report_on(shop, *MARCH))
