import csv
import datetime as dt
import io
from decimal import Decimal

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.core.files.base import ContentFile
from playwright.sync_api import expect

from compliance.devices.daily_record import daily_records
from compliance.models.devices import ReadingsDay
from facilities.models.devices import Reading
from tests.browser import sign_in
from tests.oxidizer import recorder_text, set_up_oxidizer
from tests.plants import add

DAY = dt.date(2025, 3, 4)


@pytest.fixture
def plant(facility, operator, signed_in):
    set_up_oxidizer(facility)
    client = signed_in(operator)
    file = ContentFile(recorder_text().encode(), "rto.csv")
    columns = client.post(facility.url("recorder-upload"), {"device": "RTO 1", "file": file}).url
    client.post(columns, {"column_0": "date", "column_1": "time", "column_2": "temp_f", "clock": "local", "load": ""})
    return facility


def logged(facility, kind, start, end, **values):
    add(facility, "device_log", device="RTO 1", kind=kind, start=f"{DAY}T{start}", end=f"{DAY}T{end}", **values)


def test_from_a_recorder_file_to_a_charted_excursion(page, facility, operator, tmp_path):
    set_up_oxidizer(facility)
    sign_in(page, operator)
    for name, hours, told in (
        ("early.csv", range(5, 11), "36 readings added"),
        ("all.csv", range(5, 16), "stored: 36"),
    ):
        (tmp_path / name).write_text(recorder_text(hours), encoding="cp1252", newline="")
        page.goto(facility.url("devices"))
        page.get_by_role("link", name="Load a recorder file").click()
        page.get_by_label("Recorder file").set_input_files(tmp_path / name)
        page.get_by_role("button", name="Continue").click()
        expect(page.get_by_label("Combustion chamber °C")).to_have_value("temp_f")
        expect(page.get_by_text("as they were for its last file")).to_have_count(int(name == "all.csv"))
        page.get_by_role("button", name="Load the readings").click()
        expect(page.get_by_text(told)).to_be_visible(timeout=30_000)
    expect(page.get_by_role("row", name="09:00 to 12:00")).to_contain_text("1,436.00 °F", timeout=30_000)
    mark, threshold = (page.locator(part).bounding_box() for part in (".plot a circle", "[stroke-dasharray='6 3']"))
    assert mark["y"] > threshold["y"]
    assert (mark["x"] + mark["width"] / 2 - threshold["x"]) / threshold["width"] == pytest.approx(10.5 / 24, abs=0.01)
    assert Axe().run(page).violations_count == 0
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("span", ["year", "month", "week", "day"])
def test_each_span_marks_the_excursion_and_the_outage(plant, regulator, signed_in, span):
    logged(plant, "outage", "13:00", "14:00")
    page = signed_in(regulator).get(plant.url("device"), {"device": "rto 1", "span": span, "day": DAY}).text
    for drawn in ("Excursion from Mar 4, 09:00", "Outage from Mar 4, 13:00", "Threshold: 1,450 °F", 'class="trace">'):
        assert drawn in page
    assert "Load a recorder file" not in page


def test_the_summaries_follow_the_log(plant):
    def means():
        return [mean for _, mean in ReadingsDay.of(plant).get().series["temp_f"]]

    assert means() == [1508, 1436, 1508]
    logged(plant, "maintenance", "09:00", "12:00")
    assert means() == [1508, 1508]


def test_the_daily_record(plant, regulator, signed_in):
    logged(plant, "outage", "13:00", "14:00", note="Flame failure")
    logged(plant, "bypass", "14:30", "15:30")
    (day,) = daily_records(plant, dt.date(2025, 3, 1), dt.date(2025, 3, 31))
    # The line ran 06:00 to 15:30 less the outage; the device, an hour of bypass less.
    assert (day.line_hours, day.device_hours, day.outage_hours, day.bypass_hours) == (
        Decimal("8.5"),
        Decimal("7.5"),
        1,
        1,
    )
    # Eight hours of six readings, two of them dead.
    assert (day.lines, day.readings, day.monitored_hours) == (["Coater"], 46, 8)
    assert day.excursions == ["09:00 to 12:00: Temperature 1436 °F, below 1450"]
    client, query = signed_in(regulator), {"device": "RTO 1", "day": DAY}
    assert "Outage 13:00 to 14:00: Flame failure" in client.get(plant.url("device-record"), query).text
    download = client.get(plant.url("device-record-download", "csv"), query).getvalue().decode("utf-8-sig")
    (row,) = csv.DictReader(io.StringIO(download))
    assert (row["Type"], row["Test in force"], row["Device ran (h)"]) == ("Thermal oxidizer", "2024-05-01", "7.50")


def test_odd_addresses_and_files_get_plain_answers(plant, operator, outsider, signed_in):
    client = signed_in(operator)
    assert client.get(plant.url("device"), {"device": "None such"}).status_code == 404
    assert signed_in(outsider).get(plant.url("device"), {"device": "RTO 1"}).status_code == 404
    odd = {"device": "RTO 1", "span": "eon", "day": "9999-12-31", "loaded": "9" * 30}
    assert "March 2025" in client.get(plant.url("device"), odd).text
    file = ContentFile(b"%PDF-1.4", "chart.pdf")
    assert "it is a PDF" in client.post(plant.url("recorder-upload"), {"device": "RTO 1", "file": file}).text
    assert "rto.csv" in client.get(plant.url("recorder-files")).text
    assert Reading.current(plant).count() == 66
