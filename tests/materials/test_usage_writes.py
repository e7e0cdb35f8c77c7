"""Usage is signed, and withdraws an idle day, whichever way it comes in."""

import json
import uuid

import pytest

from facilities.models import IdleDay
from imports import services as import_services
from imports.loading import Loading
from imports.sources import opened
from ledger import services
from ledger.models import Import
from materials.models import Usage
from tests.api.conftest import Api
from tests.plants import MANAGER, add, use

ENTRY = {"date": "2025-03-03", "line": "Booth 1", "material": "Low", "amount": "2", "unit": "gal"}


def import_entry(shop, folder):
    path = folder / "usage.csv"
    path.write_text(f"{','.join(ENTRY)}\n{','.join(ENTRY.values())}\n")
    staged = Import.everywhere.create(facility=shop, name=path.name, actor_name=MANAGER.name)
    with opened(path) as source:
        import_services.commit(staged=staged, source=source, actor=MANAGER)
    return staged


def idle_days(shop):
    return sorted(str(day) for day in IdleDay.current(shop).values_list("date", flat=True))


@pytest.fixture(autouse=True)
def _two_idle_days(shop):
    for date in ("2025-03-03", "2025-03-04"):
        add(shop, "idle_days", date=date, line="Booth 1")


@pytest.mark.parametrize("way", ["form", "grid", "api", "import"])
def test_every_way_in_signs_the_entry_and_withdraws_the_idle_day(way, shop, manager, signed_in, tmp_path):
    key = uuid.uuid4().hex
    if way == "form":
        signed_in(manager).post(shop.url("record-add", "usage"), ENTRY | {"key": key})
    elif way == "grid":
        signed_in(manager).post(shop.url("log-grid"), {"rows": json.dumps([ENTRY]), "key": key})
    elif way == "api":
        Api(shop, "operator").post("usage/", ENTRY)
    else:
        import_entry(shop, tmp_path)
    entry = Usage.current(shop).get()
    assert entry.entered_by == entry.event.actor != ""
    assert idle_days(shop) == ["2025-03-04"]


def test_a_given_author_stays_and_a_correction_to_an_idle_day_withdraws_it(shop):
    entry = use(shop, "2025-03-05", "Low", 1, entered_by="night shift")
    moved = {"date": entry.date.replace(day=4)}
    corrected = services.correct(facility=shop, actor=MANAGER, record=entry, changes=moved, reason="Wrong day")
    assert (corrected.entered_by, idle_days(shop)) == ("night shift", ["2025-03-03"])


def test_cleaning_and_a_months_total_leave_the_day_idle(shop):
    use(shop, "2025-03-03", "Thinner", 1, purpose="cleaning")
    use(shop, "2025-03-04", "Low", 40, covers="month")
    assert idle_days(shop) == ["2025-03-03", "2025-03-04"]


def test_a_signed_import_is_not_doubled_and_voiding_it_restores_the_idle_day(shop, tmp_path):
    staged = import_entry(shop, tmp_path)
    with opened(tmp_path / "usage.csv") as source:
        again = Loading(shop, source, {})
        again.run(None)
    assert again.changes == 0
    import_services.void(staged=staged, actor=MANAGER, reason="Wrong file")
    assert idle_days(shop) == ["2025-03-03", "2025-03-04"]
