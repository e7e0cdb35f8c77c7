"""A new rule is one package and one line: the product takes it from set-up to report with no other change."""

import datetime as dt
import uuid
from decimal import Decimal

import pytest

from compliance.deviations.listing import deviations_in
from compliance.models import StoredResult
from facilities.models import Line
from reports.kinds import KINDS
from rulebook.rules.registry import registered
from tests.api.conftest import Api
from tests.plants import add, use
from tests.reports import made
from tests.rulebook.invented_rule import CITATION, COUNTY, FEDERAL

TITLE = "Daily VOC of sign paint"
SET_UP = {
    "rule": "county-7",
    "sector": "signs",
    "option": "small-shop",
    "category": "Lettering enamel",
    "method": "quill",
}


@pytest.fixture
def county(facility):
    """Enamel holds 10 lb/gal x 40% = 4.0 lb/gal, against the rule's 3.2."""
    figures = {"density_lb_gal": 10, "voc_wt_pct": 40, "water_wt_pct": 0, "solids_wt_pct": 60, "hap_free": True}
    add(facility, "materials", material="Enamel", kind="coating", **figures)
    with registered(COUNTY):
        yield facility


def post(client, address, **values):
    return client.post(address, {"key": uuid.uuid4().hex, **values})


def test_a_new_rule_goes_from_set_up_to_report(county, manager, signed_in, tmp_path):
    client, day = signed_in(manager), county.today() - dt.timedelta(days=1)

    assert "Invented County sign painting" in client.get(county.url("record-add", "lines")).text
    choices = client.post(county.url("line-choices"), {"rule": "county-7", "sector": "signs"}).text
    assert all(word in choices for word in ("Small shop", "Lettering quill", "Backing paint", "Gold size"))
    assert post(client, county.url("record-add", "lines"), line="Sign bench", **SET_UP).status_code == 302
    line = Line.current(county).get()

    assert "Gold size" in client.get(county.url("log", line.pk)).text
    post(client, county.url("log", line.pk), date=day, material="Enamel", amount="2", unit="gal")
    result = StoredResult.of(county).get(check_name="sign-voc")
    assert (result.rule, result.status, result.value, result.excess_lb) == ("county-7", "fail", 4, Decimal("1.6"))

    (deviation,) = deviations_in(county)
    for address, words in (
        (county.url("dashboard"), TITLE),
        (county.url("results") + "?check=sign-voc", TITLE),
        (county.url("working", result.key), "The county&#x27;s average"),
        (county.url("deviations"), TITLE),
        (county.url("deviation", deviation.label), f"{CITATION}(a)"),
        (county.url("line", line.pk), TITLE),
        (county.url("rules"), "Painting of Signs"),
        (county.url("reference"), "runs from midnight"),
        (county.url("reports"), "County sign painting records"),
    ):
        assert words in client.get(address).text, address
    for page in ("setup", "headroom", "forecast", "what-if", "checked", "months", "materials", "lines"):
        assert client.get(county.url(page)).status_code == 200, page

    api = Api(county, "manager")
    for kind in ("semiannual", "county"):
        draft = made.draft(county, str(day), str(day), kind)
        text = made.text_of(api.get(f"drafts/{draft.pk}/pdf/").getvalue())
        assert all(words in text for words in (TITLE, CITATION, "Sign bench")), kind
        assert "no deviations" not in text.lower()
    book = made.whole_workbook(tmp_path / "book.xlsx", made.report_on(county, str(day), str(day), KINDS["county"]))
    (row,) = made.sheet_rows(book, "Results")
    assert (row["Check"], row["Value"], row["Verdict"], row["Same"]) == (TITLE, 4, "fail", "yes")

    entry = {"date": str(day), "line": "Sign bench", "material": "Enamel", "amount": "6", "unit": "gal"}
    assert api.post("usage/", entry | {"method": "quill", "exemption": "gilding"}).status_code == 201
    assert api.post("lines/", {"line": "Second bench", **SET_UP}).status_code == 201
    found = {(row["check"], row["status"]) for row in api.get("results/").json()["results"]}
    assert found == {("sign-voc", "fail"), ("exemption-cap", "fail")}
    assert len(api.get("results/", check="sign-voc").json()["results"]) == 1
    assert {row["check"] for row in api.get("deviations/").json()["results"]} == {"sign-voc", "exemption-cap"}


def test_two_rules_on_one_line_keep_their_results_and_deviations_apart(county):
    with registered(FEDERAL):
        add(county, "lines", line="Sign bench", **SET_UP)
        use(county, "2025-03-03", "Enamel", 2, line="Sign bench")
        results = StoredResult.of(county).filter(check_name="sign-voc", status="fail")
        assert sorted(result.rule for result in results) == ["county-7", "federal-signs"]
        assert len({result.key for result in results}) == 2
        assert sorted(deviation.rule for deviation in deviations_in(county)) == ["county-7", "federal-signs"]
