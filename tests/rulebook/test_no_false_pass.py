"""What must hold for any plant: later records change no ended period, and a blank or a night shift hides no fail."""

import dataclasses
import datetime as dt
import os
import random

import pytest

from rulebook import records
from rulebook.engine.monitoring import PerformanceTest, Reading
from tests.rulebook.random_plants import DAYS, LINES, PROFILE, device_test, limit, paint, random_plant, shift
from tests.rulebook.works import booth, coating, gist, ingredient, judged, line, mix, row, use

SEEDS = range(int(os.environ.get("PROPERTY_SEEDS", "4")))
ALARMS = ("fail", "incomplete", "review")
# A blank in these is a choice of its own, such as "from the start" or "no rule", and not a missing figure.
NOT_MISSING = {"id", "from_date", "until", "source", "rule", "option", "period", "passed"}


def verdicts(*things):
    found = judged("", *things, **PROFILE)
    places = {(one.identity, one.start, one.end, one.start_time, one.end_time): one for one in found}
    assert len(places) == len(found)
    return places


def later_records(draw, names, day):
    yield records.Line(line="New", from_date=day)
    yield dataclasses.replace(draw.choice(LINES), line="New", from_date=day)
    yield dataclasses.replace(draw.choice(LINES), line=draw.choice(names), from_date=day)
    yield [paint(draw, "A", from_date=day), ingredient("A", "1330-20-7", 10, from_date=day)]
    yield [paint(draw, "B", source="inspection", from_date=day), paint(draw, "New", from_date=day)]
    yield mix("Mix", {"B": 1, "Thinner": 1}, from_date=day)
    yield [limit(draw, names, from_date=day) for _ in range(3)]
    yield row(records.OwnLimit, rule="us-63-gg", category="Topcoat", limit=9, citation="Permit", from_date=day)
    yield device_test(draw, day)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_record_dated_later_changes_no_period_that_had_ended(seed):
    things, draw = random_plant(seed), random.Random(seed)
    names = [each.line for each in things if isinstance(each, records.Line)]
    day = draw.choice([dt.date(2025, 2, 2), dt.date(2025, 2, 20)])
    eve = day - dt.timedelta(days=1)  # a new version of a limit ends the old one's running window here
    before = {place: (gist(one), one.final) for place, one in verdicts(things).items() if one.end < eve}
    for added in later_records(draw, names, day):
        after = {place: one for place, one in verdicts(things, added).items() if one.end < eve}
        assert {place: (gist(after[place]), after[place].final) for place in before.keys() & after.keys()} == before, (
            added
        )
        assert not [one for place, one in after.items() if place not in before and one.status in ALARMS], added


def assert_no_fail_is_lost(before, after, what):
    """It still fails, or some result on its line or device for its days fails or says what is missing."""
    for place, failed in before.items():
        if failed.status == "fail":
            assert place not in after or after[place].status in ALARMS, (what, failed)
            assert place in after or any(
                one.status in ALARMS
                and one.start <= failed.end
                and failed.start <= one.end
                and (one.check == failed.check or one.line == failed.line != "")
                for one in after.values()
            ), (what, failed)


def blanks(things):
    for index, thing in enumerate(things):
        if isinstance(thing, records.Material | records.Line | PerformanceTest):
            for field in dataclasses.fields(thing):
                if field.name not in NOT_MISSING and field.default not in (
                    dataclasses.MISSING,
                    getattr(thing, field.name),
                ):
                    yield index, field


@pytest.mark.parametrize("seed", SEEDS)
def test_a_blank_field_loses_no_fail(seed):
    things = random_plant(seed)
    before, choices = verdicts(things), list(blanks(things))
    for index, field in random.Random(seed).sample(choices, 12) if len(SEEDS) < 10 else choices:
        blanked = dataclasses.replace(things[index], **{field.name: field.default})
        after = verdicts([*things[:index], blanked, *things[index + 1 :]])
        assert_no_fail_is_lost(before, after, (field.name, things[index]))


@pytest.mark.parametrize("seed", SEEDS)
def test_removing_a_days_readings_loses_no_fail(seed):
    things = random_plant(seed)
    before = verdicts(things)
    for day in DAYS:
        kept = [thing for thing in things if not (isinstance(thing, Reading) and thing.time.date() == day)]
        assert_no_fail_is_lost(before, verdicts(kept), day)


@pytest.mark.parametrize("trouble", ["bypass", "outage", "gap", "cold"])
@pytest.mark.parametrize("unit", [booth(option="control"), line("us-63-gg", option="control"), line("")])
def test_hours_across_midnight_hide_nothing(unit, trouble):
    """10 gal at 4 lb/gal is 40 lb, of which a working device lets 2 lb through."""
    cap = row(records.PermitLimit, name="Cap", measure="voc", window="day", limit=3, unit="lb")
    tested = row(
        PerformanceTest,
        device="RTO",
        date="2024-06-01",
        type="thermal",
        capture_pct=100,
        destruction_pct=95,
        temp_f=1500,
    )
    plant = (dataclasses.replace(unit, device="RTO"), coating("Paint", 40), cap, tested, use("Paint", 10, date=DAYS[1]))

    def seen(starts):
        found = verdicts(*plant, shift(DAYS[1], starts, trouble)).values()
        return {(one.check, one.status, one.value if one.check == "permit" else None) for one in found}

    by_day = seen(6)
    assert by_day != {(check, "pass", value) for check, _, value in by_day}
    for starts in (15, 16, 17, 20, 23):
        assert seen(starts) == by_day, starts
