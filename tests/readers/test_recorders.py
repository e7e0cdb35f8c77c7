"""Recorder files as makers' software saves them. Every one is invented."""

import datetime as dt
import random
from dataclasses import replace
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
import xlsxwriter

from readers.files import open_sheets
from readers.marks import DEAD
from readers.problems import UnreadableFile
from readers.recorder_guesses import guess_mapping
from readers.recorder_rows import RecorderRows, mapping_fault
from readers.recorders import STANDARD, recordings

ZONE = ZoneInfo("America/Chicago")


@pytest.fixture
def opened(tmp_path):
    def open_text(text):
        path = tmp_path / "recorder.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return recordings(open_sheets(path))[0]

    return open_text


def values_in(recording, device_type="thermal", parameters=(), **changes):
    mapping = replace(guess_mapping(recording, device_type=device_type, parameters=parameters), **changes)
    assert mapping_fault(recording, mapping) == ""
    return [values for _, values in RecorderRows(recording, mapping, ZONE)]


def temperatures(recording, **changes):
    return sorted((f"{row['time']:%m-%d %H:%M}", row["temp_f"]) for row in values_in(recording, **changes))


# 06:00 and 18:30 on March 4 in Chicago, six hours behind UTC. 800 and 815.5 °C are 1472 and 1499.9 °F.
SAME_READINGS = {
    "plain": "time,temp_f\n2025-03-04T06:00,1472\n2025-03-04T18:30,1499.9\n",
    "notes and units": (
        "Recorder export\nModel,PR-20\nStart,3/4/2025,6:00:00 AM,60\nTemperature unit: Celsius\n\n"
        "Date,Time,Setpoint,Combustion chamber,Stack\n,,°C,°C,°C\n"
        "3/4/2025,6:00:00 AM,820,800,90\n3/4/2025,6:30:00 PM,820,815.5,91\n\nMin,,820,800,90\nEnd of data\n"
    ),
    "unit in the notes": "Units: deg C\nTimestamp,TC1\n2025/03/04 06:00:00.000,800\n2025/03/04 18:30:00.000,815.5\n",
    "european": "Datum;Zeit;Temp [°C]\n04.03.2025;06:00;800,0\n04.03.2025;18:30;815,5\n".encode("cp1252"),
    "utf-16 tabs": "Date\tTime\tTemp (F)\n03/04/25\t18:30\t1499.9\n03/04/25\t06:00\t1472\n".encode("utf-16"),
    "offsets": "Time,Temp F\n2025-03-04T12:00:00Z,1472\n2025-03-04T18:30:00-06:00,1499.9\n",
    "offset column": "Time,Offset,Temp F\n2025-03-04 06:00,-06:00,1472\n2025-03-04 19:30,-05:00,1499.9\n",
    "utc heading": "Time (UTC),Temp (°F)\n2025-03-04 12:00,1472\n2025-03-05 00:30,1499.9\n",
    "zone note": "Time zone: GMT-05:00\n#,Date Time,Temp °F\n1,03/04/25 07:00 AM,1472\n2,03/04/25 07:30 PM,1499.9\n",
    "thousands": 'Date,Time,Temp F\n4-Mar-2025,0600,"1,472"\n4-Mar-2025,1830,"1,499.9"\n',
    "units in cells": "Time,Temp F\nMar 4 2025 6:00 AM,800 °C\nMar 4 2025 6:30 PM,1499.9 F\n",
    "pages": "Time,Temp F\n2025-03-04 06:00,1472\n\nPage 2\nTime,Temp F\n2025-03-04 18:30,1499.9\n",
}
EXPECTED = [("03-04 12:00", 1472), ("03-05 00:30", Decimal("1499.9"))]


@pytest.mark.parametrize("shape", SAME_READINGS)
def test_each_shape_gives_the_same_readings(opened, shape):
    assert temperatures(opened(SAME_READINGS[shape])) == EXPECTED


