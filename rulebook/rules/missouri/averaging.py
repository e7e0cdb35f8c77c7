"""Equation 5 can be read to average a whole unit. With an approval on record, pools that share a limit are one."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from rulebook.engine.joining import Slot
from rulebook.engine.results import Status
from rulebook.engine.shares import Part, tally_parts
from rulebook.engine.sums import Pool, add_tallies, marked, pool_of, texts_by_kind
from rulebook.engine.usage import Entry, LineDay
from rulebook.engine.verdicts import compare
from rulebook.rules.missouri.tables import KEY

WOULD_PASS = "would-pass-averaged"
_AVERAGED = ("daily-voc", "daily-voc-solids", "required-control", "monthly-voc")


def _sharing_a_limit(keys: Iterable[str]) -> dict[Pool, set[str]]:
    """Each pool that would stand for some of these, with their keys."""
    found = defaultdict(set)
    for key in set(keys):
        pool = pool_of(key)
        if pool.check in _AVERAGED and pool.limit:
            group = f"All categories with a limit of {pool.limit}"
            found[pool._replace(group=group, topic=f"averaged/{pool.limit}")].add(key)
    return found


def merged(line_day: LineDay, placed: Sequence[tuple[Entry, Slot]]) -> Sequence[tuple[Entry, Slot]]:
    """A day's pool keeps its own name while it is alone. A month's cannot know that it will be."""
    approval = line_day.plant.approval("averaging", line_day.day, rule=KEY, line=line_day.line.line)
    if not approval:
        return placed
    used = (slot.pool for entry, slot in placed if not entry.applied.additive or entry.applied.own_category)
    into = {
        key: pool.key
        for pool, keys in _sharing_a_limit(used).items()
        for key in keys
        if len(keys) > 1 or pool.window == "month"
    }
    marks = marked("notice", f"Categories that share a limit are averaged together, as approved: {approval.reference}.")
    return [
        (entry, slot._replace(pool=into[slot.pool], marks=slot.marks | marks) if slot.pool in into else slot)
        for entry, slot in placed
    ]


def noting_what_would_pass(line_day: LineDay, parts: list[Part]) -> list[Part]:
    """Flags the day's pools whose joint average would meet the limit that they share."""
    passing: set[str] = set()
    for pool, keys in _sharing_a_limit(rate.pool for _, rate, _, _ in parts).items():
        if len(keys) > 1 and pool.check.startswith("daily"):
            pools = tally_parts([part for part in parts if part[1].pool in keys])
            whole = add_tallies(tally for members in pools.values() for tally in members.values())
            if whole.denominator and not texts_by_kind(whole.marks).keys() & {"missing", "unweighted"}:
                rounding = line_day.plant.profile.rounding
                verdict = compare(whole.numerator / whole.denominator, Decimal(pool.limit), rounding)
                passing |= keys if verdict.status is Status.PASS else set()
    if not passing:
        return parts
    flag = marked("flag", WOULD_PASS)
    return [
        (use, rate.noting(flag) if rate.pool in passing else rate, size, factor) for use, rate, size, factor in parts
    ]
