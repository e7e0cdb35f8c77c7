import datetime as dt
from decimal import Decimal
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.models import Recalculation, StoredResult
from materials.models import Material
from tests.plants import add, use

MARCH = "?first=2025-03-01&last=2025-03-31"


def follow_prompt(client, address, **typed):
    filled = dict(parse_qsl(urlsplit(address).query))
    assert client.post(address, {"key": "one-form-key", **filled, **typed}).status_code == 302


def latest(facility, check):
    return StoredResult.of(facility).filter(check_name=check).latest("end")


def test_the_reference_page_filters_the_rulebooks_data(shop, regulator, signed_in):
    client = signed_in(regulator)
    page = client.get(shop.url("reference") + "?sector=metal-parts&search=extreme+perf&day=2011-01-01")
    assert [(row.category, row.limit) for row in page.context["tables"]["Metal parts"]] == [
        ("Extreme Performance Coatings", Decimal("3.5"))
    ]
    assert "Wing Coating" in client.get(shop.url("reference") + "?rule=us-63-gg").text
    assert client.get(shop.url("reference") + "?rule=none&day=never").status_code == 200
    assert b"Clear gel coat" in b"".join(client.get(shop.url("reference-download", "csv")).streaming_content)
    assert [row.name for row in client.get(shop.url("chemicals") + "?search=108883").context["chemicals"]] == [
        "Toluene"
    ]


def test_an_offered_limit_counts_once_it_is_confirmed(shop, manager, signed_in):
    add(shop, "lines", line="Plastics", rule="mo-5.330", sector="plastic-parts", category="Metallic", method="hvlp")
    use(shop, "2025-03-03", "Low", 1, line="Plastics")
    assert latest(shop, "daily-voc").status == "incomplete"
    client = signed_in(manager)
    (prompt,) = [
        one for one in client.get(shop.url("rules")).context["cards"][0]["to_confirm"] if "Metallic" in one.text
    ]
    follow_prompt(client, prompt.url, citation="Permit condition 4")
    assert (latest(shop, "daily-voc").status, latest(shop, "daily-voc").citation) == ("pass", "Permit condition 4")
    assert "Metallic" not in str(client.get(shop.url("rules")).context["cards"][0]["to_confirm"])


@pytest.mark.parametrize(("years_ago", "offered"), [(5, False), (7, True)])
def test_the_release_is_offered_only_after_sixty_months(shop, manager, signed_in, years_ago, offered):
    use(shop, dt.date(shop.today().year - years_ago, 1, 15), "Low", 2000)  # 3 tons
    client = signed_in(manager)
    release = client.get(shop.url("rules")).context["cards"][0]["applicability"]["release"]
    assert (latest(shop, "applicability").status, bool(release)) == ("applies", offered)
    if offered:
        follow_prompt(client, release, reference="Director's letter")
        assert latest(shop, "applicability").status == "below"


@pytest.fixture
def hangar(facility):
    """March's primer average is (2.8 x 10 + 2.0 x 5) / 15 = 2.533, as half of each gallon of Aqua is water."""
    add(facility, "lines", line="Hangar", rule="us-63-gg", option="averaging", category="Primer")
    add(facility, "lines", line="Bench", rule="us-63-gg", category="Primer")
    for name, density, voc, water in (
        ("Epoxy", "10", "28", "0"),
        ("Aqua", "8.33", "12.004801920768", "50"),
        ("Lean", "10", "10", "0"),
    ):
        add(
            facility,
            "materials",
            material=name,
            density_lb_gal=density,
            voc_wt_pct=voc,
            water_wt_pct=water,
            exempt_vol_pct="0",
        )
    use(facility, "2025-03-03", "Epoxy", 10, line="Hangar")
    use(facility, "2025-03-04", "Aqua", 10, line="Hangar")
    use(facility, "2025-03-05", "Lean", 5, line="Bench")
    return facility


def filled(client, hangar, **contents):
    form = client.get(hangar.url("recalculate") + MARCH).context["form"]
    typed = {sample.content.name: contents.get(sample.coating.name, "") for sample in form.samples}
    return {"key": "one-form-key", "date": "2025-04-10", "reference": "Report 7", "period": "month", **typed}, form


def test_a_recalculation_is_shown_first_and_then_kept_with_the_earlier_result(hangar, manager, signed_in):
    client, address = signed_in(manager), hangar.url("recalculate") + MARCH
    sent, form = filled(client, hangar, Epoxy="3.3", Aqua="2.4")
    ((before, after),) = client.post(address, sent).context["comparisons"]
    assert (round(before.value, 3), round(after.value, 9), after.status) == (Decimal("2.533"), 3, "fail")  # 45 / 15
    assert not Material.current(hangar).filter(source="inspection").exists()

    sent |= {"others": [form.fields["others"].choices[0][0]], "save": ""}
    for _ in range(2):
        assert client.post(address, sent | {"report": SimpleUploadedFile("lab.pdf", b"%PDF-1.4")}).status_code == 302
    kept = Recalculation.current(hangar).get(check_name="average-voc")
    assert (round(kept.value_before, 3), kept.value_after, kept.status_after) == (
        Decimal("2.533"),
        2.5,
        "pass",
    )  # 50 / 20
    assert round(latest(hangar, "average-voc").value, 9) == 2.5
    assert all(Material.current(hangar).filter(source="inspection").values_list("data_sheet", flat=True))
    changed = filled(client, hangar, Epoxy="3.4")[0] | {"save": ""}
    assert "There is already such a material" in client.post(address, changed).text
    assert "2.533" in client.get(hangar.url("recalculations")).text


def test_a_recalculation_refuses_half_a_laboratory_result_or_none(hangar, manager, operator, signed_in):
    client, address = signed_in(manager), hangar.url("recalculate") + MARCH
    sent, form = filled(client, hangar)
    assert "at least one coating" in client.post(address, sent | {"save": ""}).text
    assert "all four" in client.post(address, sent | {form.samples[0].laboratory[0].name: "9", "save": ""}).text
    assert signed_in(operator).get(address).status_code == 403
    assert not Recalculation.current(hangar).exists()
