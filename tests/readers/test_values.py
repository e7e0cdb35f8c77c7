import datetime as dt
from decimal import Decimal as D

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from readers.amounts import read_amount, read_ratio
from readers.dates import DAY_FIRST, read_date, read_month, read_time, read_time_of_day
from readers.figures import read_figure
from readers.keywords import closest, read_keyword, read_yes_no
from readers.numbers import read_number
from readers.problems import Unreadable
from rulebook import catalog, words

quick = settings(max_examples=60, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "2 1/2": "2.5",
        "2-1/2": "2.5",
        "½": "0.5",
        "2½": "2.5",
        "1,200": "1200",
        "1.200": "1.2",
        "0,125": "0.125",
        "12,5": "12.5",
        "1.234,5": "1234.5",
        "1,234,567.5": "1234567.5",
        "1\u202f234,5": "1234.5",
        "1'234.5": "1234.5",
        ".5": "0.5",
        "1.25E+01": "12.5",
        "(4)": "-4",
        "4-": "-4",
        "−4": "-4",
    }.items(),
)
def test_numbers(text, value):
    assert read_number(text) == D(value)


@pytest.mark.parametrize(
    "text", ["", "NaN", "inf", "1_000", "1,2,3", "12 5", "11/2", "1/0", "1e99", "12¹", "3-4", "<5", "1.2.3", "12,34.5"]
)
def test_what_is_not_one_number_is_refused(text):
    with pytest.raises(Unreadable):
        read_number(text)


@seed(1)
@quick
@given(st.decimals(0, 10**9, places=3), st.sampled_from([",.", ".,", " ,", " .", "'."]), st.booleans())
def test_a_number_reads_back_in_any_locale(value, marks, grouped):
    text = format(value, ",f" if grouped else "f").translate(str.maketrans(",.", marks))
    assert read_number(text, decimal_mark=marks[1]) == value


@seed(2)
@quick
@given(st.text("0123456789.,/-:<>% ½eEapmTZ+", max_size=14))
def test_any_text_is_read_or_refused_with_a_cause(text):
    for read in (read_number, read_amount, read_ratio, read_date, read_time, read_month, read_time_of_day):
        try:
            assert read(text) is not None
        except Unreadable as refusal:
            assert str(refusal)


@pytest.mark.parametrize(
    ("text", "column", "value"),
    [
        ("33.5%", "voc_wt_pct", "33.5"),
        ("30 - 35 % by weight", "voc_wt_pct", "35"),
        ("30% - 35%", "solids_vol_pct", "30"),
        ("≥10 - ≤25", "wt_pct", "25"),
        ("10 to 25", "wt_pct", "25"),
        ("<5", "non_monomer_wt_pct", "5"),
        (">90", "voc_wt_pct", "100"),
        (">98%", "destruction_pct", "98"),
        ("52 ± 2%", "solids_vol_pct", "50"),
        ("SG 1.2", "density_lb_gal", "9.996"),
        ("1.2 kg/L", "density_lb_gal", "10.0145"),
        ("340 g/L", "voc_regulatory_lb_gal", "2.8374"),
        ("9.8 lbs. per gal.", "density_lb_gal", "9.8"),
        ("800 °C", "temp_f", "1472"),
        ("50 C", "bed_rise_f", "90"),
        ("101.325 kPa", "vapor_pressure_mmhg", "760"),
        ("1 qt", "container_gal", "0.25"),
    ],
)
def test_figures_take_the_column_s_unit_and_the_worse_end(text, column, value):
    assert round(read_figure(text, column), 4) == D(value)


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("340 g/L", "voc_wt_pct"),
        ("40% by volume", "voc_wt_pct"),
        ("101", "voc_wt_pct"),
        ("33%", "voc_actual_lb_gal"),
        (">3", "voc_actual_lb_gal"),
        ("1400-1500", "temp_f"),
    ],
)
def test_figures_that_do_not_fit_are_refused(text, column):
    with pytest.raises(Unreadable):
        read_figure(text, column)


def test_amounts():
    assert read_amount("12 1/2 Gal.") == (D("12.5"), "gal")
    assert read_amount("8fl. oz") == (8, "fl oz")
    assert read_amount("1e3") == (1000, "")
    for text, cause in {
        "12 oz": "fluid or weight",
        "-4": "waste",
        "2 drums": "not a unit",
        "1 gal 2 qt": "unit",
    }.items():
        with pytest.raises(Unreadable, match=cause):
            read_amount(text)


def test_ratios():
    assert read_ratio("4:1:½") == read_ratio("4 : 1 + 10%") == [4, 1, D("0.5")]
    with pytest.raises(Unreadable):
        read_ratio("4")


def test_keywords():
    assert read_keyword(" Air Dry", words.CURES) == "air-dried"
    assert read_keyword("Non-atomized", catalog.METHODS) == "nonatomized"
    assert (read_yes_no("Y"), read_yes_no("FALSE")) == (True, False)
    assert closest("Cafe Brwon", ["Xylene", "Café Brown"])[0] == "Café Brown"
    with pytest.raises(Unreadable, match="baked, air-dried"):
        read_keyword("warm", words.CURES)


@seed(3)
@quick
@given(st.datetimes(dt.datetime(1990, 1, 1), dt.datetime(2060, 1, 1)))
def test_a_date_reads_back_in_any_spelling(moment):
    moment = moment.replace(second=0, microsecond=0)
    for day in ("%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%m/%d/%Y", "%m-%d-%y", "%d-%b-%y", "%A, %B %d, %Y", "%d %B %Y"):
        assert read_date(moment.strftime(day)) == moment.date()
        for clock in (" %H:%M", " %I:%M:%S %p"):
            assert read_time(moment.strftime(day + clock)) == moment
    assert read_date(moment.strftime("%d.%m.%Y"), order=DAY_FIRST) == moment.date()
    assert read_time(f"{(moment - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1):.8f}") == moment


def test_times_and_months():
    assert read_time("2025-03-04T06:00-06:00") == dt.datetime(2025, 3, 4, 12, tzinfo=dt.UTC)
    assert read_time("2025-03-04 24:00") == dt.datetime(2025, 3, 5)
    assert read_time_of_day("0630") == read_time_of_day("6:30 am") == dt.time(6, 30)
    assert read_month("2025-03") == read_month("Mar-25") == dt.date(2025, 3, 1)


@pytest.mark.parametrize("text", ["2/30/2025", "14/3/2025", "3/14", "March 2025", "2025", "12", "0025-03-01", "Total"])
def test_what_is_not_a_whole_date_is_refused(text):
    with pytest.raises(Unreadable):
        read_date(text)
