"""From one day's entries to what each adds to each pool. Verdicts and traces both start here."""

import datetime as dt
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import partial
from typing import NamedTuple
from zoneinfo import ZoneInfo

from rulebook.chemistry.units import WEIGHT_UNITS, in_base_unit
from rulebook.dates import Dated, Horizon, change_days
from rulebook.engine.checks import LINE_SETUP
from rulebook.engine.control import NO_DEVICE, Control, control_from
from rulebook.engine.monitoring import DeviceDay, Monitor, judge_device
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result, Status
from rulebook.engine.shares import Part
from rulebook.engine.usage import Applied, Entry, LineDay, apply
from rulebook.records import Line, Use, manner_of
from rulebook.rules.registry import GENERAL, RULEBOOK, RULES, monitoring_under, rules_of
from rulebook.words import name_key


class DayParts(NamedTuple):
    parts: list[Part]
    line_days: dict[str, LineDay]  # by line
    results: list[Result]  # those that need no sums


def _eras(plant: Plant) -> list[dt.date]:
    """The days on which anything but a line or a material changes how a use is treated."""
    rows: list[Dated] = [row for rule in RULES.values() for row in (*rule.table.rows, *rule.thresholds.values())]
    rows += [*plant.own_limits, *plant.exclusions, *plant.inclusions, *plant.approvals, *plant.transfer, *plant.limits]
    rows += [row for table in plant.tables.values() for row in table if hasattr(row, "from_date")]
    return change_days(rows)


def _ways_applied(plant: Plant) -> dict[Hashable, dict[Hashable, Applied]]:
    return {}


def _entries(plant: Plant, day: dt.date, line: Line, uses: Sequence[Use]) -> list[Entry]:
    era = bisect_right(plant.remember(_eras), day)
    seen = plant.remember(_ways_applied).setdefault((line.line, line.from_date, line.rule, era), {})
    entries = []
    for use in uses:
        product = plant.product_on(use.material, day)
        key = (product, use.unit in WEIGHT_UNITS, manner_of(use))
        applied = seen.get(key)
        if applied is None:
            applied = seen[key] = apply(plant, line, product, use, era)
        entries.append(Entry(use, use.amount if use.unit == "gal" else in_base_unit(use.amount, use.unit), applied))
    return entries


class _Devices:
    """Judges each device once for a day and rule."""

    def __init__(self, plant: Plant, monitor: Monitor, horizon: Horizon) -> None:
        self.plant, self.monitor, self.horizon = plant, monitor, horizon
        self.judged: dict[tuple[str, str, dt.date], DeviceDay] = {}

    def day(self, line: Line, day: dt.date) -> DeviceDay:
        key = (name_key(line.device), line.rule, day)
        if key not in self.judged:
            self.judged[key] = judge_device(
                self.plant.controls,
                self.monitor,
                device=line.device,
                day=day,
                zone=ZoneInfo(self.plant.profile.time_zone),
                rule=line.rule,
                ended=self.horizon.ended(day),
            )
        return self.judged[key]

    def control(self, line: Line, day: dt.date, *, ran: bool = True) -> Control:
        return control_from(line.device, self.day(line, day), ran=ran) if line.device else NO_DEVICE


def split_day(plant: Plant, day: dt.date, uses: Sequence[Use], monitor: Monitor, horizon: Horizon) -> DayParts:
    by_line = defaultdict(list)
    for use in uses:
        if use.amount:
            by_line[name_key(use.line)].append(use)
    found = DayParts([], {}, [])
    lines = []
    for _, line_uses in sorted(by_line.items()):
        line = plant.line_on(line_uses[0].line, day)
        if line is None or (line.rule and line.rule not in RULEBOOK):
            line = Line(line=line_uses[0].line)
            found.results.append(_no_set_up(line.line, day, horizon))
        lines.append((line, _entries(plant, day, line, line_uses)))

    devices = _Devices(plant, monitor, horizon)
    running = _running_devices(lines)
    for line in running.values():
        found.results.extend(devices.day(line, day).results)
    for line, entries in lines:
        control = devices.control(line, day, ran=name_key(line.device) in running)
        line_day = LineDay(plant, day, line, entries, control, partial(devices.control, line), horizon)
        if line.device and line.rule and (removal := RULES[line.rule].removal):
            line_day = line_day._replace(removal=removal(line_day))
        found.line_days[line.line] = line_day
        for rule in rules_of(plant, line):
            found.parts.extend(rule.parts(line_day))
            if rule.judge_line_day:
                found.results.extend(rule.judge_line_day(line_day))
    return found


def _running_devices(lines: Sequence[tuple[Line, list[Entry]]]) -> dict[str, Line]:
    """Each device with production that day, and the line whose rule is strictest about its readings."""
    running: dict[str, Line] = {}
    for line, entries in lines:
        if line.device and any(entry.applied.purpose == "production" for entry in entries):
            other = running.get(name_key(line.device))
            if other is None or (line.rule and not (other.rule and monitoring_under(other.rule).voids_credit)):
                running[name_key(line.device)] = line
    return running


def _no_set_up(name: str, day: dt.date, horizon: Horizon) -> Result:
    return Result(
        check=LINE_SETUP.key,
        rule=GENERAL.key,
        line=name,
        start=day,
        end=day,
        status=Status.INCOMPLETE,
        final=horizon.ended(day),
        note=f"{name} has no set-up in force on this day: enter one from an earlier date.",
    )
