"""Which coating a thinner or hardener went into, when it is logged on a row of its own. It is so under every rule."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from rulebook.chemistry.products import Product
from rulebook.engine.shares import Rate
from rulebook.engine.sums import NO_MARKS, Marks, marked
from rulebook.engine.usage import Applied, Entry
from rulebook.words import name_key


class Slot(NamedTuple):
    """The pool that a use would fall in by itself."""

    pool: str
    category: str
    cure: str = ""
    marks: Marks = NO_MARKS


def batches(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    """The coatings of each batch among one line's entries of a day, by the batch's name key."""
    found = defaultdict(list)
    for entry in entries:
        if entry.use.batch.strip() and entry.applied.purpose == "production" and not entry.applied.additive:
            found[name_key(entry.use.batch)].append(entry)
    return dict(found)


def followers(entries: Sequence[Entry], limited: Callable[[Applied], bool]) -> dict[int, Applied]:
    """The thinners and hardeners of batches in which no coating is `limited`, each with the coating that it follows.

    The keys are the `id()` of their entries.
    """
    coatings = {
        batch: members[0].applied
        for batch, members in batches(entries).items()
        if not any(limited(member.applied) for member in members)
    }
    additives = (entry for entry in (entries if coatings else ()) if entry.applied.additive)
    return {
        id(entry): coatings[name_key(entry.use.batch)]
        for entry in additives
        if entry.applied.purpose == "production" and name_key(entry.use.batch) in coatings
    }


def unplaced(additive: Applied, day: dt.date) -> Marks:
    name, line = additive.product.name, additive.line.line
    return marked("missing", f"Say which coating the {name} of {day} on {line} went into: give both the same batch.")


def join(
    placed: Sequence[tuple[Entry, Slot]], day: dt.date, harmless: Callable[[Product], bool] = attrgetter("inert")
) -> Iterator[tuple[Entry, Slot, Marks]]:
    """Each entry with its pool. A thinner or hardener that could belong to several leaves each of them in doubt.

    It joins its batch, or else its own category, or else the line's only pool. One that is `harmless` can make no pool
    worse, so it opens none and leaves none in doubt.
    """
    used: list[Slot] = []
    mixed: dict[str, list[Slot]] = defaultdict(list)
    additives = []
    for entry, slot in placed:
        if entry.applied.additive:
            additives.append((entry, slot))
            continue
        used.append(slot)
        if entry.use.batch.strip():
            mixed[name_key(entry.use.batch)].append(slot)
        yield entry, slot, NO_MARKS
    # Those that name a category go first, since they may open a pool that the others then join.
    for named in (True, False) if additives else ():
        before = list(dict.fromkeys(used))
        for entry, own in additives:
            applied = entry.applied
            if bool(applied.own_category) is not named:
                continue
            batch = mixed.get(name_key(entry.use.batch), [])
            among = (_fitting(applied, own, batch or before) or batch) if named else batch or before
            fitting = list({slot.pool: slot for slot in among}.values())
            if len(fitting) == 1:
                yield entry, fitting[0], NO_MARKS
            elif harmless(applied.product):
                continue
            elif not fitting:
                used.append(own)
                yield entry, own, NO_MARKS
            else:
                yield from ((entry, slot, unplaced(applied, day)) for slot in fitting)


def _fitting(additive: Applied, own: Slot, used: Sequence[Slot]) -> list[Slot]:
    same = [slot for slot in used if slot.category == own.category]
    if additive.own_cure:
        same = [slot for slot in same if slot.cure in ("", additive.own_cure)]
    return [slot for slot in same if slot.pool == own.pool] or same


def in_doubt(rate: Rate, doubt: Marks) -> Rate:
    """A thinner's rate in a pool that it may or may not belong to."""
    return rate._replace(numerator=None, denominator=None, span=None, marks=rate.marks | doubt) if doubt else rate
