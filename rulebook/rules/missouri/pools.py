"""Which pool each use on a Missouri line falls in, and what it adds there."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, Amount, Unknown
from rulebook.engine.common import NO_LIMIT_YET, content_rate, efficiency_parts, excluded_with, exempt_parts, undivided
from rulebook.engine.fates import Fate, set_aside
from rulebook.engine.joining import Slot, followers, in_doubt, join
from rulebook.engine.limits import Limit, category_key
from rulebook.engine.shares import Part, Quantity, Rate, average_rate
from rulebook.engine.sums import NO_MARKS, Marks, lacking, marked, pool_of
from rulebook.engine.usage import Applied, Entry, LineDay
from rulebook.rules.missouri import auto_assembly, averaging
from rulebook.rules.missouri.applicability import emissions_rate
from rulebook.rules.missouri.claims import Claim, claim_of
from rulebook.rules.missouri.equations import SOLVENT_LB_GAL
from rulebook.rules.missouri.tables import (
    AMENDED,
    KEY,
    OPTION_NAMES,
    OPTIONS,
    SECTORS,
    SUBSECTIONS,
    THRESHOLDS,
    limit_for,
    pool_for,
    unregulated,
)

_NO_LIMIT_CITATION = "10 CSR 10-5.330(1)(D)14"
_AUTO_CHECKS = {"edp": "edp", "topcoat": "topcoat-rate", "final-repair": "daily-voc"}


class _Treatment(NamedTuple):
    emissions: Rate | None
    claim: Claim | None  # None unless it is production usage that is subject to the rule
    slot: Slot | None


def _treatment(applied: Applied) -> _Treatment:
    emissions = None if applied.purpose == "waste" else emissions_rate(applied)
    if applied.purpose != "production" or not applied.subject:
        return _Treatment(emissions, None, None)
    claim = claim_of(applied)
    return _Treatment(emissions, claim, None if claim.waives_limit else _slot(applied))


def _limited(applied: Applied) -> bool:
    return applied.remember(_treatment).slot is not None


def parts(line_day: LineDay) -> Iterator[Part]:
    placed = []
    follows = followers(line_day.entries, _limited)
    for entry in line_day.entries:
        use, size, applied = entry
        emissions, claim, slot = applied.remember(_treatment)
        if emissions:
            yield use, emissions, size, ONE
        if not claim:
            continue
        for rate in claim.equipment:
            yield use, rate, size, ONE
        if leader := follows.get(id(entry)):
            _, claim, slot = leader.remember(_treatment)
        if claim and claim.waives_limit:
            yield from exempt_parts(entry, claim.waives_limit, claim.caps)
        elif claim and slot:
            yield from ((use, rate, size, ONE) for rate in claim.caps)
            placed.append((entry, slot))
        elif leader:
            yield excluded_with(entry, leader)
    if line_day.line.option == "control":
        yield from _control_parts(line_day, [entry for entry, _ in placed])
    else:
        yield from averaging.noting_what_would_pass(line_day, list(_content_parts(line_day, placed)))


def _content_parts(line_day: LineDay, placed: Sequence[tuple[Entry, Slot]]) -> Iterator[Part]:
    for entry, slot, doubt in join(averaging.merged(line_day, placed), line_day.day):
        use, size, applied = entry
        check, rate = applied.memo.get(slot) or applied.memo.setdefault(slot, _rate(applied, slot))
        if doubt:
            rate = in_doubt(rate, doubt)
        if check == "topcoat-rate":
            yield from auto_assembly.topcoat_parts(line_day, entry, rate)
        elif check == "edp":
            yield from auto_assembly.edp_parts(line_day, entry, rate)
        else:
            yield use, rate, size, ONE


def _set_up_gaps(applied: Applied) -> Marks:
    sector, option = applied.sector, applied.line.option
    if sector not in SECTORS:
        return marked("missing", "Give the sector on the entry, its material or its line.")
    if option not in OPTIONS[sector]:
        return marked(
            "missing", f"{SECTORS[sector]} has no option “{OPTION_NAMES.get(option, option)}”: correct the line."
        )
    return NO_MARKS


def _control_parts(line_day: LineDay, placed: Sequence[Entry]) -> Iterator[Part]:
    """The day's one row, against the highest floor among the sectors used."""
    plant, day = line_day.plant, line_day.day
    entries = []
    for entry in placed:
        if unregulated(plant, entry.applied.sector, day):
            yield set_aside(entry, Fate.EXEMPT, "The rule had no limit for it yet", _NO_LIMIT_CITATION)
        elif not entry.applied.product.inert:
            entries.append(entry)
    coatings = [entry.applied for entry in entries if not entry.applied.additive] or [
        entry.applied for entry in entries
    ]
    floors = [THRESHOLDS.get(f"control-{SUBSECTIONS.get(applied.sector)}") for applied in coatings]
    floor = max(filter(None, floors), key=lambda row: (row.limit, row.key), default=None)
    gaps = NO_MARKS.union(*map(_set_up_gaps, coatings))
    yield from efficiency_parts(
        KEY, line_day, [(entry, gaps | _claim_marks(entry.applied)) for entry in entries], floor
    )


