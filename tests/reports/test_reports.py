"""What a report says, and what it may not say."""

import datetime as dt
import sys

import pytest

from ledger import services as records
from ledger.errors import Invalid
from reports import kinds, services
from reports.pdf.document import _UNSETTABLE, USUAL_CERTIFICATION
from reports.rules.permit_emissions import HAP, VOC
from tests.plants import MANAGER, add, use
from tests.record_sets import load_case
from tests.reports.made import day, draft, report_on, sheet_rows, text_of

NONE = "There were no deviations"
WEEK = ("2025-03-03", "2025-03-09")


def log_week(shop, *, but=()):
    """A gallon that passes on each working day of WEEK, under a rule that is on record as applying."""
    add(shop, "approvals", subject="rule-applies", rule="mo-5.330", reference="Permit 1")
    return [use(shop, f"2025-03-0{n}", "Low", 1) for n in range(3, 8) if n not in but]


def set_profile(shop, **changes):
    records.correct(facility=shop, actor=MANAGER, record=shop.profile(), changes=changes, reason="Set up")


def test_a_clean_period_gets_the_express_statement_in_a_pdf_a(shop):
    log_week(shop)
    set_profile(shop, permit_number="OP-2025-001", responsible_official="Plant manager")
    pdf = draft(shop, *WEEK).files()["pdf"]
    text = text_of(pdf)
    for wanted in (
        f"{NONE}, excursions or monitoring gaps in this period.",
        *("Invented Works", "OP-2025-001", "March 3, 2025 to March 9, 2025", "Text effective 2011-08-30"),
        *("Equation 5", "Nothing is rounded before the comparison", USUAL_CERTIFICATION, "Plant manager"),
        *("Page 1 of", "DRAFT", "not a CROMERR"),
    ):
        assert wanted in text
    assert b"<pdfaid:part>2</pdfaid:part>" in pdf.read_bytes()


@pytest.mark.parametrize("flaw", ["missing day", "incomplete", "not over", "before the records"])
def test_no_deviations_is_never_stated_while_something_is_open(shop, flaw):
    log_week(shop, but=(5,) if flaw == "missing day" else ())
    period, wanted = WEEK, ["1 working day has a line with no entry", "2025-03-05"]
    if flaw == "incomplete":
        add(shop, "materials", material="Mystery")
        use(shop, "2025-03-05", "Mystery", 1)
        wanted = ["incomplete for want of a figure", "Mystery: enter its"]
    elif flaw == "not over":
        use(shop, str(shop.today()), "Low", 1)
        period, wanted = (str(shop.today()), str(shop.today())), ["The period is not over"]
    elif flaw == "before the records":
        period, wanted = ("2025-02-28", WEEK[1]), ["The records start on 2025-03-03"]
    output = draft(shop, *period)
    text = text_of(output.files()["pdf"])
    assert output.status == "incomplete" and "no deviations" not in text.lower()
    assert all(words in text for words in wanted)


def test_a_fail_is_no_clean_report_while_the_rule_may_apply(shop):
    for n in range(3, 8):
        use(shop, f"2025-03-0{n}", "High", 1)
    conclusion = report_on(shop, *WEEK).conclusion
    assert conclusion.status == "incomplete" and "if Missouri's rule applies" in conclusion.open_matters[0]


def test_a_deviation_is_listed_with_its_excess_cause_and_action(shop):
    log_week(shop, but=(5,))
    use(shop, "2025-03-05", "High", 10)
    (found,) = report_on(shop, *WEEK).deviations
    said = {"cause": "Wrong drum", "action": "Drums relabeled", "start": "2025-03-05", "end": "2025-03-05"}
    add(shop, "explanations", check_name=found.check_name, line=found.line, group=found.group, **said)
    files = draft(shop, *WEEK).files()
    text = text_of(files["pdf"])
    # 10 gal at 4.0 against 3.5 lb/gal is 5 lb over.
    assert (
        "4.000 lb/gal, against a limit of 3.5. Estimated excess: 5.00 lb" in text
        and "Cause: Wrong drum" in text
        and "Drums relabeled" in text
    )
    assert NONE not in text
    assert sheet_rows(files["xlsx"], "Deviations")[0]["Estimated excess (lb)"] == 5


def test_a_value_just_over_its_limit_does_not_print_as_the_limit(shop):
    log_week(shop, but=(5,))
    add(shop, "materials", material="Edge", density_lb_gal=10, voc_wt_pct="35.0002", water_wt_pct=0, exempt_vol_pct=0)
    use(shop, "2025-03-05", "Edge", 1)
    assert "3.50002 3.5" in text_of(draft(shop, *WEEK).files()["pdf"])


