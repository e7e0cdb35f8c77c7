"""A record set whose readings table is a recorder's file."""

import shutil

import pytest

from facilities.models.devices import Reading
from imports.record_sets import Refused, import_records
from tests.plants import MANAGER
from tests.record_sets import CASES

RECORDED = """Recorder export
Serial,00417

Device,Date,Time,Temp
,,,°C
Oven RTO,7/3/2025,7:00 AM,-9999
Oven RTO,7/2/2025,10:00 AM,OVER
Oven RTO,7/2/2025,7:00 AM,800
Oven RTO,7/3/2025,10:00 AM,-----
"""


@pytest.mark.django_db
def test_marks_units_and_separate_dates_are_read(tmp_path):
    for table in ("lines", "materials", "tests"):
        shutil.copy(CASES / "auto-plant" / f"{table}.csv", tmp_path)
    (tmp_path / "usage.csv").write_text("date,line,material,amount,unit\n")
    (tmp_path / "readings.csv").write_text(RECORDED, encoding="utf-8")
    facility, _ = import_records(path=tmp_path, actor=MANAGER, rehearse=False)
    assert [(f"{row.time:%d %H}", row.temp_f, row.dead) for row in Reading.current(facility).order_by("time")] == [
        ("02 12", 1472, ""),
        ("02 15", None, "temp_f"),
        ("03 12", None, "temp_f"),
        ("03 15", None, "temp_f"),
    ]


@pytest.mark.django_db
def test_a_time_has_one_value(tmp_path):
    for table in ("lines", "materials", "tests"):
        shutil.copy(CASES / "auto-plant" / f"{table}.csv", tmp_path)
    (tmp_path / "usage.csv").write_text("date,line,material,amount,unit\n")

    def send(*rows):
        text = "".join(f"Oven RTO,2025-11-02 {row}\n" for row in rows)
        (tmp_path / "readings.csv").write_text(f"device,time,temp_f,outlet_ppm\n{text}")
        return import_records(path=tmp_path, actor=MANAGER, rehearse=False)[0]

    facility = send("01:30,1500,", "01:30,1510,")  # the hour that repeats: 06:30 and 07:30 UTC
    with pytest.raises(
        Refused, match=r"row 2, column temp_f: Oven RTO already has 1500 at 2025-11-02 01:30:00, not 1400"
    ):
        send("01:30,1400,")
    send("01:30,1500,9")
    assert sorted((row.time.hour, row.temp_f or 0, row.outlet_ppm or 0) for row in Reading.current(facility)) == [
        (6, 0, 9),
        (6, 1500, 0),
        (7, 1510, 0),
    ]
