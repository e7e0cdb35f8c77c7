"""Charts of values over time, as SVG that needs no script, style sheet or font.

On a page a chart stretches to its box while its text keeps its size. Given a width, it is a picture for a PDF.
"""

import datetime as dt
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from html import escape
from typing import Literal, NamedTuple

from django.utils.safestring import SafeString, mark_safe

from ledger.templatetags.ledger import figure
from rulebook.dates import months_between

When = dt.date | dt.datetime  # a date is that whole day
Number = Decimal | float

_INK, _MUTED, _RULE, _LIMIT = "#0f6470", "#55636e", "#e3e8ec", "#b0221b"
_TONES = {"fail": _LIMIT, "incomplete": "#a86f00", "review": "#5a3d99", "plain": "#8d9aa5"}
_LEFT, _RIGHT, _TOP, _BOTTOM = 46, 8, 26, 22
_DAY = 86400
_TICKS = 6  # as many as fit on a phone


class Point(NamedTuple):
    """A value of None is unknown: it is drawn as a question mark and breaks the line."""

    when: When
    value: Number | None
    tone: str = ""  # "fail", "incomplete", "review" or "plain"; any other status takes the series' color
    url: str = ""
    title: str = ""
    until: When | None = None  # the end of a period, such as a month
    low: Number | None = None  # a band runs from here up to the value
    hollow: bool = False  # not final, or a forecast


class Series(NamedTuple):
    points: Sequence[Point]
    style: Literal["points", "bars", "line", "dashed", "band"] = "points"
    tone: str = ""


class Limit(NamedTuple):
    """One step of a limit. With no dates it spans the chart."""

    value: Number
    first: When | None = None
    last: When | None = None


class Span(NamedTuple):
    first: When
    last: When
    title: str
    tone: str = "plain"


def _seconds(when: When, *, end: bool = False) -> float:
    """By the clock on the wall, so that ticks fall on local hours."""
    if isinstance(when, dt.datetime):
        return when.toordinal() * _DAY + when.hour * 3600 + when.minute * 60 + when.second
    return (when.toordinal() + end) * _DAY


def _tag(name: str, inside: str = "", **attributes: object) -> str:
    """Whatever holds anyone's words must be escaped already."""
    written = "".join([f' {key.replace("_", "-")}="{value}"' for key, value in attributes.items()])
    return f"<{name}{written}>{inside}</{name}>"


def _number(value: float) -> str:
    return f"{value / 1000:,.6g}k" if abs(value) >= 100_000 else f"{value:,.6g}"


