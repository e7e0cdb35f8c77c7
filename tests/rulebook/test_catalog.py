import datetime as dt

from rulebook import catalog, records
from rulebook.rules.registry import RULEBOOK
from tests.rulebook.works import assemble, booth, line, row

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
