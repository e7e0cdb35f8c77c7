"""The annual compliance certification: what is unknown is never continuous."""

import pytest

from reports.kinds import CERTIFICATION
from tests.plants import add, new_facility, use
from tests.record_sets import load_case
from tests.reports.made import draft, report_on, sheet_rows, text_of

WEEK = ("2025-03-03", "2025-03-07")


@pytest.fixture
def plant(db):
    """A line under no rule, whose permit allows 3.5 lb/gal. Low holds 3.0 lb/gal and High 4.0."""
    plant = new_facility("Invented Finishers", records_start="2025-03-03")
    add(plant, "lines", line="Booth 1")
    for name, voc in (("Low", 30), ("High", 40)):
        add(plant, "materials", material=name, density_lb_gal=10, voc_wt_pct=voc, water_wt_pct=0, exempt_vol_pct=0)
    terms = {"measure": "voc", "per": "net-gallon", "window": "day", "limit": "3.5"}
    add(plant, "content_limits", name="Content", citation="II.1", **terms)
    for day in (3, 4, 6, 7):
        use(plant, f"2025-03-0{day}", "Low", 1)
    return plant


def standing(plant, period=WEEK):
    return {row.name: row.compliance for row in report_on(plant, *period, CERTIFICATION).conditions}


@pytest.mark.parametrize(
    ("material", "expected"),
    [("Low", "Continuous"), ("High", "Intermittent"), ("Mystery", "Not determined"), (None, "Not determined")],
)
def test_a_condition_is_continuous_only_if_every_day_is_known_to_pass(plant, material, expected):
    add(plant, "materials", material="Mystery")
    if material:
        use(plant, "2025-03-05", material, 1)
    assert standing(plant) == {"Content": expected}


def test_days_outside_the_records_or_still_to_come_are_not_continuous(plant):
    use(plant, "2025-03-05", "Low", 1)
    assert standing(plant, ("2025-02-24", WEEK[1])) == {"Content": "Not determined"}
    use(plant, str(plant.today()), "Low", 1)
    assert standing(plant, (str(plant.today()),) * 2) == {"Content": "Not determined"}


def test_conditions_that_have_no_figure(plant):
    use(plant, "2025-03-05", "Low", 1)
    add(plant, "text_conditions", name="Odor", wording="No odor beyond the fence.")
    add(plant, "checklists", checklist="Filters", every="day", items="In place")
    add(plant, "obligations", name="Fee", due="2025-03-04")
    add(plant, "entered_deviations", what="Lid left open", start="2025-03-04", citation="IV.2")
    add(plant, "entered_deviations", what="Unlisted coating", start="2025-03-04", citation="ii.1")
    assert standing(plant) == {
        **dict.fromkeys(("Content", "Filters", "Fee", "Lid left open"), "Intermittent"),
        "Odor": "Not determined",
    }
    assert "The checklist “Filters” was not done for 5 periods." in report_on(plant, *WEEK).conclusion.open_matters
    add(plant, "completions", obligation="Fee", date="2025-03-03")
    for day in range(3, 8):
        add(plant, "inspections", date=f"2025-03-0{day}", checklist="Filters", item="In place", outcome="ok")
    assert [standing(plant)[name] for name in ("Fee", "Filters")] == ["Continuous"] * 2


def test_a_checklist_is_not_continuous_for_days_on_which_nobody_was_asked_for_it(shop):
    use(shop, "2025-03-03", "Low", 1)
    add(shop, "checklists", checklist="Filters", every="day", items="In place")
    assert standing(shop, ("2025-03-03",) * 2)["Filters"] != "Continuous"


def test_a_rules_checks_are_certified_beside_the_permits(shop):
    add(shop, "approvals", subject="rule-applies", rule="mo-5.330", reference="Permit 1")
    use(shop, "2025-03-03", "High", 1)
    assert standing(shop, ("2025-03-03",) * 2) == {"Daily VOC content, Booth 1": "Intermittent"}


def test_the_pdf_and_the_workbook_hold_each_condition_and_every_deviation(db):
    plant = load_case("permit-shop")
    files = draft(plant, "2025-01-01", "2025-12-31", CERTIFICATION.key).files()
    report, text = report_on(plant, "2025-01-01", "2025-12-31", CERTIFICATION), text_of(files["pdf"])
    rows = sheet_rows(files["xlsx"], "Conditions")
    assert {each.name for each in report.facts.conditions} <= {row["Condition"] for row in rows}
    assert all(row["How compliance was determined"] and row["Condition"] in text for row in rows)
    named = " ".join(row["Deviations"] for row in rows if row["Compliance"] == "Intermittent")
    assert report.standing_deviations and all(f"{each.label} (" in named for each in report.standing_deviations)
    assert "Signature of the responsible official" in text
    assert b"<pdfaid:part>2</pdfaid:part>" in files["pdf"].read_bytes()