def _value_ticks(values: Sequence[float], *, from_zero: bool) -> list[float]:
    low, high = min(values, default=0.0), max(values, default=1.0)
    margin = (high - low) * 0.08 or abs(high) * 0.1 or 1
    low, high = 0 if from_zero and low >= 0 else low - margin, high + margin
    rough = (high - low) / 6
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * times for times in (1, 2, 5, 10) if power * times >= rough)
    return [n * step for n in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _time_ticks(start: float, end: float) -> list[tuple[float, str]]:
    first, last = (dt.date.fromordinal(int(seconds // _DAY)) for seconds in (start, end - 1))
    days = (end - start) / _DAY
    if days <= 2:
        step = next((hours for hours in (1, 3, 6) if days * 24 / hours <= _TICKS), 12) * 3600
        times = range(math.ceil(start / step) * step, int(end), step)
        return [(time, f"{time % _DAY // 3600:02}:00") for time in times]
    if days <= 75:
        step = next(step for step in (1, 2, 7, 14) if days / step <= _TICKS)
        dates = (first + dt.timedelta(days=n) for n in range(0, math.ceil(days), step))
        return [(_seconds(day), f"{day:%b} {day.day}") for day in dates if _seconds(day) >= start]
    months = [month for month in months_between(first, last) if _seconds(month) >= start]
    step = next((step for step in (1, 2, 3, 6, 12) if len(months) / step <= _TICKS), 12 * math.ceil(len(months) / 72))
    months = [month for month in months if (month.year * 12 + month.month - 1) % step == 0]
    return [(_seconds(month), f"{month:%Y}" if month.month == 1 else f"{month:%b}") for month in months]


@dataclass
class _Plot:
    start: float
    end: float
    ticks: list[float]
    width: int | None
    bottom: int

    def across(self, share: float) -> str:
        return f"{share * self.width:.1f}" if self.width else f"{share * 100:.2f}%"

    def share(self, seconds: float) -> float:
        return min(max((seconds - self.start) / (self.end - self.start), 0), 1)

    def extent(self, first: When, last: When | None) -> tuple[float, float]:
        return self.share(_seconds(first)), self.share(_seconds(last or first, end=True))

    def middle(self, point: Point) -> float:
        return sum(self.extent(point.when, point.until)) / 2

    def y(self, value: Number) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        return round(self.bottom - (max(float(value), low) - low) / (high - low) * (self.bottom - _TOP), 1)

    def line(self, left: float, right: float, y1: float, y2: float, **look: object) -> str:
        return _tag("line", "", x1=self.across(left), x2=self.across(right), y1=y1, y2=y2, **look)

    def box(self, left: float, right: float, top: float, bottom: float, title: str = "", **look: object) -> str:
        """Large enough to see, however small it is."""
        size = {"width": self.across(max(right - left, 0.003)), "height": round(max(bottom - top, 1), 1)}
        return _tag("rect", title and _tag("title", escape(title)), x=self.across(left), y=top, **size, **look)

    def axes(self) -> Iterator[str]:
        for tick in self.ticks:
            yield self.line(0, 1, self.y(tick), self.y(tick), stroke=_RULE)
            yield _tag("text", _number(tick), x=-6, y=self.y(tick) + 4, text_anchor="end")
        for seconds, label in _time_ticks(self.start, self.end):
            share = self.share(seconds)
            yield self.line(share, share, self.bottom, self.bottom + 4, stroke=_TONES["plain"])
            anchor = "end" if share > 0.94 else "middle"
            yield _tag("text", label, x=self.across(share), y=self.bottom + 17, text_anchor=anchor)

    def limits(self, limits: Sequence[Limit]) -> Iterator[str]:
        look = {"stroke": _LIMIT, "stroke_width": 1.5, "stroke_dasharray": "6 3", "pointer_events": "none"}
        before = None
        for value, first, last in limits:
            left = self.share(_seconds(first)) if first else 0
            right = self.share(_seconds(last, end=True)) if last else 1
            if before and before[0] == left:
                yield self.line(left, left, before[1], self.y(value), **look)
            yield self.line(left, right, self.y(value), self.y(value), **look)
            before = right, self.y(value)

    def series(self, series: Series) -> Iterator[str]:
        color = _TONES.get(series.tone, _INK)
        if series.style in ("line", "dashed"):
            look = {
                "stroke": color,
                "stroke_width": 2,
                "stroke_dasharray": "3 3" if series.style == "dashed" else "none",
            }
            for one, other in itertools.pairwise(series.points):
                if one.value is not None and other.value is not None:
                    yield self.line(
                        self.middle(one), self.middle(other), self.y(one.value), self.y(other.value), **look
                    )
        for point in series.points:
            mark = self._mark(point, series, _TONES.get(point.tone, color))
            if (title := escape(point.title)) and mark:
                mark = f"<g><title>{title}</title>{mark}</g>"
            # The same links stand in a table or calendar near by, so the keyboard is spared a stop at every point.
            linked = point.url and not self.width
            yield _tag("a", mark, href=escape(point.url), tabindex=-1, aria_label=title or "Open") if linked else mark

    def _mark(self, point: Point, series: Series, color: str) -> str:
        x = self.across(self.middle(point))
        if point.value is None:
            return _tag("text", "?", x=x, y=self.bottom - 4, text_anchor="middle", font_weight=700, fill="#7d5200")
        y = self.y(point.value)
        left, right = self.extent(point.when, point.until)
        if series.style == "band":
            return self.box(left, right, y, y if point.low is None else self.y(point.low), fill=color, opacity=0.35)
        if series.style == "bars":
            gap, zero = (right - left) * 0.14, self.y(0)
            look = {"fill": color, "stroke": color, "fill_opacity": 0.25 if point.hollow else 0.85}
            return self.box(left + gap, right - gap, min(y, zero), max(y, zero), "", **look)
        if point.tone in ("fail", "incomplete"):  # a shape as well as a color
            sign = "×" if point.tone == "fail" else "?"
            face = _tag("text", sign, x=x, y=y + 4, text_anchor="middle", font_weight=700, fill="#fff")
            return _tag("circle", cx=x, cy=y, r=6.5, fill=color) + face
        if series.style != "points" and len(series.points) > 60 and not point.url:
            return ""
        look = {"fill": "#fff" if point.hollow else color, "stroke": color, "stroke_width": 1.5}
        return _tag("circle", "", cx=x, cy=y, r=1.8 if len(series.points) > 40 else 3, **look)


def chart(
    *,
    title: str,
    unit: str,
    series: Sequence[Series],
    limits: Sequence[Limit] = (),
    limit_label: str = "Limit",
    spans: Sequence[Span] = (),
    first: When | None = None,
    last: When | None = None,
    from_zero: bool = True,
    width: int | None = None,
    height: int = 190,
) -> SafeString:
    """Empty where there is nothing to draw. `title` is what a screen reader says; give times in the facility's zone."""
    points = [point for each in series for point in each.points]
    if not points and not (first and last):
        return SafeString("")
    start = _seconds(first) if first else min(_seconds(point.when) for point in points)
    end = _seconds(last, end=True) if last else max(_seconds(p.until or p.when, end=True) for p in points)
    values = [float(value) for point in points for value in (point.value, point.low) if value is not None]
    ticks = _value_ticks(values + [float(limit.value) for limit in limits], from_zero=from_zero)
    plot = _Plot(start, max(end, start + 60), ticks, width and width - _LEFT - _RIGHT, height - _BOTTOM)

    parts = [
        plot.box(
            *plot.extent(span.first, span.last), _TOP, plot.bottom, span.title, fill=_TONES[span.tone], opacity=0.16
        )
        for span in spans
    ]
    parts += [*plot.axes(), *(part for each in series for part in plot.series(each)), *plot.limits(limits)]
    parts.append(_tag("text", escape(unit), x=2 - _LEFT, y=12))
    if limits and limit_label:
        label = escape(f"- - {limit_label} {figure(Decimal(str(limits[-1].value)))}")
        parts.append(_tag("text", label, x=plot.across(1), y=12, text_anchor="end", fill=_LIMIT, font_weight=600))
    body = _tag("title", escape(title)) + _tag("g", "".join(parts), transform=f"translate({_LEFT})")
    frame: dict[str, object] = {"height": height, "font_size": 12, "fill": _MUTED, "aria_label": escape(title)}
    if width:
        frame |= {"xmlns": "http://www.w3.org/2000/svg", "width": width, "viewBox": f"0 0 {width} {height}"}
    else:
        frame |= {"class": "plot", "width": "84%", "overflow": "visible"}
    role = "group" if any(point.url for point in points) else "img"
    return mark_safe(_tag("svg", body, role=role, **frame))
