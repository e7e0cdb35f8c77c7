import datetime as dt

import pytest
from django.utils import timezone

from compliance import tasks
from compliance.models import Alert, Letter, StoredResult
from facilities.models import Membership
from ledger import services
from ledger.tables import TABLES
from rulebook.dates import add_months
from tests.compliance.recent import approve, work_every_day, yesterday
from tests.oxidizer import set_up_oxidizer
from tests.plants import MANAGER, add, typed, use


@pytest.fixture
def plant(shop, manager, operator):
    work_every_day(shop, since=yesterday(shop))
    approve(shop)
    use(shop, yesterday(shop), "Low", 10)
    return shop


def raised(facility):
    tasks.review_all()
    return list(Alert.of(facility).filter(folded=False).order_by("pk").values_list("kind", flat=True))


def choose(client, facility, **choices):
    return client.post(facility.url("alerts"), {"mail": "each", "percent": 80, **choices})


def skip_ahead(monkeypatch, to):
    monkeypatch.setattr(timezone, "now", lambda: to)


def test_a_fail_is_mailed_once_to_the_manager_with_its_working(plant, inbox):
    assert raised(plant) == []
    for _ in range(2):
        use(plant, yesterday(plant), "High", 30)
        assert raised(plant) == ["limit"]
    (mail,) = inbox
    key = StoredResult.of(plant).get(status="fail").key
    assert mail["To"] == "manager@plant.example"
    assert "3.75 lb/gal against a limit of 3.5" in mail.get_content()  # (10 x 3 + 30 x 4) / 40
    assert f"http://testserver{plant.url('working', key)}" in mail.get_content()


def test_a_cap_alerts_at_the_manager_s_threshold(plant, signed_in, manager, operator):
    add(plant, "limits", name="Cap", measure="voc", window="rolling-12-months", limit=50, unit="lb")  # 30 lb is 60%
    choose(signed_in(operator), plant, percent=10)
    assert "less than or equal to 100" in choose(signed_in(manager), plant, percent=101).text
    choose(signed_in(manager), plant, percent=61)
    assert "threshold" not in raised(plant)
    choose(signed_in(manager), plant, percent=60)
    assert "threshold" in raised(plant)


def test_the_threshold_is_80_percent_until_it_is_chosen(plant):
    add(plant, "limits", name="Cap", measure="gallons", window="day", limit=10, unit="gal", from_date=plant.today())
    use(plant, plant.today(), "Low", "7.99")
    assert raised(plant) == []
    use(plant, plant.today(), "Low", "0.01")
    assert raised(plant) == ["threshold"]


def test_a_missing_day_alerts_once_the_day_has_ended(plant, monkeypatch):
    assert raised(plant) == []
    skip_ahead(monkeypatch, dt.datetime.combine(plant.today() + dt.timedelta(days=1), dt.time(0, 5), plant.zone))
    tasks.sweep()
    assert raised(plant) == ["missing-day"]


def test_a_forecast_crossing_alerts_once(shop):
    """A pound a day from 1 October: 31 + 30 + 31 + 31 + 28 = 151 lb by March, and 182 by April."""
    approve(shop)
    add(shop, "limits", name="Cap", measure="voc", window="rolling-12-months", limit=160, unit="lb")
    with pytest.MonkeyPatch.context() as patch:
        skip_ahead(patch, dt.datetime(dt.date.today().year + 2, 1, 1, 18, tzinfo=dt.UTC))
        use(shop, dt.date(shop.today().year - 1, 10, 1), "Thinner", 92, unit="lb", purpose="cleaning")
        for _ in range(2):
            use(shop, shop.today(), "Thinner", "0.5", unit="lb", purpose="cleaning")
            tasks.review_all()
        assert (
            Alert.of(shop).get(kind="forecast").title == f"Cap is forecast to be crossed in March {shop.today().year}"
        )


def test_a_report_that_is_due_alerts(plant):
    add(plant, "report_schedule", report="semiannual", every="half-year", from_date=add_months(plant.today(), -6))
    assert raised(plant) == ["report"]


def test_an_excursion_alerts(facility):
    set_up_oxidizer(facility)
    use(facility, yesterday(facility), "Enamel", 10, line="Coater")
    for time, temperature in (("07:00", 1500), ("10:00", 1400), ("13:00", 1500)):
        add(facility, "readings", device="RTO 1", time=f"{yesterday(facility)}T{time}", temp_f=temperature)
    tasks.review_all()
    assert "1,400 °F, where at least 1,450 °F" in Alert.of(facility).get(kind="excursion").text


