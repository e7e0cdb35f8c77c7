from compliance.deviations.listing import deviations_in
from compliance.gaps import missing_days
from compliance.models import StoredResult
from compliance.permit.choices import KINDS
from compliance.permit.conditions import conditions_in
from compliance.permit.coverage import permit_items
from materials.models import Usage
from vocledger.demo import seed


def alarms(facility):
    rows = StoredResult.of(facility).filter(status__in=("fail", "incomplete", "review"))
    return sorted(rows.values_list("check_name", "status"))


def test_the_invented_plants_have_the_problems_that_they_teach_and_no_others(db):
    metal, boats, aerospace, finisher = seed()

    assert alarms(metal) == [("daily-voc", "fail"), ("daily-voc", "fail"), ("excursion", "review")]
    assert [each.state for each in deviations_in(metal)] == ["explained", "unexplained"]
    assert [each.lines for each in missing_days(metal)] == [("Primer booth",)]
    assert Usage.current(metal).exclude(replaces=None).count() == 1
    cap = StoredResult.of(metal).filter(group="Plant-wide VOC").latest("end")
    assert 0.8 < cap.value / cap.limit < 1

    assert alarms(boats) == [("monomer-average", "incomplete")]
    assert alarms(aerospace) == [("average-voc", "fail")]
    assert [each.state for each in deviations_in(aerospace)] == ["explained"]
    assert missing_days(boats) == missing_days(aerospace) == missing_days(finisher) == []

    assert alarms(finisher) == [
        ("excursion", "fail"),
        ("material-test", "fail"),
        ("obligation", "fail"),
        ("permit", "incomplete"),
        ("permit-content", "fail"),
        ("permit-control", "fail"),
        ("reconciliation", "review"),
    ]
    assert [each.state for each in deviations_in(finisher)] == ["explained"] * 2 + ["unexplained"] * 2
    kinds = {each.table for each in conditions_in(finisher, finisher.today(), finisher.today())}
    assert kinds == {kind.table for kind in KINDS.values()}
    unpermitted = [
        [item.advice for item in permit_items(each, each.today()) if item.thing == "line"] for each in (metal, finisher)
    ]
    assert unpermitted == [[], ["Name the permit or the exemption of Touch-up booth."]]

    for facility in (metal, boats, aerospace, finisher):
        days = Usage.current(facility).order_by("date").values_list("date", flat=True)
        assert days.last() == facility.today()
        assert (days.last() - days.first()).days > 535
