"""From one day's entries to what each adds to each pool. Verdicts and traces both start here."""

import datetime as dt
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from rulebook.chemistry.units import WEIGHT_UNITS, in_base_unit
from rulebook.dates import Dated, Horizon, change_days, start_of
from rulebook.engine.checks import LINE_SETUP
from rulebook.engine.fates import Fate, Outcome, count_fates, pooled
from rulebook.engine.monitoring import Monitor
from rulebook.engine.monitoring.served import DeviceDays
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result, Status
from rulebook.engine.rule import Rule
from rulebook.engine.shares import Part
from rulebook.engine.sums import Sums
from rulebook.engine.usage import Applied, Entry, LineDay, apply
from rulebook.engine.worse_figures import has_doubts, with_doubts
from rulebook.records import Line, Use, manner_of
from rulebook.rules.registry import GENERAL, RULEBOOK, RULES, rules_of
from rulebook.words import name_key


class DayParts(NamedTuple):
    parts: list[Part]
    line_days: dict[str, LineDay]  # by line
    results: list[Result]  # those that need no sums
    fates: Sums  # how many entries of each line were judged, exempt and so on


def _eras(plant: Plant) -> list[dt.date]:
    """The days on which anything but a line or a material changes how a use is treated."""
    rows: list[Dated] = [row for rule in RULES.values() for row in (*rule.table.rows, *rule.thresholds.values())]
    rows += [*plant.own_limits, *plant.exclusions, *plant.approvals, *plant.transfer, *plant.limits]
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


def split_day(plant: Plant, day: dt.date, uses: Sequence[Use], monitor: Monitor, horizon: Horizon) -> DayParts:
    by_line = defaultdict(list)
    for use in uses:
        if use.amount:
            by_line[name_key(use.line)].append(use)
    lines = []
    for _, line_uses in sorted(by_line.items()):
        line = plant.line_on(line_uses[0].line, day)
        if line is None or (line.rule and line.rule not in RULEBOOK):
            line = Line(line=line_uses[0].line)
        lines.append((line, _entries(plant, day, line, line_uses)))

    devices = DeviceDays(plant, monitor, horizon)
    running = [line for line, entries in lines if any(entry.applied.purpose == "production" for entry in entries)]
    found = DayParts([], {}, devices.results(day, running), {})
    for line, entries in lines:
        control = devices.control(line, day, running)
        line_day = _with_removal(LineDay(plant, day, line, entries, control, partial(devices.control, line), horizon))
        found.line_days[line.line] = line_day
        by_rule = _parts_by_rule(line_day)
        for rule, parts in by_rule:
            found.parts.extend(pooled(parts))
            if rule.judge_line_day:
                found.results.extend(rule.judge_line_day(line_day))
        lack = _lacking_set_up(line_day)
        unjudged = Outcome(Fate.INCOMPLETE, LINE_SETUP.title) if lack else None
        fates, left_over = count_fates(line_day, by_rule[:1] if line.rule else by_rule, unjudged)
        found.fates.update(fates)
        found.results.extend((*lack, *left_over))
    return found


def parts_at_worst(line_days: Iterable[LineDay]) -> list[Part]:
    """The day's parts again, on the worse of any figures that disagree and with no credit for a failed test."""
    again = (_at_worst(line_day) if has_doubts(line_day) else line_day for line_day in line_days)
    return [part for each in again for _, parts in _parts_by_rule(each) for part in pooled(parts)]


def _at_worst(own: LineDay) -> LineDay:
    plant = own.plant.at_worst
    return _with_removal(
        own._replace(
            plant=plant,
            entries=_entries(plant, own.day, own.line, [entry.use for entry in own.entries]),
            control=own.control.at_worst(),
            control_on=lambda day: own.control_on(day).at_worst(),
        )
    )


def _with_removal(line_day: LineDay) -> LineDay:
    line = line_day.line
    removal = RULES[line.rule].removal if line.rule and line.device else None
    return line_day._replace(removal=removal(line_day)) if removal else line_day


def _parts_by_rule(line_day: LineDay) -> list[tuple[Rule, list[Part]]]:
    doubtful = has_doubts(line_day)
    made = ((rule, rule.parts(line_day)) for rule in rules_of(line_day.plant, line_day.line))
    return [(rule, list(with_doubts(line_day, parts) if doubtful else parts)) for rule, parts in made]


def _lacking_set_up(line_day: LineDay) -> list[Result]:
    """A blank rule on a later set-up is as likely a slip as a decision, so it takes a cited exclusion to count."""
    name, day = line_day.line.line, line_day.day
    if line_day.line.rule:
        return []
    started = [version for version in line_day.plant.line_versions(name) if start_of(version) <= day]
    if not started or started[-1].rule:
        note = f"{name} has no set-up in force on this day: enter one from an earlier date."
    elif any(version.rule for version in started) and any(entry.applied.subject for entry in line_day.entries):
        note = (
            f"{name} had a rule, and its set-up from {started[-1].from_date} has none. Put the rule back, or record "
            "an exclusion that cites why it no longer applies."
        )
    else:
        return []
    final = line_day.horizon.ended(day)
    return [
        Result(
            check=LINE_SETUP.key,
            rule=GENERAL.key,
            line=name,
            start=day,
            end=day,
            status=Status.INCOMPLETE,
            final=final,
            note=note,
        )
    ]
