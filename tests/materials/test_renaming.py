"""Renaming and merging: sealed rows stay as they are, and every query reads the new name."""

import datetime as dt
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.db.models import Count

from compliance.deviations.explaining import explanation
from compliance.deviations.listing import deviations_in
from compliance.gaps import Logbook
from compliance.models import StoredResult
from facilities.models import Facility, Line, PermitLimit, Retirement
from facilities.models.devices import Reading
from imports.loading import Loading
from imports.services import commit
from imports.sources import opened
from ledger import renaming, services
from ledger.actors import Actor, Role
from ledger.errors import Invalid
from ledger.models import Import, Rename
from ledger.new_names import NewNames
from ledger.validation import Context
from ledger.verify import Verification
from materials.merging import merge_materials
from materials.models import Ingredient, Material, Usage
from reports.export import export_records
from tests.api.conftest import Api
from tests.browser import sign_in
from tests.plants import MANAGER, add, new_facility, use

DAY = dt.date(2025, 3, 3)


def rename(facility, kind, name, new_name, actor=MANAGER):
    renaming.rename(facility=facility, actor=actor, kind=kind, name=name, new_name=new_name, reason="A typo")


def merge(facility, name, into):
    merge_materials(facility=facility, actor=MANAGER, name=name, into=into, reason="The same product")


def daily(facility):
    return list(StoredResult.of(facility).filter(check_name="daily-voc").values_list("line", "value", "status"))


def test_every_kind_of_query_reads_the_new_name_and_the_seals_hold(shop):
    add(shop, "lines", line="Booth 2")
    add(shop, "limits", name="Both", lines="Booth 1; Booth 2", measure="voc", window="month", limit=90, unit="lb")
    entry = use(shop, DAY, "High", 1)
    use(shop, DAY, "Low", 1, line="Booth 2")
    Logbook(shop).keep()
    rename(shop, "line", "booth 1", "Topcoat booth")
    use(shop, DAY, "Low", 3, line="Topcoat booth")

    entries = Usage.current(shop)
    assert entries.get(pk=entry.pk).line == "Topcoat booth"
    assert list(entries.values_list("line").annotate(Count("id")).order_by("line")) == [
        ("Booth 2", 1),
        ("Topcoat booth", 2),
    ]
    assert list(entries.order_by("-line").values_list("line", flat=True).distinct()) == ["Topcoat booth", "Booth 2"]
    for found in ({"line": "Topcoat booth"}, {"line__in": ["Topcoat booth"]}, {"line__icontains": "topcoat"}):
        assert (entries.filter(**found).count(), entries.exclude(**found).count()) == (2, 1)
    assert PermitLimit.current(shop).get().lines == "Topcoat booth; Booth 2"
    assert sorted(Context(shop).names("line").values()) == ["Booth 2", "Topcoat booth"]
    assert daily(shop) == [("Topcoat booth", Decimal("3.25"), "pass")]  # (4.0 + 3 x 3.0) / 4
    assert StoredResult.of(shop).get(check_name="permit", end="2025-03-31").value == 16
    assert Logbook(shop).used_days(DAY, DAY, "Topcoat booth") == {DAY}
    assert Usage.everywhere.get(pk=entry.pk).line == "Booth 1"
    assert not list(Verification(shop).faults())


def test_the_old_name_is_still_taken_and_an_old_file_adds_nothing(shop, tmp_path):
    use(shop, DAY, "High", 1)
    rename(shop, "material", "High", "Gloss black")
    rename(shop, "material", "Gloss black", "Gloss black 200")
    entry = {"date": "2025-03-04", "line": "Booth 1", "material": "HIGH", "amount": "1", "unit": "gal"}
    api = Api(shop, "manager")
    assert api.post("usage/", entry).json()["material"] == "Gloss black 200"
    assert len(api.get("usage/", material="Gloss black").json()["results"]) == 2
    (path := tmp_path / "usage.csv").write_text("date,line,material,amount,unit\n2025-03-03,Booth 1,High,1,gal\n")
    with opened(path) as source:
        loading = Loading(shop, source, {})
        loading.run(None)
    assert (loading.changes, loading.problem_count) == (0, 0)


