"""Which pool each use on an aerospace line falls in, and what it adds there."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE
from rulebook.chemistry.products import Product
from rulebook.dates import covers, start_of
from rulebook.engine.common import (
    NO_LIMIT_YET,
    cap_rate,
    content_rate,
    efficiency_parts,
    excluded_with,
    exempt_parts,
    undivided,
)
from rulebook.engine.exemptions import find_exemption, refused
from rulebook.engine.joining import Slot, followers, in_doubt, join
from rulebook.engine.limits import Limit, category_key
from rulebook.engine.shares import Part, Quantity, Rate, average_rate, point, tally_parts
from rulebook.engine.sums import NO_MARKS, Marks, Pool, add_tallies, lacking, marked, pool_of
from rulebook.engine.usage import Applied, Entry, LineDay
from rulebook.rules.aerospace.records import Inclusion
from rulebook.rules.aerospace.tables import EXEMPTIONS, KEY, TABLE, THRESHOLDS
from rulebook.words import name_key

EXEMPT_HAP = marked("flag", "exempt-hap")


class _Treatment(NamedTuple):
    caps: tuple[Rate, ...]
    slot: Slot | None  # None if it is exempt
    included: Slot | None  # the average that a recalculation brings it into
    marks: Marks


def _limited(applied: Applied) -> bool:
    return applied.subject and applied.remember(_treatment).slot is not None


def parts(line_day: LineDay) -> Iterator[Part]:
    placed, included = [], {}
    follows = followers(line_day.entries, _limited)
    for entry in line_day.production():
        leader = follows.get(id(entry), entry.applied)
        caps, slot, average, _ = leader.remember(_treatment)
        if not leader.subject:
            yield excluded_with(entry, leader)
        elif slot is None:
            yield from exempt_parts(entry, EXEMPTIONS[0], caps)
        else:
            placed.append((entry, slot))
            if average:
                included[slot.pool] = average
    if line_day.line.option == "control":
        used = [
            (entry, entry.applied.remember(_treatment).marks)
            for entry, _ in placed
            if not _harmless(entry.applied.product)
        ]
        yield from efficiency_parts(KEY, line_day, used, THRESHOLDS["control"])
        return
    yield from _noting_batches(list(_content_parts(line_day, placed, included)))


def _content_parts(
    line_day: LineDay, placed: Sequence[tuple[Entry, Slot]], included: Mapping[str, Slot]
) -> Iterator[Part]:
    for (use, size, applied), own, doubt in join(placed, line_day.day, _harmless):
        for slot in (own, included[own.pool]) if own.pool in included else (own,):
            if slot not in applied.memo:
                applied.memo[slot] = _rates(applied, slot)
            for rate in applied.memo[slot]:
                yield use, in_doubt(rate, doubt), size, ONE


def _noting_batches(parts: list[Part]) -> list[Part]:
    """A coating has one result a day, so a batch of it that is over the limit by itself is named in the note."""
    batches = defaultdict(list)
    for part in parts:
        if part[0].batch and pool_of(part[1].pool).check == "coating-voc":
            batches[part[1].pool, name_key(part[0].batch)].append(part)
    notices: dict[str, Marks] = defaultdict(frozenset)
    for (key, _), own in batches.items():
        whole, limit = add_tallies(tally_parts(own)[key].values()), pool_of(key).limit
        if limit and whole.denominator and len(own) < sum(part[1].pool == key for part in parts):
            content = whole.numerator / whole.denominator
            if content > Decimal(limit):
                notices[key] |= marked("notice", f"Batch {own[0][0].batch} by itself holds {content:.2f} lb/gal.")
    return (
        [(use, rate.noting(notices[rate.pool]), size, factor) for use, rate, size, factor in parts]
        if notices
        else parts
    )


def _harmless(product: Product) -> bool:
    """Methylene chloride has no VOC and no net gallons, like acetone, but it counts as organic HAP."""
    return product.inert and product.per_lb.hap_lb == 0


def _treatment(applied: Applied) -> _Treatment:
    name, line, marks = applied.product.name, applied.line, NO_MARKS
    if applied.exemption and find_exemption(EXEMPTIONS, applied.exemption):
        each, whole = THRESHOLDS["low-volume-each"], THRESHOLDS["low-volume-all"]
        caps = (cap_rate(KEY, applied, each, name), cap_rate(KEY, applied, whole))
        return _Treatment(caps, None, None, marks)
    if applied.exemption:
        marks = marked("notice", refused(name, applied.exemption))
    if line.option == "averaging":
        return _Treatment((), _slot(applied, line.period or "month"), None, marks)
    average = None
    for row in applied.plant.rows(Inclusion):
        if (name_key(row.line), name_key(row.material)) == (name_key(line.line), name_key(name)) and covers(
            row, applied.day
        ):
            average = _slot(applied, row.period)
            average = average._replace(marks=average.marks | marked("reading", "gg-recalculation"))
    return _Treatment((), _slot(applied, ""), average, marks)


def _slot(applied: Applied, period: str) -> Slot:
    """The average of the category over `period`, or with no period the coating's own row."""
    plant, line, day = applied.plant, applied.line, applied.day
    found = TABLE.find(plant.own_limits, "", applied.category, "", day)
    later = [row for row in TABLE.named("", applied.category) if start_of(row) > day]
    if isinstance(found, Limit):
        category, limit, marks = found.name, str(found.limit), marked("citation", found.citation)
    elif later:
        category, limit, marks = later[0].name, "", NO_LIMIT_YET | marked("citation", later[0].citation)
    else:
        category, limit, marks = applied.category.strip(), "", lacking(found)
    pool = Pool("average-voc", KEY, period, "", category or "No category", limit, topic=f"{category_key(category)}/")
    if isinstance(found, Limit) and found.g_l:
        pool = pool._replace(detail=str(found.g_l))
    elif isinstance(found, Limit) and found.own and period:
        pool = pool.under_own_limit()
    elif later and not limit:
        pool = pool._replace(group=f"{category} (before its limit)", topic=f"{pool.topic}before")
    if not period:
        name = applied.product.name
        pool = Pool(
            "coating-voc", KEY, "day", line.line, f"{name}: {pool.group}", limit, pool.detail, f"{name}/{pool.topic}"
        )
        return Slot(pool.key, category_key(category), "", marks)
    if line.option == "averaging" and not plant.approval("averaging", day, rule=KEY, line=line.line):
        marks |= marked("notice", f"No approval of averaging on {line.line} is on record.")
    if line.device:
        marks |= marked("notice", f"{line.line} is averaged as uncontrolled, with no credit for its device.")
    # On a month's last day a 30-day window can be the month itself, so their groups must differ.
    group = pool.group + (", 30 days" if period == "rolling-30-days" else "")
    return Slot(pool._replace(group=group, topic=f"{pool.topic}/{period}").key, category_key(category), "", marks)


def _rates(applied: Applied, slot: Slot) -> list[Rate]:
    """HAP is always added up, since one coating with an exempt HAP solvent makes its whole pool answer for it."""
    pool, product, portion = pool_of(slot.pool), applied.product, applied.portion
    marks = slot.marks | applied.remember(_treatment).marks | marked("reading", "thinners" if applied.additive else "")
    if pool.window != "month":
        marks |= undivided(applied)
    elif applied.whole_month:
        marks |= marked(
            "notice", f"{product.name} is logged for the whole month, but (f)(2)(ii) asks for daily volumes."
        )
    if any(item.hap and item.organic and item.exempt and share != 0 for item, share in product.emitted.items()):
        marks |= EXEMPT_HAP
    hap = average_rate(
        pool._replace(check=pool.check.replace("voc", "hap")).key,
        product,
        (portion.hap_lb, Quantity.HAP),
        (portion.dry_gal, Quantity.GALLONS_LESS_WATER),
        marks,
        point(product.per_gal.hap_lb, product.per_gal.dry_gal),
    )
    return [hap] if applied.plant.profile.aerospace_basis == "hap" else [content_rate(applied, slot.pool, marks), hap]
