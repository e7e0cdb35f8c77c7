"""A molding line's day: thinners go into their resins, and cleaners are set apart."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from rulebook.chemistry.amounts import ONE, known, ratio, total
from rulebook.chemistry.portions import combine
from rulebook.engine.shares import Part, Quantity, Rate, point
from rulebook.engine.sums import NO_MARKS, Marks, Pool, lacking, marked
from rulebook.engine.usage import Applied, Entry, LineDay, unplaced
from rulebook.records import manner_of
from rulebook.rules.north_carolina.resins import is_resin, operation_of, resin_rates
from rulebook.rules.north_carolina.tables import KEY, THRESHOLDS, category_named

LOW_PRESSURE = "low vapor pressure"
NO_PRESSURE = "vapor pressure not known"
_CLEANING = {"cleaning": "routine cleaning", "cured-resin-cleaning": "removing cured resin"}


def parts(line_day: LineDay) -> Iterator[Part]:
    for use, size, applied in line_day.entries:
        if applied.subject and applied.purpose in _CLEANING:
            yield use, applied.remember(_cleaning_rate), size, ONE
    # A fixed order keeps a blend's last digits the same however the entries were logged.
    used = sorted(
        line_day.production(), key=lambda entry: (entry.use.material, entry.use.unit, entry.size, manner_of(entry.use))
    )
    used = [entry for entry in used if not entry.applied.product.inert]
    resins = [entry for entry in used if entry.applied.remember(is_resin)]
    painted = any(not entry.applied.additive for entry in used) and not resins
    marks: dict[Applied, Marks] = defaultdict(frozenset)
    blends: dict[str, tuple[set[Applied], list[Entry]]] = defaultdict(lambda: (set(), []))
    for entry in used:
        kind = entry.applied.product.kind
        hosts = _hosts(entry.applied, resins) if kind in ("thinner", "cleaner", "filler") else set()
        if kind == "filler":
            for host in hosts:
                marks[host] |= marked("notice", "Filler logged by itself is not counted: log a filled resin as a mix.")
        elif len(names := {host.product.name for host in hosts}) == 1:
            blend = blends[names.pop()]
            blend[0].update(hosts)
            blend[1].append(entry)
        elif hosts:
            for host in hosts:
                marks[host] |= unplaced(entry.applied, line_day.day)
        elif kind in ("thinner", "cleaner") and not painted:
            yield from _plain(entry, NO_MARKS)
    for hosts, thinners in blends.values():
        yield from _blended([entry for entry in resins if entry.applied in hosts], thinners, marks)
        resins = [entry for entry in resins if entry.applied not in hosts]
    for entry in resins:
        yield from _plain(entry, marks[entry.applied])


def _hosts(additive: Applied, resins: Sequence[Entry]) -> set[Applied]:
    """The resins that it may have gone into. Those under a limit come first, unless it claims an exemption too."""
    operations = {entry.applied: entry.applied.remember(operation_of) for entry in resins}
    if category := category_named(additive.own_category):
        operations = {host: operation for host, operation in operations.items() if operation.category == category}
    likely = {host for host, operation in operations.items() if operation.limited != bool(additive.exemption)}
    return likely or set(operations)


def _own_rates(applied: Applied) -> list[Rate]:
    return resin_rates(applied, applied.product.per_lb, applied)


def _plain(entry: Entry, marks: Marks) -> Iterator[Part]:
    use, size, applied = entry
    for rate in resin_rates(applied, applied.product.per_lb, applied, marks) if marks else applied.remember(_own_rates):
        yield use, rate, size, ONE


def _blended(resins: Sequence[Entry], thinners: Sequence[Entry], marks: dict[Applied, Marks]) -> Iterator[Part]:
    """The day's thinner is shared among the entries of its resin by their weight."""
    blend = combine([entry.applied.portion.times(entry.size) for entry in (*resins, *thinners)])
    weight = total(entry.applied.portion.pounds * entry.size for entry in resins)
    for host in resins:
        share = ratio(host.applied.portion.pounds * host.size, weight) or ONE / len(resins)
        noted = marks[host.applied] | marked("reading", "thinners")
        for entry, size in ((host, host.size), *((thinner, thinner.size * share) for thinner in thinners)):
            for rate in resin_rates(host.applied, blend, entry.applied, noted):
                yield entry.use, rate, size, ONE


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
