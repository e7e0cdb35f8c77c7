import datetime as dt
from dataclasses import replace

from rulebook import catalog, records
from rulebook.engine.checks import Kind
from rulebook.rules.registry import RULEBOOK, registered
from tests.rulebook.invented_rule import COUNTY
from tests.rulebook.works import assemble, booth, coating, line, one, row, use

MARCH = dt.date(2025, 3, 1)


def test_every_check_has_a_title():
    assert all(catalog.CHECK_TITLES[check.key] for rule in RULEBOOK.values() for check in rule.checks)


def test_a_month_on_one_day_is_flagged_only_where_the_rule_needs_daily_volumes():
    sealer = line(name="Sealer", sector="auto-assembly", category="Sealer")
    plant = assemble(booth(), booth(name="Daily"), sealer, line("nc-0963", "Hulls"))[0]
    used = {name: [MARCH] for name in ("Line", "Sealer", "Hulls")} | {"Daily": [MARCH, MARCH.replace(day=2)]}
    assert catalog.lumped_lines(plant, MARCH, used) == ["Line"]


def test_a_reference_is_asked_for_until_it_is_on_record():
    accepted = row(records.Approval, subject="manufacturer-data", reference="Letter")
    plant = assemble(line("nc-0963"), accepted)[0]
    assert list(catalog.absent_references(plant, MARCH)) == [("rule-applies", "nc-0963", "")]


def test_what_each_rule_offers_to_forms():
    assert list(catalog.RULE_NAMES) == ["mo-5.330", "nc-0963", "us-63-gg"]
    assert (catalog.sectors("nc-0963"), catalog.sectors(""), len(catalog.sectors("mo-5.330"))) == ({}, {}, 16)
    assert list(catalog.options("mo-5.330", "paper-film-foil")) == ["content", "control"]
    assert (len(catalog.options("mo-5.330")), list(catalog.options(""))) == (3, ["content"])
    assert [bool(catalog.cures(*asked)) for asked in (("mo-5.330", "metal-parts"), ("mo-5.330", "coil"), ("", ""))] == [
        True,
        False,
        False,
    ]
    assert ["hvlp" in catalog.methods(rule) for rule in ("mo-5.330", "nc-0963", "")] == [True, False, True]
    assert ["cured-resin-cleaning" in catalog.purposes(rule) for rule in ("nc-0963", "us-63-gg", "")] == [
        True,
        False,
        False,
    ]
    assert [catalog.usual_unit(rule) for rule in ("nc-0963", "us-63-gg", "")] == ["lb", "gal", "gal"]
    assert catalog.entry_periods("mo-5.330", "auto-assembly") and not catalog.entry_periods("mo-5.330", "coil")
    assert [each.keyword for each in catalog.exemptions("us-63-gg")] == ["low-volume"] and not catalog.exemptions("")
    assert catalog.work_practices("nc-0963") and not catalog.work_practices("mo-5.330", "coil")
    assert catalog.rules_with("control-efficiency") == ["mo-5.330", "us-63-gg"]
    assert [catalog.check_of(rule, "exemption-cap").layout.unit for rule in ("nc-0963", "us-63-gg", "")] == [
        "%",
        "gal",
        "gal",
    ]
    assert catalog.checks_of_kind(Kind.APPLICABILITY) == ["applicability"]
    set_ups = (line(sector="auto-assembly"), line("us-63-gg", option="averaging"), line("us-63-gg"), line(""))
    assert [sorted(catalog.unused_columns(each)) for each in set_ups] == [
        ["period"],
        ["system_gal"],
        *[["period", "system_gal"]] * 2,
    ]
    assert list(catalog.refuse_line(line(sector="auto-assembly", option="control"))) == ["option"]
    assert (list(catalog.refuse_line(line("none"))), catalog.refuse_line(line("")), catalog.refuse_line(booth())) == (
        ["rule"],
        {},
        {},
    )


def test_categories_are_those_in_force_with_the_facilitys_own():
    own = [
        row(records.OwnLimit, rule=rule, category=f"Foam {rule}", limit=4, citation="Permit")
        for rule in ("mo-5.330", "us-63-gg")
    ]
    assert catalog.categories("mo-5.330", "paper-film-foil", MARCH, own) == [
        "Pressure sensitive tape and label",
        "Other",
        "Foam mo-5.330",
    ]
    assert catalog.categories("mo-5.330", "paper-film-foil", dt.date(2011, 1, 1)) == catalog.categories("") == []
    assert len(catalog.categories("nc-0963")) == 5
    for sector, category, known in (
        ("adhesives", "Metal to rubber", True),
        ("adhesives", "Metal; Cheese", False),
        ("metal-parts", "metallic coatings", True),
        ("metal-parts", "Metallic; Camouflage", False),
        ("coil", "Anything", True),
    ):
        assert catalog.knows_category("mo-5.330", sector, category) == known, category


def test_only_a_rule_added_since_the_first_release_is_part_of_an_address():
    result = one("daily-voc", booth(), coating("Paint", 30), use("Paint"))
    group = "Metal parts: Extreme Performance, air dried"
    assert catalog.address_of(result) == ("daily-voc", "Line", group)
    assert replace(result, group="Reworded").identity == result.identity != replace(result, rule="county-7").identity
    with registered(COUNTY):
        assert catalog.address_of(replace(result, rule="county-7")) == ("daily-voc", "Line", group, "county-7")
        assert "sign-voc" in catalog.CHECKS
    assert "sign-voc" not in catalog.CHECKS
