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
