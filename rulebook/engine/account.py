"""What is checked: where each entry of a period ended up, and whether each record that bears on it was used."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from rulebook.dates import add_months, month_end, start_of
from rulebook.engine.fates import Fate, Outcome, outcome_in
from rulebook.engine.monitoring import Monitor
from rulebook.engine.monitoring.events import device_events
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.engine.rule import Condition
from rulebook.engine.sums import History, pool_of, split_key, sums_between
from rulebook.records import Line
from rulebook.rules.registry import RULEBOOK, RULES
from rulebook.words import SOURCES, name_key

_DOUBTS = {
    Fate.LEFT_OVER: "{line} has {entries} that no check or exemption took in.",
    Fate.INCOMPLETE: "{line} has {entries} that cannot be checked until something is supplied.",
}


class UsageRow(NamedTuple):
    fate: Fate
    what: str
    citation: str
    entries: int


class LineAccount(NamedTuple):
    line: str
    rules: list[str]  # the names of those that it was under in the period
    usage: list[UsageRow]
    limits: list[str]  # the names of the limits on record that cover it
    rule_left_blank: bool = False  # it has a sector or an option, which mean nothing without a rule

    @property
    def covered(self) -> bool:
        return bool(self.rules or self.limits)

    def count(self, *fates: Fate) -> int:
        return sum(row.entries for row in self.usage if row.fate in fates)


class RecordRow(NamedTuple):
    what: str
    table: str
    id: int
    used: bool
    why: str = ""  # what it did, or why it was not used
    doubt: bool = False  # that it was not used may hide a deviation


class Account(NamedTuple):
    first: dt.date
    last: dt.date
    lines: list[LineAccount]
    records: list[RecordRow]

    @property
    def doubts(self) -> list[str]:
        """Each reason why the results of the period may not be the whole story."""
        found = []
        for line in self.lines:
            for fate, sentence in _DOUBTS.items():
                if count := line.count(fate):
                    found.append(sentence.format(line=line.line, entries=_entries(count)))
            if line.rule_left_blank and line.usage:
                found.append(f"{line.line} has a sector or a way of complying, but no rule: give it its rule.")
            if not line.covered and (count := line.count(Fate.NO_LIMIT)):
                found.append(f"No rule or permit limit covers {line.line}, which has {_entries(count)} of production.")
        return found + [f"{row.what} was not used. {row.why}" for row in self.records if row.doubt]

    @property
    def clean(self) -> bool:
        """Only then may a report say that there were no deviations."""
        return not self.doubts


def _entries(count: int) -> str:
    return "1 entry" if count == 1 else f"{count:,} entries"


def account_of(
    plant: Plant, history: History, monitor: Monitor, first: dt.date, last: dt.date, results: Iterable[Result]
) -> Account:
    """The calculations of `results` show which limits and opening totals were used. One result of each pool will do."""
    counts: dict[str, Counter[Outcome]] = defaultdict(Counter)
    names = {name_key(line.line): line.line for line in plant.lines_on(last)}
    tested: set[int] = set()
    for sums in sums_between(history, first, last):
        for key, tally in sums.items():
            pool = split_key(key)[0]
            if outcome := outcome_in(pool):
                line = pool_of(pool).line
                counts[name_key(line)][outcome] += int(tally.numerator)
                names.setdefault(name_key(line), line)
                tested.update(tally.versions)
    conditions = [condition for rule in RULES.values() for condition in rule.conditions(plant)]
    cited = {(figure.table, figure.id) for result in results for figure in result.working.figures}
    in_force = [each for each in conditions if each.first <= last and first <= each.last]
    lines = [_line(plant, name, counts[key], in_force, first, last) for key, name in sorted(names.items())]
    records = [
        *_limits(conditions, in_force, cited),
        *_opening_totals(plant, first, last, cited),
        *(
            RecordRow(event.what.rstrip("."), event.table, event.id, bool(event.lines), event.effect)
            for event in device_events(plant, monitor, first, last)
        ),
        *_laboratory_results(plant, first, last, tested),
    ]
    return Account(first, last, lines, records)


def _line(
    plant: Plant, name: str, counts: Counter[Outcome], conditions: Sequence[Condition], first: dt.date, last: dt.date
) -> LineAccount:
    later = (row for row in plant.line_versions(name) if first < start_of(row) <= last)
    set_ups = [row for row in (plant.line_on(name, first), *later) if row]
    keys = dict.fromkeys(row.rule for row in set_ups)
    blank = any(row.sector or row.option != Line.option for row in set_ups) and not any(
        row.rule for row in plant.line_versions(name)
    )
    rules = [RULEBOOK[key].name for key in keys if key in RULEBOOK]
    limits = sorted({condition.name for condition in conditions if condition.covers(name)})
    if not rules and not limits:  # usage counts toward a limit that begins later, but no limit held it yet
        counted = sum(counts.pop(outcome) for outcome in list(counts) if outcome.fate is Fate.JUDGED)
        counts += Counter({Outcome(Fate.NO_LIMIT, ""): counted})
    order = list(Fate)
    usage = [UsageRow(*outcome, count) for outcome, count in counts.items()]
    return LineAccount(name, rules, sorted(usage, key=lambda row: (order.index(row.fate), row.what)), limits, blank)


def _limits(
    conditions: Sequence[Condition], in_force: Sequence[Condition], cited: Collection[tuple[str, int]]
) -> Iterator[RecordRow]:
    current = {(each.table, each.id) for each in in_force}
    for key, condition in {(each.table, each.id): each for each in conditions}.items():
        why = "It was not in force in this period."
        if key in cited:
            why = ""
        elif key in current:
            why = "There was no usage that it counts."
        elif condition.last < condition.first:
            why = "Another version of it is in force on all of its days."
        yield RecordRow(f"The limit “{condition.name}”", *key, key in cited, why)


def _opening_totals(
    plant: Plant, first: dt.date, last: dt.date, cited: Collection[tuple[str, int]]
) -> Iterator[RecordRow]:
    """Those that a 12-month window of the period can reach."""
    for row in sorted(plant.opening_totals, key=lambda row: (row.month, row.line, row.measure)):
        if add_months(first, -11) <= row.month <= last:
            what = f"The opening total of {row.month:%B %Y} for {row.line or 'the whole facility'} ({row.measure})"
            used = ("opening_totals", row.id) in cited
            why = "" if used else "No limit judged in this period counts that measure, month and line."
            yield RecordRow(what, "opening_totals", row.id, used, why, not used and month_end(row.month) >= first)


def _laboratory_results(plant: Plant, first: dt.date, last: dt.date, used: Collection[int]) -> Iterator[RecordRow]:
    for row in plant.materials:
        if row.source != "manufacturer" and start_of(row) <= last and first <= (row.until or last):
            what = f"{SOURCES[row.source]} of {row.material}" + (f" from {row.from_date}" if row.from_date else "")
            why = "" if row.id in used else "None of the material was logged on the days that it decides."
            yield RecordRow(what, "materials", row.id, row.id in used, why)
