import pytest

from rulebook import records
from rulebook.rules.missouri.records import AreaCoated, TopcoatRate
from tests.rulebook.works import CHARTS, THINNER, coating, gist, judged, line, logged, material, one, oxidizer, row, use

RESIN = coating("Resin", 4, solids_vol_pct=50)  # 0.8 lb/gal of solids
BASE = coating("Base", 40, solids_vol_pct=50)
TRANSFER = row(
    records.Transfer, line="Line", material="Base", transfer_pct=50, oven_loading_lb_gal=5
)  # 16 lb/gal deposited
BYPASS = [
    logged("operating", "2025-03-03T14:00", "2025-03-03T17:00"),
    logged("bypass", "2025-03-03T17:00", "2025-03-03T18:00"),
]


def unit(category, **values):
    return line(sector="auto-assembly", category=category, **values)


@pytest.mark.parametrize(
    ("gallons", "volume", "expected"),
    [
        (79, 1000, ("exempt", 0.8, None)),
        (80, 1000, ("pass", 0.8, round(0.7 * 350**0.12, 6))),
        (300, 1000, ("fail", 0.8, round(0.7 * 350**0.01, 6))),
        (320, 1000, ("fail", 0.8, 0.7)),
        (320, None, ("incomplete", 0.8, None)),
    ],
)
def test_the_edp_limit_follows_the_turnover(gallons, volume, expected):
    assert (
        gist(one("edp", unit("Electrodeposition primer", system_gal=volume), RESIN, use("Resin", gallons))) == expected
    )


@pytest.mark.parametrize(
    ("device", "value"),
    [([oxidizer(40), CHARTS], 0.9), ([oxidizer(40), CHARTS, *BYPASS], 1.05), ([oxidizer(40)], 1.5), ([], None)],
)
def test_edp_counts_its_solvent_and_takes_each_days_credit(device, value):
    tank = unit("Electrodeposition primer", system_gal=10, device="RTO")
    assert (
        gist(one("edp", tank, RESIN, THINNER, use("Resin", 20), use("Thinner"), device))[1] == value
    )  # 15 lb in 10 gal


@pytest.mark.parametrize(
    ("things", "expected"),
    [
        ([TRANSFER, oxidizer(10, 90), CHARTS], ("pass", 11.5, 12)),
        ([TRANSFER, oxidizer(10, 80), CHARTS], ("pass", 12, 12)),
        ([TRANSFER, oxidizer(10, 70), CHARTS], ("fail", 12.5, 12)),
        ([TRANSFER, oxidizer(10, 90), CHARTS, *BYPASS], ("fail", 16, 12)),
        ([TRANSFER, oxidizer(10, 90)], ("incomplete", None, 12)),
        ([oxidizer(10, 90), CHARTS], ("incomplete", None, 12)),
        ([row(TopcoatRate, date="2025-03-03", line="Line", rate_lb_gal=12.1)], ("fail", 12.1, 12)),
    ],
    ids=["pass", "on-the-limit", "fail", "bypass", "gap", "no-transfer", "recorded"],
)
def test_topcoat_rate(things, expected):
    assert gist(one("topcoat-rate", unit("Topcoat", device="RTO"), BASE, use("Base"), things)) == expected


def test_a_months_usage_is_spread_by_area():
    areas = [
        row(AreaCoated, date=f"2025-03-0{day}", line="Line", area_sq_ft=area) for day, area in ((3, 300), (4, 100))
    ]
    metered = use("Base", 16, date="2025-03-31", covers="month")
    things = (unit("Topcoat"), BASE, THINNER, TRANSFER, metered, use("Thinner", date="2025-03-04"))
    results = judged("topcoat-rate", *things, areas)
    assert [(result.end.day, result.value) for result in results] == [(3, 16), (4, 23)]  # (16 + 7) lb in 1 gal
    assert judged("topcoat-rate", *things)[-1].status == "incomplete"


def test_a_topcoat_lines_permit_total_is_cut_only_by_its_oven_credit():
    limit = row(records.PermitLimit, name="VOC", measure="voc", window="month", limit=9, unit="lb")
    things = (unit("Topcoat", device="RTO"), BASE, TRANSFER, oxidizer(90, 80), CHARTS, use("Base"), limit)
    assert one("permit", *things).value == 3  # 4 - 0.25 x 5 x 0.8


@pytest.mark.parametrize(
    ("other", "expected"),
    [(40, ("pass", 5, 5.4)), (48, ("pass", 5.4, 5.4)), (50, ("fail", 5.5, 5.4)), (None, ("incomplete", None, 5.4))],
)
def test_monthly_voc(other, expected):
    things = (coating("A", 60), coating("B", other or 0, voc_wt_pct=other), use("A"), use("B", date="2025-03-20"))
    assert gist(one("monthly-voc", unit("Automobile and light duty truck sealer"), *things)) == expected


def test_nothing_is_averaged_across_a_change_of_limit():
    own = row(
        records.OwnLimit,
        rule="mo-5.330",
        sector="auto-assembly",
        category="Sealer",
        limit=3,
        from_date="2025-03-15",
        citation="Permit",
    )
    results = judged(
        "monthly-voc", unit("Sealer"), own, coating("A", 10), BASE, use("A"), use("Base", date="2025-03-20")
    )
    assert sorted(map(gist, results)) == [("fail", 4, 3), ("pass", 1, 5.4)]
    assert len({result.group for result in results}) == 2


@pytest.mark.parametrize(("weight", "marked"), [(11, False), (13, True)])
def test_a_verdict_that_the_thinners_whole_weight_would_change_is_marked(weight, marked):
    """100 gal of solids carry 58 lb of VOC and 5 lb more in thinner. Its whole weight makes 69 or 71 lb, against 70."""
    tank = line(sector="auto-assembly", category="Electrodeposition primer", system_gal=100)
    thinner = material("Blend", kind="thinner", voc_actual_lb_gal=5, density_lb_gal=weight, solids_wt_pct=0)
    result = one("edp", tank, coating("Bath", 2.9, solids_vol_pct=50), thinner, use("Bath", 200), use("Blend"))
    assert (gist(result), "whole weight" in result.note) == (("pass", 0.63, 0.7), marked)
