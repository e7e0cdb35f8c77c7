from decimal import Decimal

import pytest

from rulebook import records
from rulebook.engine.results import Flag
from rulebook.rules.aerospace.records import Inclusion
from tests.rulebook.works import (
    CHARTS,
    THINNER,
    coating,
    gist,
    ingredient,
    judged,
    line,
    material,
    one,
    oxidizer,
    row,
    use,
)

PAINTS = [coating("Low", 20), coating("High", 38), THINNER]


def hangar(**values):
    return line("us-63-gg", **{"option": "averaging", "category": "Primer"} | values)


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (use("Low", 2, line="B"), ("pass", 2.6, 2.9)),
        (use("Low", 1, line="B"), ("pass", 2.9, 2.9)),
        (use("Low", 0.5, line="B"), ("fail", 3.2, 2.9)),
        (use("Unheard of"), ("incomplete", None, 2.9)),
        (use("Low", 9, line="Single"), ("fail", 3.8, 2.9)),
    ],
)
def test_average_voc_spans_the_averaging_lines(other, expected):
    lines = [hangar(), hangar(name="B"), hangar(name="Single", option="content")]
    assert gist(one("average-voc", lines, PAINTS, use("High", date="2025-03-20"), other)) == expected


def test_categories_are_apart_but_the_two_topcoats_are_one():
    uses = [use("Low"), use("Low", category="Topcoat"), use("High", category="Self-priming topcoat")]
    assert [gist(one) for one in judged("average-voc", hangar(), PAINTS, uses)] == [
        ("pass", 2, 2.9),
        ("pass", 2.9, 3.5),
    ]


@pytest.mark.parametrize(
    ("period", "values"), [("rolling-30-days", [2, 2.9, 3.8]), ("day", [2, 3.8, 3.8]), ("month", [2, 3.8])]
)
def test_periods(period, values):
    uses = [use("Low", date="2025-02-01"), use("High", date="2025-03-02"), use("High", date="2025-03-03")]
    assert [gist(one)[1] for one in judged("average-voc", hangar(period=period), PAINTS, uses)] == values


def test_averaging_without_an_approval_gives_a_notice():
    approval = row(records.Approval, subject="averaging", line="Line", reference="Permit")
    assert "No approval" in one("average-voc", hangar(), PAINTS, use("Low")).note
    assert one("average-voc", hangar(), PAINTS, use("Low"), approval).note == ""


def test_a_specialty_coating_had_no_limit_before_december_2018():
    early = use("High", date="2018-12-06", category="Lacquer")
    assert gist(one("average-voc", hangar(), PAINTS, early, through="2018-12-31")) == ("exempt", 3.8, None)


@pytest.mark.parametrize(
    ("uses", "expected"),
    [
        ([use("Low"), use("High")], [("fail", 3.8, 2.9), ("pass", 2, 2.9)]),
        ([use("Low", 41), use("Thinner", 9)], [("pass", 2.9, 2.9)]),
        ([use("Low"), use("High"), use("Thinner")], [("incomplete", None, 2.9)] * 2),
    ],
)
def test_coating_voc(uses, expected):
    assert [gist(one) for one in judged("coating-voc", hangar(option="content"), PAINTS, uses)] == expected


@pytest.mark.parametrize(("option", "check"), [("content", "coating-hap"), ("averaging", "average-hap")])
@pytest.mark.parametrize(
    ("toluene", "expected"),
    [(10, ("pass", 1, 2.9)), (29, ("pass", 2.9, 2.9)), (30, ("fail", 3, 2.9)), (None, ("incomplete", None, 2.9))],
)
def test_a_facility_may_choose_hap(option, check, toluene, expected):
    listed = [ingredient("Paint", "108883", toluene), ingredient("Paint", "7789-06-2", 20)] if toluene else []
    things = (hangar(option=option), coating("Paint", 50, hap_free=None), listed, use("Paint"))
    assert [(one.check, gist(one)) for one in judged("", *things, aerospace_basis="hap")] == [(check, expected)]


def test_an_exempt_hap_solvent_brings_in_the_hap_check():
    things = (coating("Paint", 10, solids_wt_pct=30), ingredient("Paint", "75-09-2", 60), use("Paint", 3), use("Low"))
    assert gist(one("average-hap", hangar(), PAINTS, *things)) == ("fail", 4.5, 2.9)  # 18 lb in 4 gal


