"""The account that must balance: each production entry is judged, set aside with a reason, or incomplete."""

import datetime as dt
from dataclasses import replace
from pathlib import Path

import pytest

from rulebook import records
from rulebook.engine.account import account_of
from rulebook.engine.fates import Fate
from rulebook.engine.judge import Horizon
from rulebook.engine.run import Source, months_on_record, run, whole_plan
from rulebook.rules.registry import registered
from tests.rulebook.folders import read_folder
from tests.rulebook.invented_rule import COUNTY
from tests.rulebook.random_plants import random_plant
from tests.rulebook.works import (
    CHARTS,
    THINNER,
    WATER,
    assemble,
    booth,
    coating,
    judged,
    line,
    logged,
    material,
    oxidizer,
    resin,
    row,
    use,
)

FIRST, LAST = dt.date(2025, 3, 1), dt.date(2025, 3, 31)
PAINT = coating("Paint", 30, kind="coating")


def drawn(plant, uses, monitor, first=FIRST, last=LAST):
    def entries(days):
        return {day: [each for each in uses if each.date == day] for day in days}

    plan = whole_plan(months_on_record(plant, monitor, min(each.date for each in uses), last), last)
    months = list(run(Source(plant, monitor, entries), Horizon(last, dt.date.max), plan))
    results = [result for month in months for result in month.results if result.end >= first]
    return account_of(plant, months[-1].history, monitor, first, last, results)


def account(*things, **period):
    return drawn(*assemble(*things, records_start="2025-03-01"), **period)


def fates(*things):
    (each,) = account(*things).lines
    return [(usage.fate, usage.citation, usage.entries) for usage in each.usage]


@pytest.mark.parametrize(
    "name", ["aerospace-shop", "auto-plant", "boat-yard", "controlled-lines", "metal-shop", 1, 2, 3]
)
def test_every_entry_is_counted_once_and_none_is_left_over(name):
    folder = Path(__file__).parents[1] / "cases" / str(name)
    plant, uses, monitor = read_folder(folder) if folder.exists() else assemble(random_plant(name))
    first, last = dt.date(2025, 1, 10), dt.date(2025, 12, 20)
    uses = [each for each in uses if each.amount and first <= each.date <= last]
    lines = drawn(plant, uses, monitor, first, last).lines
    assert sum(each.count(*Fate) for each in lines) == len(uses)
    assert not any(each.count(Fate.LEFT_OVER) for each in lines)


def test_each_fate_on_a_coating_line():
    plant = (booth(), PAINT, THINNER, coating("Own", 30), material("Bare", kind="coating"), WATER)
    excluded = row(records.Exclusion, material="Own", citation="(1)(D)13")
    used = [use("Paint"), use("Thinner"), use("Paint", exemption="stencil"), use("Own"), use("Bare")]
    used += [use("Thinner", purpose="cleaning"), use("Water", date="2025-03-04"), use("Paint", date="2025-04-01")]
    assert fates(*plant, excluded, used) == [
        ("judged", "", 2),
        ("exempt", "10 CSR 10-5.330(3)(J)6.A", 1),
        ("excluded", "(1)(D)13", 1),
        ("no-effect", "", 1),
        ("not-production", "", 1),
        ("incomplete", "", 1),
    ]
    assert account(*plant, used).doubts == ["Line has 1 entry that cannot be checked until something is supplied."]
    assert account(*plant, used, first=dt.date(2025, 3, 4)).clean


def test_each_fate_on_a_molding_line():
    plant = (line("nc-0963", method="atomized"), resin("Resin", 25), PAINT, material("Catalyst", kind="hardener"))
    used = [
        use("Resin"),
        use("Resin", method="closed-molding"),
        use("Resin", exemption="repair"),
        use("Paint"),
        use("Catalyst"),
    ]
    assert fates(*plant, used) == [
        ("judged", "", 1),
        ("exempt", "15A NCAC 02D .0963(d)", 1),
        ("exempt", "15A NCAC 02D .0963(e)(2)", 1),
        ("excluded", "15A NCAC 02D .0963(c)", 1),
        ("no-effect", "", 1),
    ]


