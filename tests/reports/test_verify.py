"""Each test edits the database or the files as someone with access to the server could."""

import datetime as dt

import pytest
from django.core.files.base import ContentFile
from django.db import connection

from compliance.engine.recompute import rebuild
from compliance.models import StoredDeviation, StoredResult
from facilities.models import Facility
from ledger import files, journal, services, triggers
from ledger.journal import Draft, Entry
from ledger.models import Event
from ledger.seals import event_hash, row_seal, spelled
from ledger.services import Edit
from ledger.tables import TABLES
from ledger.verify import Verification, trigger_faults
from materials.models import Usage
from reports.kinds import TITLES
from reports.models import IssuedReport
from reports.retention import kept_years
from tests.plants import MANAGER, add, typed, use
from vocledger.backup.archive import Head, Manifest
from vocledger.verification import faults_of, removed_facilities

USAGE = TABLES["usage"]


def entry(amount):
    return typed(
        "usage", {"date": "2025-03-03", "line": "Booth 1", "material": "High", "amount": amount, "unit": "gal"}
    )


@pytest.fixture
def rows(shop):
    """Three entries in one event, and one more in the next."""
    add(shop, "approvals", subject="rule-applies", rule="mo-5.330", reference="Permit 1")
    written = services.write(facility=shop, actor=MANAGER, edits=[Edit(USAGE, entry(n)) for n in ("1", "2.50", "3")])
    return [*written, use(shop, "2025-03-05", "High", 4)]


def faults(facility, *backups, results=False):
    return list(faults_of(Verification(facility), backups, results=results))


def tamper(*statements):
    connection.check_constraints()  # PostgreSQL drops no trigger while checks are pending
    triggers.remove()
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def backup_of(facility):
    head = journal.head(facility)
    journals = [Head(facility.pk, facility.name, head.sequence, head.hash)]
    return Manifest(made=head.at, migrations=[], journals=journals, tables={}, sha256={})


def test_sound_records_have_no_fault_even_with_an_import_under_way(shop, rows):
    Draft(facility=shop, actor=MANAGER, summary="Importing").write(USAGE, [Entry(entry("9"))])
    assert [*trigger_faults(), *faults(shop, backup_of(shop), results=True)] == []


@pytest.mark.parametrize("change", ["amount = '2.5'", "amount = 'x'", "date = '2025-03-04'", "voided = TRUE"])
def test_a_changed_row_is_named(shop, rows, change):
    tamper(f"UPDATE materials_usage SET {change} WHERE id = {rows[1].pk}")
    (fault,) = faults(shop)
    assert fault.startswith(f"usage no. {rows[1].pk} (") and "was changed" in fault
    assert any("materials_usage lacks a trigger" in fault for fault in trigger_faults())


def test_a_row_changed_and_sealed_again_shows_against_its_event(shop, rows):
    texts = {name: spelled(value) for name, value in USAGE.values_of(rows[3]).items()} | {"amount": "1"}
    seal = row_seal(rows[3].event_id, 0, texts, None, False, "")
    tamper(f"UPDATE materials_usage SET amount = '1', seal = '{seal}' WHERE id = {rows[3].pk}")
    (fault,) = faults(shop)
    assert f"no. {rows[3].event.sequence} " in fault and "given a new seal" in fault


def test_removed_and_added_rows_are_named(shop, rows, outsider):
    copies = []
    for event_id in (rows[3].event_id, Event.everywhere.exclude(facility=shop).get().pk):
        copies.append(Usage.everywhere.get(pk=rows[3].pk))
        copies[-1].pk, copies[-1].event_id = None, event_id
        copies[-1].save()
    tamper(f"DELETE FROM materials_usage WHERE id = {rows[1].pk}")
    removed, added, stray = faults(shop)
    assert f"removed row 2 of the 3 that audit trail no. {rows[1].event.sequence} " in removed
    assert added.startswith(f"usage no. {copies[0].pk} ") and "was added" in added
    assert stray.startswith(f"usage no. {copies[1].pk} ") and "belongs to no event" in stray


def test_a_changed_rewritten_or_removed_event_is_named(shop, rows):
    event = rows[0].event
    tamper(f"UPDATE ledger_event SET actor = 'another' WHERE id = {event.pk}")
    assert f"event itself was changed: audit trail no. {event.sequence} " in faults(shop)[0]
    event.refresh_from_db()
    Event.everywhere.filter(pk=event.pk).update(hash=event_hash(event))
    assert f"chain is broken before audit trail no. {event.sequence + 1} " in faults(shop)[0]
    Event.everywhere.filter(pk=event.pk).update(sequence=None)
    assert "taken out of the audit trail" in faults(shop)[0]
    journal.discard_draft(event.pk)
    assert faults(shop) == [f"Audit trail no. {event.sequence} was removed."]