def test_a_name_can_be_changed_back_but_not_given_to_another(shop):
    entry = use(shop, DAY, "High", 1)
    rename(shop, "material", "High", "Gloss")
    corrected = services.correct(facility=shop, actor=MANAGER, record=entry, changes={"amount": 2}, reason="Slip")
    assert [row.material for row in Usage.of(shop).get(pk=corrected.pk).history()] == ["Gloss", "Gloss"]
    for taken, cause in (("gloss", "already a material"), ("High", "former name"), ("A; B", "separates")):
        with pytest.raises(Invalid, match=cause):
            rename(shop, "material", "Low", taken)
    with pytest.raises(PermissionDenied):
        rename(shop, "material", "Low", "Satin", Actor("operator", Role.OPERATOR))
    rename(shop, "material", "Gloss", "High")
    assert set(Usage.of(shop).values_list("material", flat=True)) == {"High"}


def test_a_device_is_renamed_on_its_lines_and_readings_and_only_at_its_facility(shop, outsider):
    rival = Facility.objects.exclude(pk=shop.pk).get()
    for plant in (shop, rival):
        add(plant, "lines", line="Coater", device="RTO")
        add(plant, "readings", device="RTO", time="2025-03-03 08:00", temp_f=1500)
    rename(shop, "device", "RTO", "RTO 1")
    for plant, name in ((shop, "RTO 1"), (rival, "RTO")):
        assert Line.current(plant).get(line="Coater").device == Reading.current(plant).get().device == name


def test_a_name_within_a_label_is_replaced_only_where_it_stands_whole():
    names = NewNames([("material", "Gray", "Gray, flat"), ("line", "Low", "High")])
    labels = {
        "Gray: Primer": "Gray, flat: Primer",
        "Low volume: Gray": "Low volume: Gray, flat",
        "Gray, flat: Primer": "Gray, flat: Primer",
        "Gray primer: Low": "Gray primer: Low",
    }
    assert {label: names.in_label(label, "material") for label in labels} == labels


def test_a_merge_judges_the_entries_on_the_kept_figures_and_can_be_undone(shop):
    add(
        shop,
        "materials",
        material="Hihg",
        kind="coating",
        density_lb_gal=10,
        voc_wt_pct=20,
        water_wt_pct=0,
        exempt_vol_pct=0,
    )
    add(shop, "retirements", material="Hihg", from_date="2025-06-01")
    use(shop, DAY, "Hihg", 1)
    use(shop, DAY, "High", 1)
    assert daily(shop) == [("Booth 1", 3, "pass")]
    merge(shop, "Hihg", "High")
    assert daily(shop) == [("Booth 1", 4, "fail")]
    assert Material.current(shop).get(material="High").voc_wt_pct == 40
    assert not Retirement.current(shop)
    renaming.undo_merge(facility=shop, actor=MANAGER, merged=Rename.current(shop).get(), reason="They differ")
    assert daily(shop) == [("Booth 1", 3, "pass")]
    assert shop.retired("material").keys() == {"Hihg"}
    assert not list(Verification(shop).faults())


def test_a_merge_keeps_a_laboratory_result_and_refuses_what_would_clash(shop):
    tested = {"source": "test", "from_date": DAY, "until": DAY, "density_lb_gal": 10, "voc_wt_pct": 45}
    add(shop, "materials", material="High", water_wt_pct=0, exempt_vol_pct=0, **tested)
    for name in ("High", "Thinner"):
        add(shop, "mixes", mix="Thinned", component=name, parts=1)
    with pytest.raises(Invalid, match="is a mix that is made with"):
        merge(shop, "High", "Thinned")
    with pytest.raises(Invalid, match="each have a row under “Mixes”"):
        merge(shop, "High", "Thinner")
    use(shop, DAY, "High", 1)
    merge(shop, "High", "Low")
    assert daily(shop) == [("Booth 1", Decimal("4.5"), "fail")]


