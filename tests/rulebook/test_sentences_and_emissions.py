"""What the permit rule gives to pages and reports: sentences, measures, emissions and what planning assumes."""

import datetime as dt
from collections import Counter

import pytest

from rulebook import records
from rulebook.engine.judge import trace_day
from rulebook.rules.permit import emissions, sentences
from rulebook.rules.permit.measures import measure_label, read_measure
from rulebook.rules.permit.production import usual_production
from rulebook.rules.permit.records import ContentLimit, Production
from tests.rulebook.works import CHARTS, assemble, coating, ingredient, line, oxidizer, row, use

KEYWORDS = {"voc": "VOC", "hap": "All HAP", "gallons": "Gallons"}
MARCH_3 = dt.date(2025, 3, 3)


def total(**values):
    return row(
        records.PermitLimit, **{"name": "Cap", "measure": "voc", "window": "month", "limit": 2, "unit": "ton"} | values
    )


def content(**values):
    return row(
        ContentLimit, **{"name": "Cap", "measure": "voc", "per": "gallon", "window": "day", "limit": 3.5} | values
    )


def test_a_measure_is_read_however_it_was_typed():
    assert [read_measure(typed, KEYWORDS) for typed in ("67641 + VOC", "Gallons")] == ["voc + 67-64-1", "gallons"]
    assert measure_label("voc + 67-64-1", KEYWORDS) == "VOC plus Acetone 67-64-1"
    for typed, words in (("67-64-2", "check digit"), ("voc + gallons", "“gallons” cannot be part of a sum")):
        with pytest.raises(ValueError, match=words):
            read_measure(typed, KEYWORDS)


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        (total(), "Emissions of VOC from the whole facility, at most 2 tons in each calendar month."),
        (
            total(limit=1, lines="A; B; C", waste_credit=True),
            "from A, B and C, at most 1 ton in each calendar month, less waste.",
        ),
        (
            total(measure="108-88-3", materials="P", lines="A", unit="lb"),
            "Emissions of toluene from P on A, at most 2 lb ",
        ),
        (
            total(measure="net-gallons", unit="gal"),
            "Use of coating in the whole facility, at most 2 gal less water and",
        ),
        (total(measure="gallons", unit="gal", materials="P", lines="A"), "Use of P on A, at most 2 gal in"),
        (content(), "Coatings on all lines together, averaged over each day, at most 3.5 lb VOC per gallon"),
        (
            content(window="each-material", category="Primer", lines="A"),
            "Each coating of the category Primer on A, as applied",
        ),
        (
            content(per="pound", with_cleaning=True, after_control=True),
            "3.5% VOC by weight, cleaning solvent included, after the control device.",
        ),
        (content(limit=None, category="Stain"), "sets no limit for coatings of the category Stain on any line."),
        (content(limit=3.50507), "3.505 lb VOC per gallon"),
        (content(limit=3.5051), "3.5051 lb VOC per gallon"),
        (content(limit=3.50507), "(420 g/L)"),
    ],
)
def test_a_limit_reads_back_as_a_sentence(limit, words):
    assert words in (sentences.content_sentence if isinstance(limit, ContentLimit) else sentences.total_sentence)(limit)


def test_the_method_says_what_a_limit_cannot_show():
    for words, method, with_it, without in (
        ("cannot show a peak", sentences.total_method, total(window="hour"), total()),
        ("control credit", sentences.total_method, total(), total(measure="gallons")),
        ("jobs or parts", sentences.content_method, content(per="unit"), content()),
        ("thinner and hardener", sentences.content_method, content(window="each-material"), content()),
        ("can only overstate", sentences.content_method, content(measure="hap"), content()),
        ("no limit", sentences.content_method, content(limit=None), content()),
    ):
        assert words in method(with_it) and words not in method(without)


def test_emissions_need_no_limit_and_name_each_chemical():
    """10 gal weigh 100 lb. The device takes 90% out of production and none out of cleaning. Waste earns nothing."""
    paint = [coating("Paint", 40), ingredient("Paint", "95-47-6", 10), ingredient("Paint", "108-38-3", 5)]
    used = [use("Paint", 10, purpose=purpose) for purpose in ("production", "cleaning", "waste")]
    plant, uses, monitor = assemble(line("", device="RTO"), oxidizer(90), CHARTS, paint, used)
    pounds = Counter()
    for share in trace_day(plant, MARCH_3, uses, monitor, emissions.emission_parts):
        pounds[share.pool] += float(share.numerator * share.factor)
    asked = [("voc", ""), ("hap", ""), ("single-hap", "95-47-6"), ("single-hap", "108-38-3")]
    assert [pounds[emissions.emitted_pool(*each)] for each in asked] == pytest.approx([44, 16.5, 11, 5.5])


def test_planning_assumes_the_last_logged_day_where_a_limit_needs_it():
    def assumed(*things, date="2025-03-01"):
        logged = [
            row(Production, date=day, line="Line", hours=hours, units=40)
            for day, hours in ((date, 8), ("2025-01-02", 2))
        ]
        return [
            (each.row.date, each.words) for each in usual_production(assemble(line(""), logged, *things)[0], MARCH_3)
        ]

    hourly, per_part = total(window="hour"), content(per="unit")
    assert assumed(hourly) == [(MARCH_3, "Line running 8 hours today, as it did on Mar 1")]
    assert assumed(per_part) == [(MARCH_3, "Line coating 40 jobs or parts today, as it did on Mar 1")]
    assert not assumed(total(), content())
    assert not assumed(total(window="hour", lines="Other"), total(name="Old", window="hour", until="2025-03-02"))
    assert not assumed(hourly, row(Production, date=MARCH_3, line="Line", hours=1))
    assert assumed(hourly, date="2025-01-27") and not assumed(hourly, date="2025-01-26")