def test_nothing_is_raised_from_results_that_are_behind(plant, settings):
    mistake = use(plant, yesterday(plant), "High", 30)
    settings.TASK_RUNNER = "none"
    services.void(facility=plant, actor=MANAGER, record=mistake, reason="Twice")
    tasks.review(plant.pk)
    assert not Alert.of(plant).exists()


def test_imported_history_makes_one_message_and_a_few_alerts(plant, inbox):
    days = [yesterday(plant) - dt.timedelta(days=back) for back in range(2, 400, 10)]
    work_every_day(plant, since=days[-1])
    rows = ({"date": day, "line": "Booth 1", "material": "High", "amount": "1", "unit": "gal"} for day in days)
    services.write(
        facility=plant, actor=MANAGER, edits=[services.Edit(TABLES["usage"], typed("usage", r)) for r in rows]
    )
    assert sorted(raised(plant)) == ["limit"] * 6 + ["missing-day"] * 6
    assert Alert.of(plant).filter(title="35 more were found at once").exists()  # of 40 fails
    use(plant, plant.today(), "Low", 1)
    assert len(raised(plant)) == 12
    assert len(inbox) == 1


def test_a_dead_mail_server_loses_nothing(plant, mail_settings, request, monkeypatch, signed_in, manager):
    use(plant, yesterday(plant), "High", 30)
    assert raised(plant) == ["limit"]
    assert "1 alert could not be mailed yet" in signed_in(manager).get(plant.url("alerts")).text

    inbox = request.getfixturevalue("inbox")
    skip_ahead(monkeypatch, timezone.now() + dt.timedelta(seconds=61))
    tasks.mail_alerts()
    tasks.mail_alerts()
    assert len(inbox) == 1
    assert not Letter.of(plant).exists()


def test_a_digest_waits_for_the_morning(plant, inbox, signed_in, manager, operator, monkeypatch):
    choose(signed_in(manager), plant, mail="none")
    choose(signed_in(operator), plant, mail="digest")
    morning = dt.datetime.combine(plant.today(), dt.time(7), plant.zone)
    skip_ahead(monkeypatch, morning + dt.timedelta(hours=1))
    for day in (yesterday(plant), plant.today()):
        use(plant, day, "High", 30)
        tasks.review_all()
    for hours, count in ((23.9, 0), (24, 1), (48, 1)):
        skip_ahead(monkeypatch, morning + dt.timedelta(hours=hours))
        tasks.mail_alerts()
        assert len(inbox) == count
    assert (inbox[0]["To"], inbox[0]["Subject"]) == ("operator@plant.example", "[Invented Works] 2 alerts")


def test_nothing_goes_to_someone_who_has_left(plant, inbox, signed_in, manager, monkeypatch):
    choose(signed_in(manager), plant, mail="digest")
    use(plant, yesterday(plant), "High", 30)
    tasks.review_all()
    Membership.of(plant).filter(person=manager).update(ends=timezone.now())
    skip_ahead(monkeypatch, timezone.now() + dt.timedelta(days=2))
    assert Letter.of(plant).exists()
    tasks.mail_alerts()
    assert (len(inbox), Letter.of(plant).count()) == (0, 0)


def test_a_name_stays_text_in_the_subject_and_on_the_page(plant, inbox, signed_in, manager):
    name = "<b>Café</b> =?utf-8?q?=0ABcc:_x@plant.example?=\u2028Cc: y@plant.example"
    add(plant, "limits", name=name, measure="voc", window="day", limit=1, unit="lb")
    tasks.review_all()
    (mail,) = inbox
    assert "<b>Café</b> = ?utf-8?q?=0ABcc" in mail["Subject"]
    assert (mail["Bcc"], mail["Cc"]) == (None, None)
    assert "&lt;b&gt;Café" in signed_in(manager).get(plant.url("alerts")).text


def test_each_person_reads_their_own_alerts(plant, signed_in, manager, operator):
    use(plant, yesterday(plant), "High", 30)
    tasks.review_all()
    signed_in(manager).post(plant.url("alerts-read"), {"through": Alert.of(plant).get().pk})
    assert [signed_in(each).get(plant.url("dashboard")).context["unread"] for each in (manager, operator)] == [0, 1]
