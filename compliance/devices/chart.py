"""The geometry of a device's charts. Both axes run from 0 to 100, so that a chart fits any width."""

import datetime as dt
import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from zoneinfo import ZoneInfo

from compliance.devices.window import Window
from rulebook.engine.monitoring.hours import blocks, day_span

Point = Sequence[float]  # POSIX time and value
Level = tuple[float, float, float]  # from one POSIX time to another, at a value


class Band(NamedTuple):
    kind: str
    x: str
    width: str
    title: str


class Tick(NamedTuple):
    at: str
    label: str
    minor: bool = False  # left out on a narrow screen


@dataclass
class Trace:
    """What is known of one quantity in the window."""

    label: str
    unit: str
    points: list[Point] = field(default_factory=list)  # joined by a line where they are close
    cycles: list[Point] = field(default_factory=list)
    left_out: list[Point] = field(default_factory=list)
    means: list[Level] = field(default_factory=list)
    limits: dict[str, list[Level]] = field(default_factory=dict)  # by the threshold's label
    excursions: list[tuple[float, float | None, str]] = field(default_factory=list)  # time, value and title


class TimeAxis:
    def __init__(self, window: Window, zone: ZoneInfo) -> None:
        self.window, self.zone = window, zone
        self.start = day_span(window.first, zone).start.timestamp()
        self.end = day_span(window.last, zone).end.timestamp()

    def x(self, time: float) -> float:
        return min(max((time - self.start) / (self.end - self.start), 0), 1) * 100

    def band(self, kind: str, start: dt.datetime, end: dt.datetime, title: str) -> Band:
        """Wide enough to see, however short it was."""
        left, right = self.x(start.timestamp()), self.x(end.timestamp())
        return Band(kind, f"{min(left, 99.7):.2f}", f"{max(right - left, 0.3):.2f}", title)

    def zooms(self) -> list[tuple[Window, Band]]:
        spans = ((p, day_span(p.first, self.zone).start, day_span(p.last, self.zone).end) for p in self.window.parts())
        return [(part, self.band("zoom", start, end, part.title)) for part, start, end in spans]

    def ticks(self) -> list[Tick]:
        span = self.window.span
        if span == "day":
            starts = [block.start for block in blocks(self.window.day, self.zone)]
        else:
            starts = [day_span(part.first, self.zone).start for part in self.window.parts()][
                :: 3 if span == "month" else 1
            ]
        pattern = {"year": "{0:%b}", "month": "{0:%b} {0.day}", "week": "{0:%a} {0.day}", "day": "{0:%H:%M}"}[span]
        return [
            Tick(f"{self.x(start.timestamp()):.2f}", pattern.format(start.astimezone(self.zone)), bool(n % 2))
            for n, start in enumerate(starts)
            if self.x(start.timestamp()) < 93
        ]


class Chart:
    def __init__(self, trace: Trace, axis: TimeAxis) -> None:
        self.trace, self._axis = trace, axis
        values = [value for _, value in (*trace.points, *trace.cycles)]
        values += [level[2] for levels in trace.limits.values() for level in levels]
        values += [value for _, value, _ in trace.excursions if value is not None]
        values = values or [value for _, value in trace.left_out] or [0.0]
        low, high = min(values), max(values)
        margin = (high - low) * 0.06 or abs(high) * 0.05 or 1
        rough = (high - low + 2 * margin) / 5
        power = 10.0 ** math.floor(math.log10(rough))
        self._step = next(power * times for times in (1, 2, 5, 10) if power * times >= rough)
        self._steps = range(math.floor((low - margin) / self._step), math.ceil((high + margin) / self._step) + 1)
        self._low, self._high = self._steps[0] * self._step, self._steps[-1] * self._step

    def _y(self, value: float) -> str:
        return f"{min(max((self._high - value) / (self._high - self._low), 0), 1) * 100:.2f}"

    def _at(self, time: float, value: float) -> str:
        return f"{self._axis.x(time):.2f} {self._y(value)}"

    def _line(self, points: Sequence[Point]) -> str:
        """Broken wherever readings stop, so that a gap is never drawn as a temperature."""
        waits = sorted(after[0] - before[0] for before, after in itertools.pairwise(points))
        longest = min(waits[len(waits) // 2] * 1.6, 4.1 * 3600) if waits else 0
        parts, previous = [], -math.inf
        for time, value in points:
            parts.append(f"L{self._at(time, value)}" if time - previous <= longest else f"M{self._at(time, value)}h0")
            previous = time
        return "".join(parts)

    def _levels(self, levels: Iterable[Level]) -> str:
        return "".join(f"M{self._at(start, value)}H{self._axis.x(end):.2f}" for start, end, value in levels)

    def paths(self) -> dict[str, str]:
        """By class, from the back to the front."""
        trace = self.trace
        sparse = trace.points if len(trace.points) <= 100 else []
        drawn = {
            "left-out": self._line(trace.left_out),
            "trace": self._line(trace.points),
            "dots": "".join(f"M{self._at(time, value)}h0" for time, value in (*sparse, *trace.cycles)),
            "mean": self._levels(trace.means),
            "threshold": self._levels(level for levels in trace.limits.values() for level in levels),
        }
        return {name: path for name, path in drawn.items() if path}

    def ticks(self) -> list[Tick]:
        return [Tick(self._y(n * self._step), f"{n * self._step:,.8g}") for n in self._steps]

    def marks(self) -> list[tuple[str, str, str]]:
        """Each excursion's x, y and title. Of those that would fall on one spot, the last."""
        spots = {
            (f"{self._axis.x(time):.1f}", "100" if value is None else self._y(value).partition(".")[0]): title
            for time, value, title in self.trace.excursions
        }
        return [(x, y, title) for (x, y), title in spots.items()]

    def thresholds(self) -> str:
        values = (f"{level[2]:,.8g}" for levels in self.trace.limits.values() for level in levels)
        return ", ".join(dict.fromkeys(values))
