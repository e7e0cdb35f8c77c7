"""Results and explanations across a new version of the rulebook, and under two rules at once."""

import datetime as dt
import re

import pytest
from django.db.models import Value
from django.db.models.functions import Concat
from django.utils import timezone
from django.utils.html import strip_tags

from compliance.deviations.explaining import explanation
from compliance.deviations.listing import deviations_in
from compliance.engine.recompute import rebuild, recompute
from compliance.models import ChangedResult, Cursor, Finding, StoredDeviation, StoredResult, Upgrade, Withdrawal
from compliance.months.closing import close_month
from compliance.overview.survey import Survey
from ledger import services
from rulebook.engine.checks import Check, Kind
from rulebook.engine.results import Result, Status
from rulebook.engine.rule import Rule
from rulebook.rules.registry import registered
from tests.plants import MANAGER, add, use

GROUP = "Metal parts: Extreme Performance, air dried"


@pytest.fixture(autouse=True)
def _last_day_of_june(monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: dt.datetime(2025, 6, 30, 18, tzinfo=dt.UTC))


@pytest.fixture
def shop(shop):
    add(shop, "approvals", subject="rule-applies", rule="mo-5.330", reference="Permit 1")
    return shop


def words(answer):
    return re.sub(r"\s+", " ", strip_tags(answer.text))


def explain(facility, deviation, cause):
    services.write(facility=facility, actor=MANAGER, edits=[explanation(deviation, None, cause=cause, action="Mended")])


def as_another_version_worded_them(facility, **naming):
    for model in (StoredResult, Finding):
        model.of(facility).filter(check_name="daily-voc").update(key=Concat("key", Value("0")), **naming)
    StoredDeviation.of(facility).update(first_group=naming["group"], **naming)
    if "topic" in naming:
        for model in (Finding, StoredDeviation):
            model.of(facility).update(series="old")
    Cursor.of(facility).update(edition="older")


@pytest.mark.parametrize("naming", [{"group": "Old words"}, {"group": "Old words", "topic": ""}], ids=["topic", "1.0"])
def test_a_reworded_group_keeps_its_deviation_and_explanation(shop, naming):
    use(shop, "2025-05-05", "High", 10)
    use(shop, "2025-05-08", "High", 10)
    as_another_version_worded_them(shop, **naming)
    explain(shop, deviations_in(shop)[0], "Wrong drum")
    recompute(shop)
    found = [(each.label, each.group, each.state, each.cause) for each in deviations_in(shop)]
    assert found == [("D-1", GROUP, "explained", "Wrong drum"), ("D-2", GROUP, "unexplained", "")]
    assert [each.number for each in Survey(shop).open_deviations] == [2]
    assert not Withdrawal.of(shop).exists() and not Upgrade.of(shop).exists()


def _fails_beside_missouri(line_day):
    day = line_day.day
    yield Result(check="daily-voc", rule="xx", line="Booth 1", group=GROUP, start=day, end=day, status=Status.FAIL)


def test_two_rules_with_the_same_check_and_group_do_not_collide(shop):
    names = dict.fromkeys(("name", "called", "title", "citation"), "An invented rule")
    checks = [Check("daily-voc", "Daily VOC content", Kind.CONTENT, "day")]
    hooks = {"beside": lambda *_: True, "parts": lambda _: (), "judge_line_day": _fails_beside_missouri}
    with registered(Rule(key="xx", checks=checks, **names, **hooks)):
        use(shop, "2025-05-05", "High", 10)
        assert len(set(StoredResult.of(shop).filter(check_name="daily-voc").values_list("key"))) == 2
        for explained, rule in enumerate(("xx", "mo-5.330"), 1):
            explain(shop, next(each for each in deviations_in(shop) if each.rule == rule), rule)
            assert Survey(shop).open_deviations.count() == 2 - explained
        assert {(each.rule, each.cause) for each in deviations_in(shop)} == {("xx", "xx"), ("mo-5.330", "mo-5.330")}


@pytest.mark.parametrize("start", [recompute, rebuild])
def test_a_manager_is_shown_once_what_an_upgrade_changed(shop, manager, regulator, signed_in, start):
    for day in (5, 7, 9):
        use(shop, dt.date(2025, 5, day), "High", 10)
    close_month(facility=shop, actor=MANAGER, month=dt.date(2025, 5, 1), note="Known")
    daily = StoredResult.of(shop).filter(check_name="daily-voc")
    daily.filter(end="2025-05-05").update(status="pass", value=3, limit=4)
    daily.filter(end="2025-05-07").delete()
    Cursor.of(shop).update(edition="older")
    start(shop)
    changes = ChangedResult.of(shop).order_by("end").values_list("end__day", "status_before", "status")
    assert list(changes) == [(5, "pass", "fail"), (7, "", "fail")]

    client = signed_in(manager)
    assert "An upgrade of VOC Ledger changed 2 earlier results" in words(client.get(shop.url("dashboard")))
    said = words(client.get(shop.url("upgrade")))
    assert "months that were closed: May 2025" in said and "The limit that holds for this period is 3.5, not 4." in said
    assert signed_in(regulator).post(shop.url("upgrade")).status_code == 403
    client.post(shop.url("upgrade"))
    rebuild(shop)
    assert "An upgrade" not in words(client.get(shop.url("dashboard")))
    assert "Read by manager" in words(client.get(shop.url("upgrade")))