def _claim_marks(applied: Applied) -> Marks:
    claim = applied.remember(_treatment).claim
    return claim.marks if claim else NO_MARKS


def _check(applied: Applied, limit: Limit | None) -> str:
    if applied.sector == "auto-assembly":
        return _AUTO_CHECKS.get(limit.key if limit else "", "monthly-voc")
    if applied.sector == "paper-film-foil":
        return "daily-voc-solids" if applied.day >= AMENDED else "daily-voc"
    if applied.line.option == "content-and-control" and not (limit and limit.limit >= SOLVENT_LB_GAL):
        return "required-control"
    return "daily-voc"


def _slot(applied: Applied) -> Slot:
    """Hundreds of materials share a few pools, so each is worked out once for a line and era."""
    key = (_slot, applied.line.line, applied.line.option, applied.era, applied.sector, applied.category, applied.cure)
    if key not in applied.plant.memo:
        applied.plant.memo[key] = _new_slot(applied)
    slot: Slot = applied.plant.memo[key]
    return slot


def _new_slot(applied: Applied) -> Slot:
    sector, line = applied.sector, applied.line.line
    found = limit_for(applied.plant.own_limits, sector, applied.category, applied.cure, applied.day)
    check = _check(applied, found if isinstance(found, Limit) else None)
    window = "month" if check in ("edp", "monthly-voc") else "day"
    marks = _set_up_gaps(applied)
    if isinstance(found, Unknown):
        uncured = limit_for(applied.plant.own_limits, sector, applied.category, "baked", applied.day)
        category = uncured.name if isinstance(uncured, Limit) else applied.category.strip()
        if unregulated(applied.plant, sector, applied.day):
            check, marks = "daily-voc", NO_LIMIT_YET | marked("citation", _NO_LIMIT_CITATION)
        else:
            marks |= lacking(found) | marked("citation", "10 CSR 10-5.330(3)")
        return Slot(pool_for(check, window, line, sector, category).key, category_key(category), "", marks)

    pool = pool_for(check, window, line, sector, found.name, found.cure, str(found.limit))
    if check == "edp":
        # Its limit depends on the whole month's turnover, so it is looked up when the month is judged.
        return Slot(pool._replace(limit="").key, category_key(found.name), "", marks)
    if found.own and window == "month":
        pool = pool.under_own_limit()
    marks |= marked("citation", found.citation)
    if found.offered:
        marks |= marked(
            "missing",
            f"Confirm the offered limit of {found.limit} {found.unit} against the permit, under Rules.",
        )
        marks |= marked("reading", "mo-plastic-parts")
    if check == "daily-voc" and applied.line.option == "content-and-control":
        marks |= marked("reading", "mo-equation-4")
    return Slot(pool.key, category_key(found.name), found.cure, marks)


def _rate(applied: Applied, slot: Slot) -> tuple[str, Rate]:
    """The check of the pool, and the use's rate in it."""
    pool, portion = pool_of(slot.pool), applied.portion
    marks = slot.marks | _claim_marks(applied)
    if pool.window == "day" and pool.check != "topcoat-rate":
        marks |= undivided(applied)
    if applied.additive:
        marks |= marked("reading", "thinners")
    match pool.check:
        case "daily-voc-solids":
            denominator = portion.solids_lb, Quantity.SOLIDS_LB
        case "required-control" | "edp":
            denominator = portion.solids_gal, Quantity.SOLIDS_GAL
        case "topcoat-rate":
            denominator = auto_assembly.solids_deposited(applied), Quantity.SOLIDS_DEPOSITED
        case _:
            return pool.check, content_rate(applied, slot.pool, marks)
    return pool.check, average_rate(slot.pool, applied.product, (portion.voc_lb, Quantity.VOC), denominator, marks)


def removal(line_day: LineDay) -> Callable[[Applied], Amount] | None:
    """On a topcoat line the device treats only what the ovens give off."""
    line = line_day.line
    own = (
        limit_for(line_day.plant.own_limits, line.sector, line.category, line.cure, line_day.day)
        if line.sector == "auto-assembly"
        else None
    )
    slots = (entry.applied.remember(_treatment).slot for entry in line_day.entries)
    if (isinstance(own, Limit) and own.key == "topcoat") or any(
        slot and pool_of(slot.pool).check == "topcoat-rate" for slot in slots
    ):
        return lambda applied: applied.remember(auto_assembly.oven_share) * line_day.control.destruction / 100
    return None
