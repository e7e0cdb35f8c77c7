import datetime as dt
import random
from decimal import Decimal

import pytest
from django.utils import timezone

from compliance import tasks
from compliance.engine import recompute, source
from compliance.engine.inputs import load_plant, uses_by_day
from compliance.freshness import is_current
from compliance.models import Cursor, StoredResult
from compliance.results import as_row, results_through
from facilities.models import Line
from facilities.monitor import StoredMonitor
from ledger import services
from ledger.errors import Invalid
from materials.models import Material, Usage
from rulebook.engine import judge
from rulebook.engine.run import judge_all
from tests.plants import MANAGER, add, use


def daily(facility):
    stored = StoredResult.of(facility).filter(check_name="daily-voc").order_by("end")
    return [(str(result.end), result.value, result.status) for result in stored]


def correct(facility, record, **changes):
    return services.correct(facility=facility, actor=MANAGER, record=record, changes=changes, reason="Misread")


def test_entries_corrections_and_voids_move_the_day(shop):
    high = use(shop, "2025-03-03", "High", 3)
    assert daily(shop) == [("2025-03-03", 4, "fail")]
    low = use(shop, "2025-03-03", "Low", 3)
    assert daily(shop) == [("2025-03-03", Decimal("3.5"), "pass")]
    correct(shop, low, date=dt.date(2025, 3, 1))
    assert daily(shop) == [("2025-03-01", 3, "pass"), ("2025-03-03", 4, "fail")]
    services.void(facility=shop, actor=MANAGER, record=high, reason="Never sprayed")
    assert daily(shop) == [("2025-03-01", 3, "pass")]


def test_a_components_new_data_reaches_its_mix_from_its_date(shop):
    add(shop, "mixes", mix="Thinned", component="Low", parts=9)
    add(shop, "mixes", mix="Thinned", component="Thinner", parts=1)
    use(shop, "2025-03-03", "Thinned", 5)
    use(shop, "2025-04-03", "Thinned", 5)
    figures = {"density_lb_gal": 10, "voc_wt_pct": 32, "water_wt_pct": 0, "solids_wt_pct": 68}
    add(shop, "materials", material="Low", from_date="2025-04-01", **figures)
    assert daily(shop) == [("2025-03-03", Decimal("3.4"), "pass"), ("2025-04-03", Decimal("3.58"), "fail")]


def test_a_lost_message_shows_as_updating_until_the_sweep(shop, settings):
    settings.TASK_RUNNER = "none"
    use(shop, "2025-03-03", "High", 3)
    assert not is_current(shop)
    settings.TASK_RUNNER = "inline"
    tasks.sweep()
    assert is_current(shop)
    assert daily(shop) == [("2025-03-03", 4, "fail")]


def test_today_becomes_final_when_it_ends(shop, monkeypatch):
    use(shop, shop.today(), "High", 3)
    assert not StoredResult.of(shop).get(check_name="daily-voc").final
    tomorrow = timezone.now() + dt.timedelta(hours=25)
    monkeypatch.setattr(timezone, "now", lambda: tomorrow)
    assert not is_current(shop)
    tasks.sweep()
    assert StoredResult.of(shop).get(check_name="daily-voc").final


def test_a_new_rulebook_recomputes(shop):
    use(shop, "2025-03-03", "High", 3)
    StoredResult.of(shop).update(status="pass")
    Cursor.of(shop).update(edition="earlier")
    tasks.sweep()
    assert daily(shop) == [("2025-03-03", 4, "fail")]


def test_an_entry_is_judged_without_reading_other_days(shop, monkeypatch):
    for day in ("2025-03-03", "2025-03-04", "2025-04-03"):
        use(shop, day, "Low", 1)
    read = []
    monkeypatch.setattr(
        source, "uses_by_day", lambda facility, days, including: read.extend(days) or uses_by_day(facility, days)
    )
    use(shop, "2025-03-04", "Low", 1)
    assert read == [dt.date(2025, 3, 4)]


def rows(results):
    return sorted(map(as_row, results), key=lambda row: list(map(str, row[:5])))


def random_change(facility, dice):
    day = facility.today() - dt.timedelta(days=dice.choice([dice.randrange(40), dice.randrange(500)]))
    entries = list(Usage.current(facility).order_by("id"))
    figures = {"density_lb_gal": 10, "voc_wt_pct": dice.choice([20, 45]), "water_wt_pct": 0, "exempt_vol_pct": 0}
    match dice.randrange(12) if entries else 11:
        case 0:
            correct(facility, dice.choice(entries), date=day)
        case 1:
            services.void(facility=facility, actor=MANAGER, record=dice.choice(entries), reason="Twice")
        case 2:
            source, until = dice.choice([("manufacturer", None), ("test", day + dt.timedelta(days=30))])
            add(facility, "materials", material="High", from_date=day, source=source, until=until, **figures)
        case 3:
            correct(facility, dice.choice(list(Material.current(facility).order_by("id"))), **figures)
        case 4:
            period = dice.choice(["month", "day", "rolling-30-days"])
            aerospace = {"rule": "us-63-gg", "option": "averaging", "category": "Topcoat", "period": period}
            add(facility, "lines", line=dice.choice(["Booth 1", "Hangar"]), from_date=day, **aerospace)
        case 5:
            correct(facility, dice.choice(list(Line.current(facility).order_by("id"))), method="conventional-spray")
        case 6:
            window = dice.choice(["day", "month", "rolling-12-months", "calendar-year"])
            add(facility, "limits", name=window, measure="voc", window=window, limit=900, unit="lb", from_date=day)
        case _:
            line, material = dice.choice(["Booth 1", "Hangar", "Molds"]), dice.choice(["Low", "High", "Thinner", "Mix"])
            use(facility, day, "Resin" if line == "Molds" else material, dice.choice([1, 30, 900]), line=line)


@pytest.mark.parametrize("seed", range(4))
def test_after_any_changes_the_stored_results_equal_a_rebuild_from_nothing(shop, seed):
    dice = random.Random(seed)
    add(shop, "lines", line="Hangar", rule="us-63-gg", option="averaging", category="Primer", period="rolling-30-days")
    add(shop, "lines", line="Molds", rule="nc-0963", category="Production resin", method="nonatomized")
    add(shop, "materials", material="Resin", kind="resin", density_lb_gal=9, monomer_wt_pct=34, non_monomer_wt_pct=1)
    add(shop, "mixes", mix="Mix", component="High", parts=1)
    add(shop, "mixes", mix="Mix", component="Low", parts=2)
    for _ in range(40):
        try:
            random_change(shop, dice)
        except Invalid as refusal:
            assert "already such" in str(refusal)

    today = shop.today()
    by_day = uses_by_day(shop, set(Usage.current(shop).values_list("date", flat=True)))
    for through in (today, today - dt.timedelta(days=45)):
        uses = [entry for day, entries in by_day.items() if day <= through for entry in entries]
        afresh = judge_all(load_plant(shop), uses, StoredMonitor(shop), judge.Horizon(through, today))
        assert rows(results_through(shop, through)) == rows(afresh) != []

    stored = set(StoredResult.of(shop).values_list("fingerprint", flat=True))
    recompute.rebuild(shop)
    assert set(StoredResult.of(shop).values_list("fingerprint", flat=True)) == stored
