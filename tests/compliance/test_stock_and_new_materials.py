import datetime as dt
from decimal import Decimal

from compliance.deviations.listing import deviations_in
from compliance.first_use.attention import first_use_items
from compliance.first_use.first_uses import awaiting_review, first_uses
from compliance.models import StoredResult
from compliance.purchases.stock import never_logged, stock_of
from ledger import renaming, services
from materials.models import Usage
from tests.forms import form_on
from tests.plants import MANAGER, add, use


def ago(facility, days):
    return facility.today() - dt.timedelta(days=days)


def bought(facility, date, material, amount):
    add(facility, "purchases", date=date, material=material, amount=amount, unit="gal")


def cleaner(facility, name="Wash"):
    add(facility, "materials", material=name, kind="cleaner", density_lb_gal=7, voc_wt_pct=100, water_wt_pct=0)


def test_what_was_bought_and_never_logged_is_flagged_with_no_counts(shop, manager, signed_in):
    def flagged():
        return {each.material: each.gallons for each in never_logged(shop, shop.today())}

    cleaner(shop)
    for days, material, amount in ((5, "Wash", 55), (4, "Wash", -5), (89, "Low", 5), (90, "Thinner", 5)):
        bought(shop, ago(shop, days), material, amount)
    assert flagged() == {"Wash": 50, "Thinner": 5}
    assert "Wash was bought and has never been logged" in signed_in(manager).get(shop.url("dashboard")).text
    for component in ("Low", "Thinner"):
        add(shop, "mixes", mix="Ready", component=component, parts=1)
    use(shop, ago(shop, 1), "Ready", 2)
    use(shop, ago(shop, 1), "Wash", 1, purpose="waste")
    assert flagged() == {"Wash": 50}
    assert [row[:3] for row in stock_of(shop, shop.today())] == [("Low", 5, 1), ("Thinner", 5, 1), ("Wash", 50, 0)]


def test_a_manager_turns_an_unlogged_amount_into_monthly_entries(shop, manager, operator, signed_in):
    cleaner(shop)
    for date, amount in (("2025-01-21", 10), ("2025-03-12", 15)):
        add(shop, "stock_counts", date=date, material="Wash", amount=amount, unit="gal")
    bought(shop, "2025-02-01", "Wash", 55)
    client = signed_in(manager)
    url = f"{shop.url('stock-log')}?material=Wash&gallons=50&first=2025-01-22&last=2025-03-12"
    assert url.replace("&", "&amp;") in client.get(shop.url("stock")).text
    assert signed_in(operator).get(url).status_code == 403
    form = form_on(client.get(url))
    assert "before the first" in client.post(url, form | {"last": "2025-01-01"}).text
    client.post(url, form)
    # 10, 28 and 12 of the 50 days
    assert [(str(row.date), row.amount, row.purpose, row.covers) for row in Usage.current(shop).order_by("date")] == [
        ("2025-01-31", 10, "cleaning", "month"),
        ("2025-02-28", 28, "cleaning", "month"),
        ("2025-03-12", 12, "cleaning", "month"),
    ]
    result = StoredResult.of(shop).get(check_name="reconciliation")
    assert (result.status, result.value) == ("pass", 0)


def test_a_first_use_is_set_beside_what_the_line_used_before(shop, manager, operator, signed_in):
    figures = {"density_lb_gal": 10, "water_wt_pct": 0, "solids_wt_pct": 65, "voc_wt_pct": 35}
    for name, held in (
        ("Old", {"108-88-3": 5, "1330-20-7": 10}),
        ("New", {"108-88-3": 6, "1330-20-7": 10, "67-56-1": 1}),
    ):
        add(shop, "materials", material=name, kind="coating", **figures)
        for cas, percent in held.items():
            add(shop, "ingredients", material=name, cas=cas, wt_pct=percent)
    for days, name in ((400, "Low"), (300, "Thinner"), (100, "Old")):
        use(shop, ago(shop, days), name, 1)
    assert list(first_use_items(shop, shop.today())) == []  # a history that the plant brought with it
    use(shop, shop.today(), "New", 1)
    (item,) = first_use_items(shop, shop.today())
    assert item.advice == "Methanol is new; Toluene is higher."
    client, url = signed_in(manager), shop.url("new-materials")
    page = client.get(url)
    voc = page.context["waiting"][0][0].rows[0]
    assert (voc.now, voc.before, voc.holder) == (Decimal("3.5"), Decimal("3.5"), "Old")
    form = form_on(page) | {"decision": "refused"}
    assert signed_in(operator).post(url, form).status_code == 403
    assert "Say why it must not be used" in client.post(url, form).text
    client.post(url, form | {"decision": "accepted"})
    assert list(first_use_items(shop, shop.today())) == []


def test_a_use_after_a_refusal_is_shown(shop):
    add(shop, "material_reviews", date=ago(shop, 3), line="Booth 1", material="High", decision="refused")
    use(shop, ago(shop, 3), "High", 1)
    assert list(first_use_items(shop, shop.today())) == []
    use(shop, ago(shop, 2), "High", 1)
    (item,) = first_use_items(shop, shop.today())
    assert "after it was refused" in item.title


def test_first_uses_follow_voids_and_renames(shop):
    use(shop, "2025-01-06", "Low", 1)
    first = use(shop, "2025-02-03", "High", 1)
    use(shop, shop.today(), "High", 1)
    assert awaiting_review(shop, first_uses(shop)) == []
    services.void(facility=shop, actor=MANAGER, record=first, reason="Wrong product")
    assert awaiting_review(shop, first_uses(shop)) == [("Booth 1", "High", shop.today())]
    renaming.rename(facility=shop, actor=MANAGER, kind="material", name="Low", new_name="Primer", reason="Typo")
    assert [each.material for each in first_uses(shop)] == ["Primer", "High"]


def test_a_material_with_no_method_24_test_is_a_deviation_until_its_data_is_approved(shop, manager, signed_in):
    add(shop, "testing_conditions", name="Method 24", every="year")
    use(shop, ago(shop, 2), "Low", 1)
    client = signed_in(manager)
    assert "Low has no laboratory result" in client.get(shop.url("material-tests")).text
    assert [each.check_name for each in deviations_in(shop)] == ["material-test"]
    add(shop, "approvals", subject="manufacturer-data", material="Low", reference="Letter", until=ago(shop, -20))
    assert StoredResult.of(shop).get(check_name="material-test").status == "pass"
    assert "Method 24: Low" in client.get(shop.url("calendar")).text
