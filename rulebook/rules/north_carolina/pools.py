"""A molding line's day: thinners go into their resins, and cleaners are set apart."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, known, ratio, total
from rulebook.chemistry.portions import combine
from rulebook.engine.common import excluded_with
from rulebook.engine.exemptions import find_exemption
from rulebook.engine.fates import Fate, set_aside
from rulebook.engine.joining import followers, unplaced
from rulebook.engine.shares import Part, Quantity, Rate, point
from rulebook.engine.sums import Pool, lacking, marked
from rulebook.engine.usage import Applied, Entry, LineDay
from rulebook.records import manner_of
from rulebook.rules.north_carolina.controls import production_rate
from rulebook.rules.north_carolina.resins import Operation, is_resin, operation_of, resin_rates
from rulebook.rules.north_carolina.tables import EXEMPTIONS, KEY, THRESHOLDS, category_named
from rulebook.rules.north_carolina.texts import CITATION
from rulebook.words import name_key

LOW_PRESSURE = "low vapor pressure"
NO_PRESSURE = "vapor pressure not known"
_CLEANING = {"cleaning": "routine cleaning", "cured-resin-cleaning": "removing cured resin"}
_LOOSE_FILLER = marked("notice", "Filler logged by itself is not counted: log a filled resin as a mix.")


class _Host(NamedTuple):
    """An entry of resin or gel coat, with its share of each thinner that went into it."""

    entry: Entry
    thinners: list[Entry]
    marks: set[tuple[str, str]]
    blended: set[int]  # the ids of those thinners, and of the entries that share them

    @property
    def operation(self) -> Operation:
        return self.entry.applied.remember(operation_of)


def parts(line_day: LineDay) -> Iterator[Part]:
    for use, size, applied in line_day.entries:
        if applied.subject and applied.purpose in _CLEANING:
            yield use, applied.remember(_cleaning_rate), size, ONE
    # A fixed order keeps a blend's last digits the same however the entries were logged.
    used = sorted(
        (entry for entry in line_day.production() if not entry.applied.product.inert),
        key=lambda entry: (entry.use.material, entry.use.unit, entry.size, manner_of(entry.use), entry.use.batch),
    )
    hosts = [_Host(entry, [], set(), set()) for entry in used if entry.applied.remember(is_resin)]
    painted = not hosts and any(not entry.applied.additive for entry in used)
    follows = followers(line_day.entries, lambda applied: applied.subject and applied.remember(is_resin))
    for entry in used:
        kind, leader = entry.applied.product.kind, follows.get(id(entry))
        if entry.applied.remember(is_resin):
            continue
        if leader and not leader.subject:
            yield excluded_with(entry, leader)
        elif leader or painted or not entry.applied.additive:
            yield set_aside(entry, Fate.EXCLUDED, "Surface coatings and adhesives", f"{CITATION}(c)")
        elif kind in ("hardener", "filler"):
            yield set_aside(entry, Fate.NO_EFFECT, "Catalyst, and filler logged by itself")
            for host in _hosts_of(entry, hosts) if kind == "filler" else ():
                host.marks.update(_LOOSE_FILLER)
        elif not (candidates := _hosts_of(entry, hosts)):
            yield from _parts_of(_Host(entry, [], set(), set()), line_day)
        elif not _blend_into(entry, candidates, line_day):
            yield from _in_doubt(entry, candidates)
    for host in hosts:
        yield from _parts_of(host, line_day)


def _hosts_of(additive: Entry, hosts: Sequence[_Host]) -> list[_Host]:
    """The resins that it may have gone into. Those under a limit come first, unless it claims an exemption too."""
    batch = name_key(additive.use.batch)
    if mixed := [host for host in hosts if batch and name_key(host.entry.use.batch) == batch]:
        return mixed
    category = category_named(additive.applied.own_category)
    fitting = [host for host in hosts if category in ("", host.operation.category)]
    return [host for host in fitting if host.operation.limited != bool(additive.applied.exemption)] or fitting


def _blend_into(thinner: Entry, hosts: Sequence[_Host], line_day: LineDay) -> bool:
    """A thinner is shared among the entries of its one resin by their weight. False if there is no such resin."""
    if len({host.entry.applied.product.name for host in hosts}) != 1:
        for host in hosts:
            host.marks.update(unplaced(thinner.applied, line_day.day))
        return False
    weights = [host.entry.applied.portion.pounds * host.entry.size for host in hosts]
    for host, weight in zip(hosts, weights, strict=True):
        share = ratio(weight, total(weights)) or ONE / len(hosts)
        host.thinners.append(thinner._replace(size=thinner.size * share))
        host.blended.update((thinner.use.id, *(each.entry.use.id for each in hosts)))
        host.marks.update(marked("reading", "thinners"))
    return True


def _in_doubt(thinner: Entry, hosts: Sequence[_Host]) -> Iterator[Part]:
    """Where none of the resins that it may have gone into is held to a content, it does not matter which it was."""
    if any(host.operation.limited for host in hosts) and thinner.applied.line.option != "control":
        yield set_aside(thinner, Fate.INCOMPLETE, "Thinner that could belong to several resins")
    else:
        yield set_aside(thinner, Fate.NO_EFFECT, "Thinner in resins that have no content limit")


def _own_rates(applied: Applied) -> list[Rate]:
    return resin_rates(applied, applied.product.per_lb, applied)


def _parts_of(host: _Host, line_day: LineDay) -> Iterator[Part]:
    applied, operation, entries = host.entry.applied, host.operation, (host.entry, *host.thinners)
    blend = combine([e.applied.portion.times(e.size) for e in entries]) if host.thinners else applied.product.per_lb
    for entry in entries:
        if not operation.limited:
            exemption = find_exemption(EXEMPTIONS, operation.claim)
            why = (exemption.label, exemption.citation) if exemption else ("Closed molding", f"{CITATION}(d)")
            yield set_aside(entry, Fate.EXEMPT, *why)
        elif line_day.line.option == "control":
            yield entry.use, production_rate(line_day.line), entry.size, ONE
        marks, ids = frozenset(host.marks), tuple(sorted(host.blended))
        for rate in resin_rates(applied, blend, entry.applied, marks, ids) if marks else applied.remember(_own_rates):
            yield entry.use, rate, entry.size, ONE


def _cleaning_rate(applied: Applied) -> Rate:
    """Versions of a cleaner are kept apart by what their vapor pressure does for them, (m)."""
    product, limit = applied.product, THRESHOLDS[applied.purpose]
    pressure, ceiling = product.vapor_pressure_mmhg, THRESHOLDS["vapor-pressure"].limit
    standing = ""
    if applied.purpose == "cleaning":
        standing = NO_PRESSURE if pressure is None else LOW_PRESSURE if pressure <= ceiling else ""
    marks = marked("citation", limit.citation) | marked("warning", *product.warnings)
    if standing != LOW_PRESSURE:
        marks |= lacking(product.per_lb.voc_lb)
    group, topic = f"{product.name}, {_CLEANING[applied.purpose]}", f"{product.name}/{applied.purpose}"
    pool = Pool("cleaning-solvent", KEY, "month", "", group, str(limit.limit), topic=topic)
    return Rate(
        pool.key,
        f"{product.name}, {standing}" if standing else product.name,
        known(applied.portion.voc_lb),
        known(applied.portion.pounds),
        Quantity.VOC,
        Quantity.MASS,
        point(product.per_lb.voc_lb * 100, ONE),
        marks | marked("flag", standing),
        product.versions,
    )
