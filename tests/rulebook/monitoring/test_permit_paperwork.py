"""Deadlines, purchases against use, and Method 24 conditions."""

import datetime as dt

import pytest

from rulebook import records
from rulebook.rules.permit import method_24
from rulebook.rules.permit.deadlines import Completion, Obligation
from rulebook.rules.permit.reconciliation import Purchase, StockCount
from tests.rulebook.works import THINNER, coating, gist, judged, line, material, mix, one, row, use

day = dt.date.fromisoformat


def done(date, due=None):
    return Completion(obligation="audit", date=day(date), due=due and day(due))


def deadlines(due, every, *things, through="2025-12-31", **values):
    audit = row(Obligation, name="Audit", due=day(due), every=every, **values)
    return {str(each.end): str(each.status) for each in judged("obligation", audit, *things, through=through)}


@pytest.mark.parametrize(
    ("first", "every", "through", "later"),
    [
        ("2025-01-15", "", "2030-12-31", []),
        ("2025-01-30", "month", "2025-04-29", ["2025-02-28", "2025-03-30"]),
        ("2025-02-28", "month", "2025-04-30", ["2025-03-31", "2025-04-30"]),
        ("2024-02-28", "quarter", "2024-08-31", ["2024-05-28", "2024-08-28"]),
        ("2025-06-30", "half-year", "2026-06-30", ["2025-12-31", "2026-06-30"]),
        ("2023-02-28", "year", "2025-12-31", ["2024-02-29", "2025-02-28"]),
        ("2021-03-15", "2-years", "2025-03-15", ["2023-03-15", "2025-03-15"]),
        ("2020-03-15", "5-years", "2025-12-31", ["2025-03-15"]),
    ],
)
def test_later_due_dates_are_whole_months_on(first, every, through, later):
    assert deadlines(first, every, through=through) == dict.fromkeys([first, *later], "fail")


def test_a_day_late_stays_failed_and_ends_the_breach():
    assert deadlines("2025-03-15", "", done("2025-03-15")) == {"2025-03-15": "pass"}
    audit = Obligation(name="Audit", due=day("2025-03-15"))
    late = one("obligation", audit, done("2025-03-16"))
    assert (late.status, late.lasts_until, late.note) == ("fail", day("2025-03-16"), "Done on 2025-03-16, 1 day late.")
    assert one("obligation", audit).lasts_until == dt.date.max


def test_a_completion_serves_the_nearest_open_date_and_the_earlier_on_a_tie():
    def after(*completions):
        return list(deadlines("2025-04-10", "month", *completions, through="2025-06-10").values())

    # 25 April lies 15 days from both 10 April and 10 May.
    assert after(done("2025-04-25")) == ["fail", "fail", "fail"]
    assert after(done("2025-04-26")) == ["fail", "pass", "fail"]
    assert after(done("2025-04-01"), done("2025-04-02"), done("2025-04-03")) == ["pass", "pass", "pass"]
    assert after(done("2025-04-01", "2025-06-10")) == ["fail", "fail", "pass"]
    assert after(done("2025-04-01"), done("2025-04-20", "2025-04-10")) == ["fail", "pass", "fail"]


def test_a_completion_for_a_day_that_is_no_due_date_serves_none_and_is_named():
    result = one("obligation", Obligation(name="Audit", due=day("2025-03-15")), done("2025-03-01", "2025-03-14"))
    assert result.status == "fail"
    assert "names 2025-03-14" in result.note


def test_a_deadline_holds_between_its_dates_and_until_a_later_version():
    assert list(deadlines("2025-01-10", "quarter", from_date="2025-01-11", until="2025-07-10")) == [
        "2025-04-10",
        "2025-07-10",
    ]
    later = row(Obligation, name="Audit", due=day("2025-09-01"), every="year", from_date="2025-07-10")
    assert list(deadlines("2025-01-10", "quarter", later)) == ["2025-01-10", "2025-04-10", "2025-09-01"]


def counted(date, amount, name="Thinner", unit="gal"):
    return row(StockCount, date=date, material=name, amount=amount, unit=unit)


def bought(date, amount, name="Thinner", unit="gal"):
    return row(Purchase, date=date, material=name, amount=amount, unit=unit)


def reconciled(*things):
    return gist(one("reconciliation", line(""), THINNER, *things))


@pytest.mark.parametrize(
    ("gone", "logged", "status"),
    [
        (50, 45, "pass"),
        (50, 44.9, "review"),
        (50, 55, "pass"),
        (50, 55.1, "review"),
        (5, 4, "pass"),
        (5, 3.9, "review"),
    ],
)
def test_the_allowance_is_a_tenth_of_what_went_and_at_least_a_gallon(gone, logged, status):
    found = reconciled(counted("2025-01-31", gone), counted("2025-03-31", 0), use("Thinner", logged))
    assert found == (status, round(gone - logged, 6), max(1, gone / 10))


