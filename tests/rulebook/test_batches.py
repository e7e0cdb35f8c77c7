"""A thinner on its own row joins the coating of its batch, under every rule."""

import pytest

from rulebook import records
from tests.rulebook.works import THINNER, WATER, booth, coating, gist, judged, line, material, one, resin, row, use

PAINTS = [
    coating("Red", 30, category="Extreme Performance"),
    coating("Grey", 20, category="General, One Component"),
    THINNER,
    WATER,
]
AIRCRAFT = [coating("Red", 30, category="Topcoat"), coating("Grey", 20, category="Primer"), THINNER, WATER]
STYRENE = material("Styrene", kind="thinner", voc_wt_pct=100, monomer_wt_pct=100)
RESINS = [resin("Red", 30), resin("Grey", 30, "Pigmented gel coat"), STYRENE]
SHOP = line("nc-0963", method="nonatomized")


def values(check, *things):
    return sorted(gist(result)[1] or 0 for result in judged(check, *things))


@pytest.mark.parametrize(
    ("check", "plant"),
    [
        ("daily-voc", [booth(), *PAINTS]),
        ("coating-voc", [line("us-63-gg"), *AIRCRAFT]),
        ("average-voc", [line("us-63-gg", option="averaging"), *AIRCRAFT]),
    ],
)
def test_a_thinner_joins_its_batch(check, plant):
    """(3.0 x 4 + 7) / 5 = 3.8, and (2.0 x 4 + 7) / 5 = 3.0."""
    used = [use("Red", 4, batch="A 1"), use("Grey", 4, batch="B")]
    assert values(check, plant, used, use("Thinner", batch=" a 1"), use("Water")) == [2, 3.8]
    assert values(check, plant, used, use("Thinner", batch="B", category=plant[1].category)) == [3, 3]
    for batch in ("", "C"):
        assert {result.status for result in judged(check, plant, used, use("Thinner", batch=batch))} == {"incomplete"}
    together = [use("Red", 4, batch="A"), use("Grey", 4, batch="A")]
    assert values(check, plant, together, use("Thinner", batch="A")) == [0, 0]
    assert values(check, plant, together, use("Thinner", batch="A", category=plant[2].category)) == [3, 3]


def test_a_batch_is_one_lines_on_one_day():
    used = [use("Red", 4, batch="A", date="2025-03-02"), use("Grey", 4), use("Thinner", batch="A")]
    assert values("daily-voc", booth(), PAINTS, used) == [3, 3]


def test_styrene_joins_the_resin_of_its_batch():
    """(30 x 90 + 100 x 10) / 100 = 37%."""
    used = [use("Red", 90, "lb", batch="1"), use("Grey", 90, "lb", batch="2")]
    found = judged("monomer-average", SHOP, RESINS, used, use("Styrene", 10, "lb", batch="2"))
    assert {result.group: gist(result)[1] for result in found} == {
        "Pigmented gel coat": 37,
        "Production resin, nonatomized": 30,
    }
    assert values("monomer-average", SHOP, RESINS, used, use("Styrene", 10, "lb")) == [0, 0]


def test_batches_of_one_resin_each_have_their_own_emission_rate():
    used = [use("Red", 900, "kg", batch="1"), use("Red", 1000, "kg", batch="2"), use("Styrene", 100, "kg", batch="1")]
    result = one("monomer-emissions", line("nc-0963", option="averaging", method="nonatomized"), RESINS, used)
    assert float(result.value) == pytest.approx(0.014 * 37**2.275 + 0.014 * 30**2.275)


def test_a_thinner_shares_the_lot_of_an_exempt_or_excluded_batch():
    used = [use("Grey", 4), use("Thinner", 2, batch="A")]
    excluded = row(records.Exclusion, material="Red", citation="(1)(D)13")
    for lot in (use("Red", batch="A", exemption="stencil"), [use("Red", batch="A"), excluded]):
        assert values("daily-voc", booth(), PAINTS, used, lot) == [2]
    small = (line("us-63-gg"), AIRCRAFT, used, use("Red", 49, batch="A", exemption="low-volume"))
    assert values("coating-voc", *small) == [2]
    assert sorted(map(gist, judged("exemption-cap", *small))) == [("fail", 51, 50), ("pass", 51, 200)]


def test_thinner_in_a_batch_of_paint_stays_out_of_the_resin():
    used = [use("Red", 90, "lb"), use("Paint", batch="A"), use("Thinner", batch="A")]
    assert values("monomer-average", SHOP, RESINS, THINNER, coating("Paint", 30, kind="coating"), used) == [30]


def test_a_batch_that_is_over_by_itself_is_named():
    """(3.0 x 4 + 7) / 5 = 3.8 in batch A, and (3.0 x 9 + 7) / 10 = 3.4 over the day."""
    used = [use("Red", 4, batch="A"), use("Thinner", batch="A"), use("Red", 5, batch="B")]
    result = one("coating-voc", line("us-63-gg"), AIRCRAFT, used)
    assert (gist(result), result.note) == (("pass", 3.4, 3.5), "Batch A by itself holds 3.80 lb/gal.")
    assert one("coating-voc", line("us-63-gg"), AIRCRAFT, used[:2]).note == ""