def test_what_a_rule_says_nothing_about_is_an_incomplete_result():
    things = (line("county-7"), PAINT, use("Paint"), use("Paint", purpose="waste"))
    with registered(replace(COUNTY, parts=lambda line_day: ())):
        (result,) = judged("", *things)
        assert account(*things).doubts == ["Line has 1 entry that no check or exemption took in."]
    assert (result.check, result.line, result.status, result.final) == ("unaccounted", "Line", "incomplete", True)
    assert "Paint" in result.note


def test_a_limit_covers_a_line_only_while_it_is_in_force():
    def cap(**values):
        return row(
            records.PermitLimit, name="Cap", measure="voc", window="rolling-12-months", limit=9, unit="ton", **values
        )

    plant = (line(""), line("", "Other"), PAINT, use("Paint"))
    for limit, fate in (
        (cap(), "judged"),
        (cap(from_date="2025-03-31"), "judged"),
        (cap(from_date="2025-04-01"), "no-limit"),
        (cap(lines="Other"), "no-limit"),
    ):
        found = account(*plant, limit)
        assert ([usage.fate for usage in found.lines[0].usage], found.clean) == ([fate], fate == "judged")
        assert [record.used for record in found.records] == [fate == "judged"]
    assert not account(line("", sector="coil"), PAINT, use("Paint"), cap()).clean


@pytest.mark.parametrize("rule", ["mo-5.330", "nc-0963", "us-63-gg"])
def test_a_line_that_drops_its_rule_needs_a_cited_exclusion(rule):
    plant = (line(rule), line("", from_date="2025-03-03"), PAINT, use("Paint"), use("Paint", date="2025-03-04"))
    assert [(result.start.day, result.status) for result in judged("line-setup", *plant)] == [
        (3, "incomplete"),
        (4, "incomplete"),
    ]
    assert fates(*plant) == [("incomplete", "", 2)]
    excluded = row(records.Exclusion, line="Line", until="2025-03-03", citation="Permit")
    assert [result.start.day for result in judged("line-setup", *plant, excluded)] == [4]
    assert not judged("line-setup", line(""), line(rule, from_date="2025-03-10"), PAINT, use("Paint"))


def test_each_record_is_used_or_named_as_unused():
    results = [
        coating("Paint", 30, source="test", from_date="2025-03-01", until="2025-03-03", id=1),
        coating("Paint", 30, source="test", from_date="2025-03-20", id=2),
        coating("Paint", 30, source="test", from_date="2025-01-01", until="2025-02-28", id=3),
    ]
    totals = [
        row(records.OpeningTotal, month=month, measure=measure, amount=5, unit="lb", id=number)
        for number, (month, measure) in enumerate(
            [("2024-04-01", "voc"), ("2024-04-01", "hap"), ("2024-03-01", "voc"), ("2025-03-01", "hap")]
        )
    ]
    device = (
        replace(oxidizer(95), passed=False, id=7),
        CHARTS,
        logged("bypass", "2025-03-03T15:00", "2025-03-03T16:00"),
    )
    found = account(booth(device="RTO"), PAINT, results, totals, *device, use("Paint"))
    assert {(each.table, each.id): (each.used, each.doubt) for each in found.records} == {
        ("opening_totals", 0): (True, False),
        ("opening_totals", 1): (False, False),
        ("opening_totals", 3): (False, True),
        ("tests", 7): (True, False),
        ("device_log", 0): (True, False),
        ("materials", 1): (True, False),
        ("materials", 2): (False, False),
    }
    assert len(found.doubts) == 1


def test_a_thinner_on_a_molding_line_is_checked_with_its_resin_or_incomplete():
    plant = (line("nc-0963", method="atomized"), resin("A", 25), resin("B", 25), THINNER, use("Thinner"), use("A"))
    assert fates(*plant) == [("judged", "", 2)]
    assert fates(*plant, use("B")) == [("incomplete", "", 2), ("incomplete", "", 1)]


def test_an_opening_total_of_the_periods_last_day_is_named():
    total = row(records.OpeningTotal, month="2025-03-01", measure="hap", amount=5, unit="lb")
    assert len(account(booth(), PAINT, total, use("Paint", date="2025-03-01"), last=FIRST).records) == 1
