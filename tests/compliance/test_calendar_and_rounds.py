import datetime as dt
from decimal import Decimal

import icalendar
import pytest

from compliance import tasks
from compliance.deadlines.attention import checklist_items, deadline_items
from compliance.deadlines.calendar import next_deadline
from compliance.deadlines.checklists import missed_periods
from compliance.deviations.listing import deviations_in
from compliance.engine.inputs import plant_of
from compliance.engine.source import judged_months
from compliance.models import StoredResult
from compliance.verify import result_faults
from facilities.models import Reading
from facilities.models.inspections import InspectedItem
from tests.compliance.recent import work_every_day
from tests.forms import form_on
from tests.plants import add, use


def days_on(facility, count):
    return facility.today() + dt.timedelta(days=count)


def test_an_overdue_deadline_is_recorded_from_the_calendar_and_stays_a_deviation(facility, manager, signed_in):
    due = days_on(facility, -10)
    add(facility, "obligations", name="Stack test", due=due, every="5-years", citation="SC V.1")
    client = signed_in(manager)
    page = client.get(facility.url("calendar"))
    (overdue, rows), (later, _) = page.context["sections"]
    assert (overdue, later, deviations_in(facility)[0].ongoing) == ("Overdue", "Later", True)
    url = rows[0][0].action_url
    form = form_on(client.get(url))
    assert f"The nearest due date is {due}" in client.post(url, form | {"due": days_on(facility, -9)}).text
    client.post(url, form)
    assert "Done late" in client.get(facility.url("calendar")).text
    assert StoredResult.of(facility).get(check_name="obligation").status == "fail"
    assert not deviations_in(facility)[0].ongoing
    assert next_deadline(facility, facility.today()).date.year == due.year + 5


def test_the_warning_comes_ahead_of_time_and_is_mailed_to_its_owner(facility, manager, operator, regulator, inbox):
    add(facility, "obligations", name="Audit", due=days_on(facility, 30), every="year", owner="Operator@plant.example")
    add(facility, "obligations", name="Report", due=days_on(facility, 31), every="year")
    add(facility, "obligations", name="Renewal", due=days_on(facility, 300), warn_days=300)
    assert [item.title.split()[0] for item in deadline_items(facility, facility.today())] == ["Audit", "Renewal"]
    tasks.review_all()
    told = {(mail["To"], name) for mail in inbox for name in ("Audit", "Renewal") if name in mail.get_content()}
    assert told == {(manager.email, "Audit"), (manager.email, "Renewal"), (operator.email, "Audit")}


def test_the_icalendar_file_holds_deadlines_reports_and_inspections(shop, regulator, signed_in):
    due = days_on(shop, 40)
    add(shop, "obligations", name="Test; RTO, 1", due=due, owner="The engineer")
    add(shop, "report_schedule", report="emissions", every="year", from_date=dt.date(due.year, 1, 1), due_days=60)
    response = signed_in(regulator).get(shop.url("calendar-download"))
    events = icalendar.Calendar.from_ical(response.getvalue()).events
    assert {event.categories[0] for event in events} == {"Deadline", "Report", "Inspection"}
    assert len({event.uid for event in events}) == len(events)
    (event,) = [event for event in events if event.categories == ["Deadline"]]
    assert (event["summary"], event.start) == ("Test; RTO, 1 (Invented Works)", due)
    assert event.subcomponents[0]["trigger"].dt == dt.timedelta(days=-60)


def test_a_daily_checklist_is_missed_on_days_with_usage_and_a_half_yearly_one_by_halves(shop):
    work_every_day(shop, since=dt.date(2025, 1, 1), inspected=False)
    add(shop, "checklists", checklist="Lids", every="day")
    add(shop, "checklists", checklist="Ducts", every="half-year")
    for date in ("2025-01-06", "2025-01-07", "2025-01-11", days_on(shop, -1), days_on(shop, 0)):
        use(shop, date, "Low", 1)
    for name in ("Lids", "Ducts"):
        add(shop, "inspections", date="2025-01-07", checklist=name, item=name, outcome="ok")
    missed = missed_periods(shop, dt.date(2025, 1, 1), dt.date(2025, 12, 31))
    periods = {each.checklist.name: list(map(str, each.periods)) for each in missed}
    assert (periods["Lids"], periods["Ducts"]) == (["2025-01-06", "2025-01-11"], ["2025-12-31"])
    assert [item.title for item in checklist_items(shop, shop.today())] == ["Lids: not done on 1 day with usage"]


@pytest.fixture
def booth(shop):
    add(shop, "checklists", checklist="Walk-round", every="day", items="Filters in place\nLids on")
    add(shop, "devices", device="Filter", type="filter", lines="Booth 1")
    limits = {"floor": "0.1", "ceiling": "0.5", "holds_for": "each-reading", "every": "day"}
    add(shop, "parameters", device="Filter", parameter="Pressure drop", unit="in. water", **limits)
    use(shop, shop.today(), "Low", 1)
    return shop


def test_one_page_saves_the_checklist_and_the_gauges_once(booth, operator, signed_in):
    client, url = signed_in(operator), booth.url("daily-round")
    form = form_on(client.get(url))
    assert "nothing to save" in client.post(url, form).text
    assert "Answer this one too" in client.post(url, form | {"outcome_0": "ok", "gauge_0": "0.6"}).text
    for _ in range(2):
        page = client.post(url, form | {"outcome_0": "ok", "outcome_1": "ok", "gauge_0": "0.6"}, follow=True).text
    assert "reads 0.6, and should be at least 0.1 and at most 0.5" in page
    assert "Done today" in page
    assert (InspectedItem.current(booth).count(), Reading.current(booth).get().value) == (2, Decimal("0.6"))
    assert StoredResult.of(booth).get(check_name="excursion").status == "fail"


def test_a_due_date_from_before_the_records_is_judged_and_adds_no_months(shop):
    add(shop, "obligations", name="Stack test", due="2024-06-30")
    use(shop, shop.today(), "Low", 1)
    assert [(each.check_name, str(each.start)) for each in deviations_in(shop)] == [("obligation", "2024-06-30")]
    assert judged_months(shop, plant_of(shop), shop.today()) == [shop.today().replace(day=1)]
    assert result_faults(shop) == []
