"""Control devices: their tests and readings, excursions and gaps, and the credit that a day earns."""

from rulebook.engine.monitoring.day import DeviceDay
from rulebook.engine.monitoring.monitor import (
    AS_TESTED,
    NO_READINGS,
    LogEntry,
    MemoryMonitor,
    Monitor,
    Reading,
    as_tested,
)
from rulebook.engine.monitoring.records import (
    ChartExcursion,
    Container,
    Controls,
    CoverInspection,
    Device,
    Parameter,
    PerformanceTest,
    Shift,
    TestedMass,
)

__all__ = [
    "AS_TESTED",
    "NO_READINGS",
    "ChartExcursion",
    "Container",
    "Controls",
    "CoverInspection",
    "Device",
    "DeviceDay",
    "LogEntry",
    "MemoryMonitor",
    "Monitor",
    "Parameter",
    "PerformanceTest",
    "Reading",
    "Shift",
    "TestedMass",
    "as_tested",
]


def judge_device(controls, monitor, *, device, day, zone, rule, ended):  # noqa: ANN001, ANN202
    """Until the engine's day uses `served.DeviceDays`."""
    from rulebook.dates import Horizon
    from rulebook.engine.monitoring import day as judging
    from rulebook.engine.monitoring import hours, served, watch

    horizon = Horizon(day, day + hours.DAY * 2 if ended else day)
    terms = {"device": device, "day": day, "zone": zone, "regime": served.regime_under(rule), "horizon": horizon}
    return judging.judge_device(watch.Watch(controls=controls, monitor=monitor, **terms))