def test_a_count_is_taken_at_the_end_of_its_day():
    days = ("2025-01-15", "2025-01-16", "2025-02-10", "2025-03-10", "2025-03-11")
    purchases = [bought(date, 100 * 2**n) for n, date in enumerate(days)]
    entries = [use("Thinner", 2**n, date=date) for n, date in enumerate(days)]
    # 200 + 400 + 800 came, and 2 + 4 + 8 were logged.
    assert reconciled(counted(days[0], 0), counted(days[3], 0), purchases, entries) == ("review", 1386, 140)


def test_mixes_are_split_weights_are_converted_and_waste_is_left_out():
    recipes = [*mix("Ready", {"Paint": 3, "Thinner": 1}), *mix("Wash", {"Ready": 1, "Thinner": 1})]
    entries = [
        use("Ready", 8),  # 2 gal
        use("Wash", 8, purpose="cleaning"),  # 4 + 1 gal
        use("Ready", 37, "lb"),  # a batch of 4 gal weighs 37 lb and holds 1 gal
        use("Thinner", 9, purpose="waste"),
    ]
    stock = [counted("2025-02-28", 70, unit="lb"), bought("2025-03-01", 12), bought("2025-03-02", -8, unit="qt")]
    assert reconciled(coating("Paint", 30), recipes, entries, stock, counted("2025-03-31", 0)) == ("review", 12, 2)


def test_a_count_in_pounds_with_no_density_is_incomplete():
    stock = [counted("2025-02-28", 70, "Wipe", "lb"), counted("2025-03-31", 0, "Wipe")]
    assert reconciled(material("Wipe", kind="cleaner"), stock) == ("incomplete", None, None)


PAINT = coating("Paint", 30)


def lab(name="Paint", **dates):
    return coating(name, 30, source="test", **dates)


def standing(*things, used="Paint", **condition):
    wanted = row(method_24.TestingCondition, name="Method 24", **condition)
    results = judged("material-test", line(""), PAINT, THINNER, wanted, use(used), use("Thinner"), *things)
    return {each.group.removeprefix("Method 24: "): str(each.status) for each in results}


def test_a_test_lasts_for_the_interval_and_does_not_reach_back():
    assert standing(every="year") == {"Paint": "fail"}
    assert standing(lab(from_date="2024-03-03"), every="year") == {"Paint": "pass"}
    assert standing(lab(from_date="2024-03-02"), every="year") == {"Paint": "fail"}
    assert standing(lab(from_date="2024-03-02"), every="once") == {"Paint": "pass"}
    assert standing(lab(from_date="2025-03-04"), every="year") == {"Paint": "fail"}


def test_an_undated_test_cannot_show_that_it_is_recent():
    assert (standing(lab(), every="year"), standing(lab())) == ({"Paint": "incomplete"}, {"Paint": "pass"})


def test_the_makers_data_serves_only_while_approved_and_where_the_permit_allows():
    def approval(**values):
        return row(records.Approval, subject="manufacturer-data", reference="Letter", **values)

    assert standing(approval()) == {"Paint": "pass"}
    assert standing(approval(), makers_data=False) == {"Paint": "fail"}
    assert standing(approval(until="2025-03-02")) == standing(approval(material="Other")) == {"Paint": "fail"}


def test_a_mix_is_covered_by_its_own_test_or_by_its_coatings():
    ready = mix("Ready", {"Paint": 4, "Thinner": 1})
    assert standing(ready, used="Ready") == {"Paint": "fail"}
    assert standing(ready, lab(from_date="2025-01-01"), used="Ready") == {"Paint": "pass"}
    assert standing(ready, lab("Ready", from_date="2025-01-01"), used="Ready") == {"Ready": "pass"}
    assert standing(ready, lab(from_date="2025-01-01"), used="Ready", materials="Ready") == {"Ready": "fail"}


def test_a_condition_covers_only_its_lines_materials_and_dates():
    assert standing(lines="Other") == standing(from_date="2025-03-04") == standing(until="2025-03-02") == {}
    assert standing(materials="Thinner") == {"Thinner": "fail"}


def test_the_note_counts_the_days_of_use_without_a_test():
    entries = [use("Paint", date=f"2025-03-{n:02}") for n in (3, 3, 4, 20)]
    wanted = method_24.TestingCondition(name="Method 24")
    result = one("material-test", line(""), PAINT, lab(from_date="2025-03-20"), wanted, entries)
    assert result.status == "fail"
    assert "on 2 days, from 2025-03-03 to 2025-03-04." in result.note


def test_a_deadline_holds_again_when_a_temporary_one_ends():
    usual = row(Obligation, name="Audit", due="2025-01-10", every="month")
    extended = row(Obligation, name="Audit", due="2025-02-20", from_date="2025-02-01", until="2025-02-28")
    assert [str(each.end) for each in judged("obligation", usual, extended)] == [
        "2025-01-10",
        "2025-02-20",
        "2025-03-10",
    ]
