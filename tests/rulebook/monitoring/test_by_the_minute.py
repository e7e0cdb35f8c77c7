"""Random logs and readings, against a second calculation that walks through the day a quarter of an hour at a time."""

import datetime as dt
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.engine.monitoring import Controls, LogEntry, MemoryMonitor, PerformanceTest, Reading
from tests.rulebook.monitoring.oxidizer_line import one_day

ZONE = ZoneInfo("America/Chicago")
TESTED = {"capture_pct": Decimal(90), "destruction_pct": Decimal(90), "temp_f": Decimal(1500)}
CONTROLS = Controls(tests=[PerformanceTest(device="RTO", date=dt.date(2020, 1, 1), type="thermal", **TESTED)])
SLOTS = range(1, 91)  # quarters of an hour after midnight. Work that crosses one is in test_night_shifts.py
slots = st.sampled_from(SLOTS)
kinds = st.sampled_from(["operating", "operating", "maintenance", "outage", "bypass"])


@pytest.mark.parametrize("day", [dt.date(2025, 3, 4), dt.date(2025, 3, 9), dt.date(2025, 11, 2)])
@settings(max_examples=60)
@given(
    log=st.lists(st.tuples(kinds, slots, st.integers(1, 60)), max_size=5),
    temps=st.dictionaries(slots, st.sampled_from([1400, 1449, 1450, 1451, 1500]), max_size=25),
)
def test_both_calculations_agree(day, log, temps):
    def time(slot):
        return dt.datetime.combine(day, dt.time(), ZONE).astimezone(dt.UTC) + slot * dt.timedelta(minutes=15)

    log = [(kind, start, min(length, SLOTS.stop - start)) for kind, start, length in log]
    block = {n: time(n).astimezone(ZONE).hour // 3 * 3 for n in SLOTS}

    def during(*wanted):
        return {n for n in block for kind, start, length in log if kind in wanted and start <= n < start + length}

    running = (during("operating") or set(block)) - during("maintenance", "outage")
    seen = {hour: [temps[n] for n in running if n in temps and block[n] == hour] for hour in range(0, 24, 3)}
    dips = [hour for hour, values in seen.items() if values and Fraction(sum(values), len(values)) < 1450]
    gaps = sorted({block[n] for n in running & during("operating") if not seen[block[n]]})
    counted = [n for n in running if n in temps]
    if not counted or (not during("operating") and max(counted) - min(counted) < 12):
        gaps = [None]
    unexplained = during("outage") & (during("operating") or set(block))
    lost = during("bypass") | unexplained

    monitor = MemoryMonitor(
        [Reading("RTO", time(n), Decimal(temp)) for n, temp in temps.items()],
        [LogEntry("RTO", time(start), time(start + length), kind) for kind, start, length in log],
    )
    judged = one_day(CONTROLS, monitor, day, "mo-5.330")
    for check, expected in (("excursion", dips), ("monitoring-gap", gaps)):
        assert [r.start_time and r.start_time.hour for r in judged.results if r.check == check] == expected
    assert judged.efficiency == (0 if during("bypass") else None if gaps or unexplained else 81)
    assert float(judged.credit) == pytest.approx(0 if gaps else 1 - len(lost) / (len(lost | during("operating")) or 1))
