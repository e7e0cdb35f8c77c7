"""What became of each entry of a line's day. The counts go into the day's sums, from which the account is drawn."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE
from rulebook.engine.checks import UNACCOUNTED, Kind
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result, Status
from rulebook.engine.rule import Rule
from rulebook.engine.shares import Part, Quantity, Rate
from rulebook.engine.sums import Marks, Pool, Sums, Tally, pool_of, texts_by_kind
from rulebook.engine.usage import Applied, Entry, LineDay

WINDOW = "account"
_SET_ASIDE = "set aside"
_JUDGED_WINDOWS = ("day", "spread", "month", "rolling-30-days", "rolling-12-months", "calendar-year")


class Fate(StrEnum):
    JUDGED = "judged"
    EXEMPT = "exempt"
    EXCLUDED = "excluded"
    NO_EFFECT = "no-effect"
    NOT_PRODUCTION = "not-production"
    INCOMPLETE = "incomplete"
    NO_LIMIT = "no-limit"
    LEFT_OVER = "left-over"

    @property
    def label(self) -> str:
        return _LABELS[self]


_LABELS = {
    Fate.JUDGED: "Checked",
    Fate.EXEMPT: "Exempt",
    Fate.EXCLUDED: "Outside the rule",
    Fate.NO_EFFECT: "Changes no content",
    Fate.NOT_PRODUCTION: "Not production",
    Fate.INCOMPLETE: "Incomplete",
    Fate.NO_LIMIT: "Under no limit",
    Fate.LEFT_OVER: "Not accounted for",
}


class Outcome(NamedTuple):
    fate: Fate
    what: str
    citation: str = ""


@lru_cache(maxsize=4096)
def _aside(outcome: Outcome) -> Rate:
    pool = Pool("", "", WINDOW, "", outcome.what, outcome.citation, outcome.fate).key
    return Rate(pool, _SET_ASIDE, None, None, Quantity.NONE, Quantity.NONE)


def set_aside(entry: Entry, fate: Fate, what: str, citation: str = "") -> Part:
    """What a rule yields for a production entry that it leaves out of its limits, to say why."""
    return entry.use, _aside(Outcome(fate, what, citation)), entry.size, ONE


def pooled(parts: Iterable[Part]) -> list[Part]:
    """Those that add to a pool."""
    return [part for part in parts if part[1].member is not _SET_ASIDE]


@lru_cache(maxsize=16384)
def outcome_in(key: str) -> Outcome | None:
    """What a pool of the account counts. None for any other pool."""
    pool = pool_of(key)
    return Outcome(Fate(pool.detail), pool.group, pool.limit) if pool.window == WINDOW else None


@lru_cache(maxsize=16384)
def _outcome(rule: Rule, key: str, marks: Marks) -> Outcome | None:
    """None unless the pool says something about the usage itself, as a list of allowed spray guns does not."""
    pool = pool_of(key)
    check = rule.check(pool.check)
    if check is None or pool.window not in _JUDGED_WINDOWS:
        return outcome_in(key)
    if not (
        check.judges_usage or check.kind in (Kind.CONTENT, Kind.EFFICIENCY) or (rule.beside and check.kind is Kind.CAP)
    ):
        return None
    return Outcome(Fate.INCOMPLETE if "missing" in texts_by_kind(marks) else Fate.JUDGED, check.title)


def _by_default(applied: Applied) -> Outcome:
    """For an entry of which no rule said anything."""
    if applied.purpose != "production":
        return Outcome(Fate.NOT_PRODUCTION, "Waste" if applied.purpose == "waste" else "Cleaning")
    if exclusion := applied.plant.exclusion(applied.line.line, applied.product.name, applied.day):
        return Outcome(Fate.EXCLUDED, "Marked as not subject to the rule", exclusion.citation)
    if applied.product.inert:
        return Outcome(Fate.NO_EFFECT, "Water and exempt solvents")
    return Outcome(Fate.LEFT_OVER if applied.line.rule else Fate.NO_LIMIT, "")


def _tested_versions(plant: Plant) -> frozenset[int]:
    return frozenset(row.id for row in plant.materials if row.source != "manufacturer")


def count_fates(
    line_day: LineDay, parts: Iterable[tuple[Rule, Sequence[Part]]], otherwise: Outcome | None = None
) -> tuple[Sums, list[Result]]:
    """`parts` are those of the line's own rule, or on a line with none, those of the rules that apply beside it.

    The result, if any, is for the entries that are left over.
    """
    said: dict[int, Outcome] = {}
    for rule, own in parts:
        for use, rate, _, _ in own:
            if id(use) not in said and (outcome := _outcome(rule, rate.pool, rate.marks)):
                said[id(use)] = outcome
    outcomes = [
        otherwise if otherwise and applied.subject else said.get(id(use)) or applied.remember(_by_default)
        for use, _, applied in line_day.entries
    ]
    plant, line, day = line_day.plant, line_day.line, line_day.day
    tested = plant.remember(_tested_versions)
    used = {version for entry in line_day.entries for version in entry.applied.product.versions} if tested else set()
    versions = tuple(sorted(tested & used))
    sums = {
        Pool("", line.rule, WINDOW, line.line, what, citation, fate).key + "|": Tally(Decimal(count), versions=versions)
        for (fate, what, citation), count in Counter(outcomes).items()
    }
    left = [
        entry.use.material for entry, one in zip(line_day.entries, outcomes, strict=True) if one.fate is Fate.LEFT_OVER
    ]
    if not left:
        return sums, []
    names = ", ".join(sorted(set(left)))
    note = f"No check or exemption of the line's rule took in {names}. Correct its kind or category, or exclude it."
    final = line_day.horizon.ended(day)
    return sums, [
        Result(
            check=UNACCOUNTED.key,
            rule=line.rule,
            line=line.line,
            start=day,
            end=day,
            status=Status.INCOMPLETE,
            final=final,
            note=note,
        )
    ]