def test_a_trail_cut_short_or_rewritten_shows_against_what_saw_it(shop, rows):
    backup, last = backup_of(shop), rows[3]
    tamper(f"DELETE FROM materials_usage WHERE id = {last.pk}", f"DELETE FROM ledger_event WHERE id = {last.event_id}")
    assert [(fault[:10], "cut short" in fault) for fault in faults(shop, backup)] == [
        ("The stored", True),
        ("The backup", True),
    ]
    use(shop, "2025-03-05", "Low", 4)
    assert "was rewritten" in faults(shop, backup)[0]
    backup.journals.append(Head(shop.pk + 1, "Invented Annex", 1, ""))
    assert "“Invented Annex”, which is gone" in next(removed_facilities([backup]))


def test_a_changed_time_zone_and_an_altered_or_missing_file_are_named(shop, settings, tmp_path):
    settings.DATA_FOLDER = tmp_path
    path = files.path_of(services.attach(facility=shop, actor=MANAGER, file=ContentFile(b"30%", name="a.pdf")).sha256)
    path.write_bytes(b"20%")
    assert "“a.pdf” was altered" in faults(shop)[0]
    path.unlink()
    Facility.objects.update(time_zone="UTC")
    missing, zone = faults(shop)
    assert "“a.pdf” is missing" in missing and "time zone differs" in zone


def test_results_and_deviations_are_compared_with_the_records_if_asked(shop, rows):
    StoredResult.of(shop).filter(end="2025-03-03").update(status="pass")
    StoredResult.of(shop).filter(end="2025-03-05").delete()
    StoredDeviation.of(shop).filter(number=2).update(value=3)
    assert faults(shop) == []
    changed, absent, deviation = faults(shop, results=True)
    assert "2025-03-03: pass at 4" in changed and "records give fail at 4" in changed
    assert absent.startswith("A result is not stored") and deviation == "Deviation D-2 was changed."
    StoredDeviation.of(shop).filter(number=1).delete()
    assert faults(shop) == ["Deviation D-1 was removed."]
    rebuild(shop)
    assert not any("result" in fault for fault in faults(shop, results=True))
    assert [(row.start.day, row.value) for row in StoredDeviation.of(shop).order_by("start")] == [(3, 4), (5, 4)]


def test_a_manager_verifies_in_the_browser(shop, rows, manager, regulator, signed_in):
    assert signed_in(regulator).post(shop.url("verify")).status_code == 403
    client = signed_in(manager)
    assert "No fault found" in client.post(shop.url("verify"), {"results": "on"}, follow=True).text
    tamper(f"UPDATE materials_usage SET amount = '1' WHERE id = {rows[3].pk}")
    assert f"usage no. {rows[3].pk} (" in client.post(shop.url("verify"), follow=True).text


def test_an_issued_report_witnesses_the_trail_and_extends_retention(shop):
    use(shop, "2022-03-03", "Low", 1)
    head = journal.head(shop)
    issued = dict.fromkeys(("title", "status", "conclusion", "rulebook", "digest"), "First half")
    issued |= {"kind": next(iter(TITLES)), "start": "2023-01-01", "end": "2023-06-30", "revision": 1}
    table = next(table.name for table in TABLES.values() if table.model is IssuedReport)
    add(shop, table, journal_position=head.sequence, journal_hash=head.hash, **issued)
    assert faults(shop) == []
    assert (kept_years(shop)[-1].year, kept_years(shop)[-1].until.year) == (2022, shop.today().year + 5)
    tamper(f"UPDATE ledger_event SET hash = 'another' WHERE id = {head.pk}")
    assert faults(shop)[0].startswith("The issued report “First half” saw another")


def test_retention_runs_from_the_last_thing_that_relies_on_a_year(shop):
    def until():
        return {kept.year: kept.until for kept in kept_years(shop)}

    def change(record, **changes):
        services.correct(facility=shop, actor=MANAGER, record=record, changes=changes, reason="Asked for")

    old = use(shop, "2022-03-03", "Low", 1)
    assert until()[2022] == dt.date(2028, 11, 30)  # December 2022 is in the 12 months that end with November 2023
    change(shop.profile(), retention_years=7)
    assert until()[2022] == dt.date(2030, 11, 30)
    change(old, amount=2)
    assert (until()[2022].year, until()[2023]) == (shop.today().year + 7, dt.date(2031, 11, 30))
    change(shop.profile(), legal_hold="Notice of violation")
    assert set(until().values()) == {None}