def test_a_workbook_with_a_sheet_a_day(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "r.xlsx") as book:
        date, clock = (book.add_format({"num_format": pattern}) for pattern in ("m/d/yyyy", "h:mm"))
        book.add_worksheet("About").write(0, 0, "Oxidizer")
        for time, value in ((dt.time(6), 1472), (dt.time(18, 30), 1499.9)):
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["Date", "Time", "Temp °F"])
            sheet.write(1, 0, dt.date(2025, 3, 4), date)
            sheet.write(1, 1, time, clock)
            sheet.write(1, 2, value)
    assert [row for found in recordings(open_sheets(tmp_path / "r.xlsx")) for row in temperatures(found)] == EXPECTED


@pytest.mark.parametrize(
    "mark",
    ["OVER", "+OVER", "-----", "-9999", "-9999.0", "9999", "-999.9", "3276.7", "9.9E+37", "#N/A", "Burnout", "***"],
)
def test_a_mark_is_never_a_temperature(opened, mark):
    recording = opened(f"Time,Temp °C\n2025-03-04 06:00,{mark}\n2025-03-04 06:01,999\n")
    assert temperatures(recording) == [("03-04 12:00", DEAD), ("03-04 12:01", Decimal("1830.2"))]


def test_degrees_are_never_assumed(opened):
    recording = opened("Time,Chamber\n2025-03-04 06:00,800\n")
    assert "°C or °F" in mapping_fault(recording, guess_mapping(recording, device_type="thermal"))
    assert temperatures(recording, degrees="C") == [("03-04 12:00", 1472)]


def test_between_two_thermocouples_a_person_chooses(opened):
    recording = opened("Time,Chamber A (F),Chamber B (F)\n2025-03-04 06:00,1500,1400\n")
    assert "at least one column" in mapping_fault(recording, guess_mapping(recording, device_type="thermal"))


def test_a_stack_is_never_taken_for_the_chamber(opened):
    recording = opened("Time,Stack (F)\n2025-03-04 06:00,1500\n")
    assert "at least one column" in mapping_fault(recording, guess_mapping(recording, device_type="thermal"))


def test_a_remembered_mapping_follows_its_columns_and_yields_to_the_file(opened):
    first = opened("Time,A,B\n2025-03-04 06:00,1,2\n")
    earlier = replace(guess_mapping(first, device_type="thermal"), roles={"time": "moment", "b": "temp_f"}, degrees="F")
    moved = opened("Unit: °C\nB,Time,A\n800,2025-03-04 06:00,1\n")
    mapping = guess_mapping(moved, device_type="thermal", earlier=earlier)
    assert [values["temp_f"] for _, values in RecorderRows(moved, mapping, ZONE)] == [1472]


def test_the_channels_of_other_devices(opened):
    time = dt.datetime(2025, 3, 4, 12, tzinfo=dt.UTC)
    catalytic = opened("Time,Bed outlet,Bed inlet,Capture airflow\n,F,F,scfm\n2025-03-04 06:00,770,650,45000\n")
    assert values_in(catalytic, "catalytic", ["Capture airflow"]) == [
        {"time": time, "parameter": "Capture airflow", "value": 45000},
        {"time": time, "temp_f": 650, "outlet_temp_f": 770},
    ]
    carbon = opened("Time,Outlet VOC (ppm),Steam (kg),Bed temp (C)\n2025-03-04 06:00,40,453.59237,40\n")
    assert values_in(carbon, "carbon") == [{"time": time, "outlet_ppm": 40, "steam_lb": 1000, "bed_temp_f": 104}]


def autumn(rows):
    return "Time,Temp F\n" + "".join(f"2025-11-02 {clock},{value}\n" for clock, value in rows)


AUTUMN = [("00:30", 1), ("01:00", 2), ("01:30", 3), ("01:00", 4), ("01:30", 5), ("02:00", 6)]
AUTUMN_UTC = [
    (f"11-02 {clock}", n) for n, clock in enumerate(["05:30", "06:00", "06:30", "07:00", "07:30", "08:00"], 1)
]