def test_users_text_stays_text_in_the_pdf(shop):
    markup = '#panic("x") $a^2$ *bold* <label> @ref // no comment ] \\ "'
    settable = "".join(c for c in map(chr, range(0x20, sys.maxunicode // 16)) if not _UNSETTABLE.match(c))
    set_profile(shop, certification=f"{markup} 漆 {' '.join(settable)}")
    add(shop, "materials", material=markup, density_lb_gal=10, voc_wt_pct=30, water_wt_pct=0, exempt_vol_pct=0)
    use(shop, "2025-03-04", markup, 1)
    text = text_of(draft(shop, *WEEK, kind="missouri").files()["pdf"])
    assert f"{markup} [U+6F06]" in text and USUAL_CERTIFICATION not in text


@pytest.mark.parametrize("limited", [False, True])
def test_emissions_are_by_line_and_chemical_with_cleaning_and_controls(shop, limited):
    if limited:  # a permit's own limits change nothing, whether or not they count the same things
        terms = {"window": "rolling-12-months", "limit": 9, "unit": "ton"}
        add(shop, "limits", name="voc", measure="voc", waste_credit=True, **terms)
        add(shop, "limits", name="All HAP", measure="hap", **terms | {"window": "month"}, from_date="2025-06-01")
        add(shop, "limits", name="Each HAP", measure="single-hap", from_date="2026-01-01", **terms)
    add(shop, "lines", line="Oven", device="RTO")
    add(
        shop, "tests", device="RTO", date="2024-06-01", type="thermal", capture_pct=100, destruction_pct=90, temp_f=1500
    )
    for hour in (10, 14):
        add(shop, "readings", device="RTO", time=f"2025-03-04T{hour}:00", temp_f=1500)
    add(shop, "materials", material="Enamel", density_lb_gal=10, voc_wt_pct=50)
    add(shop, "ingredients", material="Enamel", cas="108-88-3", wt_pct=20)
    use(shop, "2025-03-04", "Enamel", 10, line="Oven")  # 50 lb of VOC and 20 of toluene, a tenth of it emitted
    use(shop, "2025-03-04", "Enamel", 1, line="Oven", purpose="cleaning")
    use(shop, "2025-03-04", "Enamel", 3, line="Oven", purpose="waste")
    use(shop, "2025-03-04", "Low", 2)
    use(shop, "2026-01-05", "Thinner", 1)
    facts = report_on(shop, "2025-01-01", "2026-01-31", kinds.KINDS["emissions"]).facts
    emissions, toluene = facts.emissions, facts.substances[2]
    assert [emissions.total(VOC, 2025, "Oven", cleaning).pounds for cleaning in (False, True)] == [5, 5]
    assert [emissions.total(each, 2025).pounds for each in (VOC, HAP, toluene)] == [16, 4, 4]
    assert (toluene.name, emissions.total(VOC, 2026).pounds, emissions.missing()) == ("Toluene", 7, [])

    add(shop, "materials", material="Unlisted", density_lb_gal=10, voc_wt_pct=10)
    use(shop, "2025-03-05", "Unlisted", 1)
    files = draft(shop, "2025-01-01", "2025-12-31", "emissions").files()
    assert "2025 17.0 0.009 at least 4.0 at least 0.002" in text_of(files["pdf"])
    booth = {
        row["Substance"]: row["Pounds"] for row in sheet_rows(files["xlsx"], "Emissions") if row["Line"] == "Booth 1"
    }
    assert booth == {"VOC": 7, "All organic HAP": "unknown"}


@pytest.mark.parametrize(
    ("case", "kind", "wanted"),
    [
        ("controlled-lines", "missouri", ["(4)(A)1", "(4)(A)4", "Daily record of control devices", "Thermal oxidizer"]),
        ("boat-yard", "north-carolina", ["Monthly 12-month demonstration", "Jan 2025 to Dec 2025", "Table 2"]),
        ("aerospace-shop", "aerospace", ["The coatings in each month's average", "Dec 2025", "Equation 8"]),
    ],
)
def test_each_rule_has_its_own_records(db, case, kind, wanted):
    text = text_of(draft(load_case(case), "2025-11-01", "2025-12-31", kind).files()["pdf"])
    assert [words for words in wanted if words not in text] == []


def test_a_facility_with_no_records_gets_a_report_that_says_so(facility):
    for kind in kinds.KINDS:
        assert "No usage is on record." in draft(facility, *WEEK, kind).conclusion


def test_a_period_must_make_sense(shop):
    tomorrow = shop.today() + dt.timedelta(days=1)
    for start, end, field in (
        (day(WEEK[1]), day(WEEK[0]), "end"),
        (tomorrow, tomorrow, "start"),
        (dt.date.min, tomorrow, "start"),
    ):
        with pytest.raises(Invalid) as refused:
            services.start_report(facility=shop, actor=MANAGER, kind="semiannual", start=start, end=end)
        assert list(refused.value.errors) == [field]


def test_a_report_discloses_what_it_does_not_count(shop):
    log_week(shop)
    use(shop, "2025-03-03", "High", 9)
    use(shop, "2025-03-04", "High", 500, exemption="powder")
    add(shop, "exclusions", material="Thinner", from_date="2025-03-07", citation="(1)(D)1")
    text = text_of(draft(shop, *WEEK).files()["pdf"])
    assert "Exemption “powder”, on 1 entry" in text and "Not subject: (1)(D)1" in text
    remarks = report_on(shop, *WEEK, kinds.KINDS["emissions"]).conclusion.remarks
    assert "The period has 1 other: see the compliance report." in remarks[0]


def test_daily_results_are_a_grid_under_their_line_and_limit(shop):
    for n in range(1, 11):
        use(shop, f"2025-03-{n:02}", "High" if n == 9 else "Low", 1)
    text = text_of(draft(shop, "2025-03-01", "2025-03-31").files()["pdf"])
    assert "Extreme Performance, air dried. Limit 3.5 lb/gal Day Mar 2025" in text
    assert "1 3.000 9 4.000 F 17 25 2 3.000 10 3.000 18" in text


def test_a_table_that_runs_over_a_page_repeats_what_it_is_of(shop):
    add(shop, "limits", name="Monthly cap", measure="voc", window="month", limit=50, unit="lb")
    for month in range(84):
        add(
            shop,
            "opening_totals",
            month=f"{2018 + month // 12}-{month % 12 + 1:02}-01",
            measure="voc",
            amount=1,
            unit="lb",
        )
    text = text_of(draft(shop, "2018-01-01", "2024-12-31").files()["pdf"])
    assert text.count("Monthly cap Period Value Limit") >= 2


def test_a_line_that_no_limit_covers_is_plain_to_see(shop):
    log_week(shop)
    add(shop, "lines", line="Dip tank")
    for n in range(3, 8):
        use(shop, f"2025-03-0{n}", "High", 1, line="Dip tank")
    files = draft(shop, *WEEK).files()
    text = text_of(files["pdf"])
    assert NONE not in text and "Dip tank. No rule or limit covers it." in text
    ends = {(row["Line"], row["Outcome"]): row["Entries"] for row in sheet_rows(files["xlsx"], "What is checked")}
    assert ends == {("Booth 1", "Checked"): 5, ("Dip tank", "Under no limit"): 5}
    assert NONE in text_of(draft(shop, *WEEK, "missouri").files()["pdf"])


def test_a_bypass_a_failed_test_and_disagreeing_figures_are_in_every_report(shop):
    log_week(shop)
    add(
        shop,
        "tests",
        device="Spare",
        date="2025-01-02",
        type="thermal",
        capture_pct=9,
        destruction_pct=9,
        temp_f=900,
        passed=False,
    )
    add(shop, "device_log", device="Spare", kind="bypass", start="2025-03-04T10:00", end="2025-03-04T10:45")
    figures = {"density_lb_gal": 10, "voc_wt_pct": 20, "water_wt_pct": 0, "exempt_vol_pct": 0, "voc_actual_lb_gal": 3}
    add(shop, "materials", material="Doubtful", hap_free=True, **figures)
    use(shop, "2025-03-04", "Doubtful", 1)
    for kind in kinds.kinds_for(report_on(shop, *WEEK).facts.plant):
        text = text_of(draft(shop, *WEEK, kind.key).files()["pdf"])
        wanted = ("Spare was bypassed for 45 minutes", "is marked as not passed", "Doubtful has figures that disagree")
        assert NONE not in text and all(words in text for words in wanted), kind.key


def test_an_excursion_carries_its_cause(db):
    plant, period = load_case("controlled-lines"), ("2025-11-03", "2025-11-03")
    found = report_on(plant, *period).excursions[0]
    named = {"check_name": found.check, "line": found.line, "group": found.group, "start": period[0], "end": period[0]}
    add(plant, "explanations", cause="A burner tripped", action="Relit", **named)
    files = draft(plant, *period).files()
    assert "Review. Cause: A burner tripped Corrective action: Relit" in text_of(files["pdf"])
    assert "A burner tripped" in [row["Cause"] for row in sheet_rows(files["xlsx"], "Excursions")]