@pytest.mark.parametrize(
    ("device", "status"),
    [([oxidizer(95)], "pass"), ([oxidizer(90, 90)], "pass"), ([oxidizer(80.9)], "fail"), ([], "incomplete")],
)
def test_control_efficiency(device, status):
    result = one("control-efficiency", hangar(option="control", device="RTO"), PAINTS, use("High"), CHARTS, device)
    assert (result.status, result.limit) == (status, 81)


@pytest.mark.parametrize(
    ("gallons", "each", "whole"), [([50] * 4, "pass", "pass"), ([50.1], "fail", "pass"), ([41] * 5, "pass", "fail")]
)
def test_low_volume(gallons, each, whole):
    uses = [use(f"Paint {number}", amount, exemption="low-volume") for number, amount in enumerate(gallons)]
    results = judged("", hangar(), uses)
    assert {(result.check, result.limit, result.status) for result in results} == {
        ("exemption-cap", 50, each),
        ("exemption-cap", 200, whole),
    }


def test_an_exempt_hap_thinner_is_not_lost_between_two_coatings():
    solvent = [material("Solvent", kind="thinner", density_lb_gal=11), ingredient("Solvent", "75-09-2", 100)]
    shop = [hangar(option="content"), *PAINTS, coating("Other", 25), *solvent, use("Low"), use("Solvent", 3)]
    assert gist(one("coating-hap", shop)) == ("fail", 8.25, 2.9)  # 33 lb in 4 gal
    assert [result.status for result in judged("coating-hap", shop, use("Other"))] == ["incomplete", "incomplete"]


@pytest.mark.parametrize(
    ("content", "rounding", "status", "metric", "decides"),
    [
        (3.5, "exact", "pass", False, False),
        (3.505, "exact", "pass", True, False),
        (3.506, "exact", "fail", False, True),
        (3.506, "to-limit", "pass", False, True),
        (3.55, "to-limit", "fail", False, False),
    ],
)
def test_meeting_either_printed_unit_passes(content, rounding, status, metric, decides):
    """420 g/L is 3.50507 lb/gal."""
    for paint in (coating("Paint", Decimal(str(content)) * 10), material("Paint", voc_regulatory_lb_gal=content)):
        result = one("coating-voc", line("us-63-gg", category="Topcoat"), paint, use("Paint"), rounding=rounding)
        assert (gist(result), result.rounding_decides) == ((status, content, 3.5), decides)
        assert ("420 g/L" in result.note) == (Flag.METRIC_LIMIT in result.flags) == metric


def test_an_own_limit_has_no_metric_twin():
    own = row(records.OwnLimit, rule="us-63-gg", category="Topcoat", limit=3.5, citation="Permit")
    things = (line("us-63-gg", category="Topcoat"), own, coating("Paint", 35.04), use("Paint"))
    assert one("coating-voc", *things).status == "fail"


def test_a_recalculation_brings_in_only_the_coating_line_and_days_that_it_names():
    lines = [line("us-63-gg", name, category="Primer") for name in ("Line", "Other")]
    paints = [coating(name, voc) for name, voc in (("A", 10), ("B", 20), ("C", 30))]
    used = [
        use(name, line=at, date=day)
        for name in "ABC"
        for at in ("Line", "Other")
        for day in ("2025-03-03", "2025-03-04")
    ]
    added = row(Inclusion, line="Line", material="B", from_date="2025-03-01", until="2025-03-03")
    result = one("average-voc", lines, paints, used, added)
    assert [term.cells for term in result.working.terms] == [(2, 1, 2)]
    assert len(judged("coating-voc", lines, paints, used, added)) == 12


@pytest.mark.parametrize(
    ("period", "status"), [("month", "pass"), ("rolling-30-days", "incomplete"), ("day", "incomplete")]
)
def test_a_months_usage_on_one_day_serves_only_a_monthly_average(period, status):
    things = (line("us-63-gg", option="averaging", category="Primer", period=period), coating("A", 20))
    result = one("average-voc", *things, use("A", covers="month"))
    assert result.status == status and "whole month" in result.note and "No approval of averaging" in result.note
    approved = row(records.Approval, subject="averaging", reference="Letter")
    assert one("average-voc", *things, approved, use("A")).note == ""