@pytest.mark.parametrize("part", [slice(None), slice(None, None, -1), slice(3), slice(2, None), slice(3, None)])
def test_the_repeated_hour_is_read_twice_wherever_a_file_starts(opened, part):
    assert temperatures(opened(autumn(AUTUMN[part]))) == sorted(AUTUMN_UTC[part])


def test_shuffled_rows_lose_nothing_of_the_repeated_hour(opened):
    for seed in range(20):
        found = temperatures(opened(autumn(random.Random(seed).sample(AUTUMN, 6))))
        assert [time for time, _ in found] == [time for time, _ in AUTUMN_UTC]
        assert sorted(value for _, value in found) == [1, 2, 3, 4, 5, 6]


def test_the_missing_hour_shows_a_clock_that_never_changes(opened):
    assert temperatures(opened("Time,Temp F\n2025-03-09 01:59,1\n2025-03-09 03:00,2\n")) == [
        ("03-09 07:59", 1),
        ("03-09 08:00", 2),
    ]
    recording = opened("Time,Temp F\n2025-03-09 02:30,1\n2025-07-01 24:00,2\n")
    with pytest.raises(UnreadableFile, match=r"row 2.* standard time"):
        temperatures(recording)
    assert temperatures(recording, clock=STANDARD) == [("03-09 08:30", 1), ("07-02 06:00", 2)]


def test_one_date_settles_the_order_of_all(opened):
    found = temperatures(opened("Date,Time,Temp F\n04/03/2025,06:00,1\n13/03/2025,06:00,2\n"))
    assert found == [("03-04 12:00", 1), ("03-13 11:00", 2)]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2025-02-30 06:00,1400", "is not a date"),
        (",1400", "is not a date"),
        ("Mar 44 2025 06:00,1400", "is not a date"),
        ("2025-03-04 06:01,14o0", "14o0"),
        ("2025-03-04 06:01,1,400", "more cells"),
    ],
)
@pytest.mark.parametrize("place", [0, 1, 2])
def test_a_faulty_row_is_named_and_never_passed_over(opened, row, cause, place):
    rows = ["2025-03-04 06:00,1500", "2025-03-04 06:02,1500"]
    rows.insert(place, row)
    with pytest.raises(UnreadableFile, match=f"row {place + 2}.*{cause}"):
        temperatures(opened("\n".join(["Time,Temp F", *rows])))


def test_a_file_with_no_readings_is_refused(opened):
    with pytest.raises(UnreadableFile, match="no readings were found"):
        opened("material,density\nPrimer,9.5\n")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Date,Time,Half,Temp F\n3/3/25,6:00,AM,1500\n3/3/25,1:00,PM,1400", ["03-03 12:00", "03-03 19:00"]),
        ("Date (dd/mm/yyyy),Time,Temp F\n03/02/2025,06:00,1500", ["02-03 12:00"]),
    ],
)
def test_what_else_a_file_says_of_its_times(opened, text, expected):
    assert [time for time, _ in temperatures(opened(text))] == expected


def test_days_that_would_read_as_months_are_refused(opened):
    with pytest.raises(UnreadableFile, match="day or the month first"):
        temperatures(opened("Date,Time,Temp F\n01/02/2025,23:59,1500\n02/02/2025,00:00,1500"))


def test_a_value_of_bad_quality_is_a_dead_sensors(opened):
    recording = opened("Time,Temp F,Quality\n3/3/25 6:00,1500,Good\n3/3/25 6:01,1500,Bad")
    assert [figure for _, figure in temperatures(recording)] == [1500, DEAD]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Time,Tag,Value (F)\n3/3/25 6:00,Chamber,1500\n3/3/25 6:00,Stack,300", "several sensors"),
        ("Time,Inlet Temp F\n3/3/25 6:00,120", "Choose at least one"),
    ],
)
def test_other_sensors_are_not_taken_for_the_chamber(opened, text, words):
    recording = opened(text)
    assert words in mapping_fault(recording, guess_mapping(recording, device_type="thermal"))
