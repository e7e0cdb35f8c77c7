"""Control devices: their tests and readings, excursions and gaps, and the credit that a day earns."""

from rulebook.engine.monitoring.day import DeviceDay, judge_device
from rulebook.engine.monitoring.monitor import NO_READINGS, LogEntry, MemoryMonitor, Monitor, Reading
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
    "judge_device",
]