def test_renaming_and_merging_in_a_browser(page, shop, manager):
    add(shop, "materials", material="Hihg")
    use(shop, DAY, "Hihg", 2)
    sign_in(page, manager)
    page.goto(shop.url("materials"))
    page.get_by_role("link", name="High", exact=True).click()
    page.get_by_role("link", name="Rename").click()
    page.get_by_label("New name").fill("Gloss black")
    page.get_by_label("Reason").fill("The name on the can")
    page.get_by_role("button", name="Rename").click()
    page.get_by_role("heading", name="Gloss black").wait_for()

    page.goto(shop.url("materials"))
    page.get_by_role("link", name="Hihg").click()
    page.get_by_role("link", name="Merge").click()
    page.get_by_label("is the same product as").select_option("Gloss black")
    page.get_by_role("button", name="Compare them").click()
    page.get_by_text("Usage log: 1").wait_for()
    page.get_by_label("Reason").fill("A typo")
    page.get_by_role("button", name="Merge", exact=True).click()
    page.get_by_text("was merged into").wait_for()
    page.goto(shop.url("records", "usage"))
    assert "Gloss black" in page.locator("tbody").inner_text()
    assert daily(shop) == [("Booth 1", 4, "fail")]


def explained_deviations(facility):
    for each in deviations_in(facility):
        if not each.cause:
            said = explanation(each, None, cause=f"Cause of {each.label}", action="Trained")
            services.write(facility=facility, actor=MANAGER, edits=[said])
    return deviations(facility)


def deviations(facility):
    return [(each.label, each.state, each.cause) for each in deviations_in(facility)]


def test_deviations_keep_their_numbers_and_causes_through_renames_a_merge_and_an_export(shop, tmp_path):
    """A material may bear the name of a category or a permit limit, as Primer does."""
    for line, option in (("Parts", "content"), ("Wings", "averaging")):
        add(shop, "lines", line=line, rule="us-63-gg", option=option, category="Primer", method="hvlp")
    figures = {"kind": "coating", "density_lb_gal": 10, "voc_wt_pct": 50, "water_wt_pct": 0, "exempt_vol_pct": 0}
    for name in ("Primer", "Primr"):
        add(shop, "materials", material=name, **figures)
    for line, name, day in (("Parts", "Primer", 3), ("Wings", "Primer", 3), ("Parts", "Primr", 10)):
        use(shop, DAY.replace(day=day), name, 1, line=line)
    add(shop, "limits", name="Primer", lines="Wings", measure="voc", window="month", limit=1, unit="lb")
    before = explained_deviations(shop)
    assert len(before) == 4
    rename(shop, "line", "Parts", "Parts booth")
    rename(shop, "material", "Primer", "Green primer")
    assert sorted(deviations(shop)) == sorted(before)
    merge(shop, "Primr", "Green primer")
    assert sorted(deviations(shop)) == sorted(before)
    assert {each.line for each in deviations_in(shop)} == {"Parts booth", ""}

    export_records(facility=shop, out=tmp_path / "records.zip")
    copy = new_facility("Invented Copy")
    staged = Import.everywhere.create(facility=copy, name="records.zip", actor_name=MANAGER.name)
    with opened(tmp_path / "records.zip") as source:
        commit(staged=staged, source=source, actor=MANAGER)
    assert not staged.report["problems"]
    assert set(Usage.everywhere.filter(facility=copy).values_list("material", flat=True)) == {"Green primer"}
    assert all(each.cause for each in deviations_in(copy) if each.check_name != "permit")
    assert len(deviations(copy)) == len(before)


def test_an_old_product_list_does_not_undo_a_merge(shop, tmp_path):
    (path := tmp_path / "materials.csv").write_text("material,voc_wt_pct,Xylene %,Acetone %\nA,30,5,9\nB,40,7,\n")
    staged = Import.everywhere.create(facility=shop, name=path.name, actor_name=MANAGER.name)
    with opened(path) as source:
        commit(staged=staged, source=source, actor=MANAGER)
    merge(shop, "A", "B")
    with opened(path) as source:
        again = Loading(shop, source, {})
        again.run(None)
    assert (again.changes, again.problem_count) == (0, 0)
    assert list(Ingredient.current(shop).values_list("material", "wt_pct")) == [("B", 7)]
