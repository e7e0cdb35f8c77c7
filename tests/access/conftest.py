import datetime as dt
from urllib.parse import quote

import pytest
from django.core.files.base import ContentFile

from compliance.deviations.listing import deviations_in
from compliance.models import StoredResult
from facilities.models import ApiToken, Invitation, Line, Person
from facilities.services import accounts, people, recorders, tokens
from facilities.services.inspections import rounds
from ledger import services
from ledger.actors import Actor
from ledger.journal import head
from ledger.models import Import, Rename
from ledger.tables import TABLES
from materials.binder.waiting import Tray
from materials.merging import merge_materials
from materials.models import Usage
from reports import services as reports
from reports.models import IssuedReport
from tests import plants
from tests.access.table import API_WRITERS
from tests.forms import form_on
from tests.materials.sheets import SAFETY, pdf
from tests.oxidizer import recorder_text, set_up_oxidizer
from tests.plants import MANAGER, add, use
from vocledger.backup import kept


@pytest.fixture
def administrator(db):
    return Person.objects.create_superuser("administrator", password=plants.PASSWORD)


def _permit(shop):
    day, booth, low = {"date": "2025-03-04"}, {"line": "Booth 1"}, {"material": "Low"}
    attested = {"year": 2025, "outcome": next(iter(TABLES["attestations"].fields["outcome"].choices))}
    outcome = next(iter(TABLES["inspections"].fields["outcome"].choices))
    for table, values in {
        "permits": {"permit": "P-1"},
        "line_permits": {**booth, "permit": "P-1"},
        "content_limits": {"name": "Each coating", "measure": "voc", "per": "gallon", "window": "day", "limit": 5},
        "opening_totals": {"month": "2025-02-01", "measure": "voc", "amount": 1, "unit": "lb"},
        "production": {**day, **booth, "hours": 8},
        "text_conditions": {"name": "Stack", "wording": "At least 30 feet"},
        "attestations": {**day, **attested, "condition": "Stack", "attested_by": "Plant manager"},
        "obligations": {"name": "Stack test", "due": "2025-06-30"},
        "completions": {**day, "obligation": "Stack test"},
        "purchases": {**day, **low, "amount": 5, "unit": "gal"},
        "stock_counts": {**day, **low, "amount": 5, "unit": "gal"},
        "testing_conditions": {"name": "Method 24", "from_date": shop.today()},
        "material_reviews": {**day, **booth, **low, "decision": "accepted"},
        "parameters": {"device": "RTO 1", "parameter": "temp_f", "floor": 1000},
        "checklists": {"checklist": "Filters", "items": "In place"},
        "inspections": {**day, "checklist": "Filters", "item": "In place", "outcome": outcome},
    }.items():
        add(shop, table, **values)


def _records(shop):
    set_up_oxidizer(shop)
    add(shop, "devices", device="RTO 1", type="thermal")
    _permit(shop)
    add(shop, "materials", material="Lwo")
    merge_materials(facility=shop, actor=MANAGER, name="Lwo", into="Low", reason="A typo")
    add(shop, "approvals", subject="rule-applies", rule="mo-5.330", reference="Permit")
    add(shop, "limits", name="Plant VOC", measure="voc", window="rolling-12-months", limit=2, unit="ton")
    add(shop, "ingredients", material="Thinner", cas="67-63-0", wt_pct=100)
    add(shop, "mixes", mix="Thinned", component="Low", parts=9)
    add(shop, "idle_days", date="2025-03-05")
    add(shop, "lines", line="Molding", rule="nc-0963", category="Production resin", method="nonatomized")
    add(shop, "containers", container="Mixer", capacity_gal=60)
    use(shop, "2025-03-04", "High", 2)
    use(shop, shop.today() - dt.timedelta(days=40), "High", 2)
    file = services.attach(facility=shop, actor=MANAGER, file=ContentFile(recorder_text().encode(), "recorder.csv"))
    named = {"sha256": file.sha256, "name": file.name}
    mapping = recorders.suggested_mapping(shop, "RTO 1", recorders.open_recorder_file(**named)[0])
    loaded = recorders.load_recorder_file(facility=shop, actor=MANAGER, device="RTO 1", mapping=mapping, **named)
    finding = add(shop, "cover_inspections", date="2025-03-04", container="Mixer", covered=False, finding="Lid off")
    return {
        **{table: TABLES[table].model.current(shop).earliest("id").pk for table in API_WRITERS},
        "merge": Rename.of(shop).get().pk,
        "entry": Usage.current(shop).filter(line=Line.current(shop).earliest("id").line).earliest("id").pk,
        "sheet": Tray(shop).add("a.pdf", pdf(SAFETY)).sha256,
        "file": file.sha256,
        "recorder_file": loaded.pk,
        "recorder_event": loaded.event_id,
        "finding": finding.pk,
        "device": quote("RTO 1"),
        "checklist": quote(next(each.name for each in rounds(shop, shop.today()) if "checklist" in each.url)),
    }


def _imports(shop, client):
    def upload(amount):
        log = ContentFile(f"date,line,material,amount,unit\n2025-03-06,Booth 1,Low,{amount}\n".encode(), "usage.csv")
        page = client.post(shop.url("imports"), {**form_on(client.get(shop.url("imports"))), "files": log}, follow=True)
        return Import.of(shop).latest("id"), page

    imported, page = upload("1,gal")
    client.post(shop.url("import-answers", imported.pk), form_on(page) | {"commit": ""})
    imported.refresh_from_db()
    return {"imported": imported.pk, "import_event": imported.event_number, "staged": upload("12,oz")[0].pk}


def _reports(shop):
    period = {"start": dt.date(2025, 1, 1), "end": dt.date(2025, 6, 30)}
    job = reports.start_report(facility=shop, actor=MANAGER, kind="semiannual", **period)
    reports.start_issue(facility=shop, actor=MANAGER, draft=(draft := reports.output_of(job)))
    return {"job": job.pk, "draft": draft.pk, "report": IssuedReport.of(shop).get().pk}


def _people(shop, manager):
    painter = plants.member(shop, "painter", "operator")
    link = people.invite(
        facility=shop, actor=Actor("manager", "manager", manager.pk), name="Laminator", role="operator"
    )
    tokens.create_token(facility=shop, actor=MANAGER, name="Scale", role="operator")
    return {
        "person": painter.pk,
        "membership": painter.memberships.get().pk,
        "password_link": accounts.password_path(painter),
        "invitation_link": link,
        "invitation": Invitation.of(shop).get().pk,
        "token": ApiToken.of(shop).get().pk,
    }


@pytest.fixture
def places(shop, manager, administrator, signed_in, monkeypatch, tmp_path):
    """The shop with one of everything, as what fills in the table's addresses."""
    monkeypatch.setattr(kept, "folder", lambda: tmp_path)
    (backup := tmp_path / "vocledger-20250304T060000Z-daily.zip").write_bytes(b"Only its name is read.")
    found = _records(shop) | _imports(shop, signed_in(manager)) | _reports(shop) | _people(shop, manager)
    results = StoredResult.of(shop).order_by("end")
    return found | {
        "f": f"/f/{shop.pk}",
        "api": f"/api/v1/facilities/{shop.pk}",
        "backup": backup.stem,
        "sequence": head(shop).sequence,
        "result": results.filter(check_name="daily-voc").first().key,
        "total": results.filter(check_name="permit").first().key,
        "deviation": deviations_in(shop)[0].label,
    }
