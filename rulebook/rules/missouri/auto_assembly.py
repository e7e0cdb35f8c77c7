"""Automobile assembly, (3)(C): electrodeposition primer, and the daily rate of primer-surfacer and topcoat."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from rulebook.chemistry.amounts import ONE, ZERO, Amount, unknown
from rulebook.dates import Horizon, days_between, latest
from rulebook.engine.common import content_check
from rulebook.engine.limits import Limit
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result, Status
from rulebook.engine.shares import Part, Quantity, Rate, scaled, total_rate
from rulebook.engine.sums import deferred, lacking, marked, pool_of
from rulebook.engine.usage import Applied, Entry, LineDay
from rulebook.engine.verdicts import (
    INCOMPLETE,
    Case,
    Layout,
    Period,
    Verdict,
    average_of,
    compare,
    judge_average,
    settled,
)
from rulebook.grouping import grouped
from rulebook.records import Transfer
from rulebook.rules.missouri import formulas
from rulebook.rules.missouri.equations import edp_limit
from rulebook.rules.missouri.records import AreaCoated, TopcoatRate
from rulebook.rules.missouri.tables import AMENDED, limit_for, pool_for
from rulebook.words import name_key

_SECTOR = "auto-assembly"
_UNIT = "lb/gal solids deposited"
_EXCESS = "(rate - limit) x gallons of solids deposited"
_EDP = Layout(
    _UNIT,
    ("mo-8", "mo-turnover"),
    ("lb VOC after control", Quantity.SOLIDS_GAL, _UNIT),
    ("mo-pools", "mo-dilution", "control-credit"),
    _EXCESS,
)
_TOPCOAT = Layout(
    _UNIT,
    ("mo-topcoat",),
    ("lb VOC less oven credit", Quantity.SOLIDS_DEPOSITED, _UNIT),
    ("mo-pools", "mo-topcoat"),
    _EXCESS,
)
_WHOLE_THINNER = "It would fail if the whole weight of the thinner counted as dilution solvent, and not only its VOC."
_OUTLINE = (
    "This follows the outline of EPA's protocol, not its full text. A rate worked out under the protocol replaces it."
)


def _judge_edp(case: Case, layout: Layout) -> Result:
    """Where the limit or the tank's volume changed during the month, the stricter holds."""
    period, plant = case.period, case.period.plant
    days = days_between(period.start, min(period.end, period.horizon.through))
    value, solids = _edp_value(case), case.whole.denominator
    volumes = {line.system_gal for day in days if (line := plant.line_on(case.pool.line, day))}
    volume = min(filter(None, volumes), default=None)
    turnover = settled(solids / volume) if volume else None
    figures = (Figure("Design volume of the system", volume, "gal"), Figure("Solids turnover ratio", turnover))
    rows = {
        row
        for day in days
        if isinstance(row := limit_for(plant.own_limits, _SECTOR, "Electrodeposition primer", "", day), Limit)
    }
    case.note(marked("citation", *(row.citation for row in rows)))
    limits = []
    for row in rows:
        if row.own or period.start < AMENDED:
            limits.append(row.limit)
        elif turnover is None:
            case.note(marked("missing", f"Enter the design volume of {case.pool.line}'s electrodeposition system."))
        elif (sliding := edp_limit(row.limit, turnover)) is not None:
            limits.append(sliding)
    if case.texts("missing"):
        return case.result(_EDP, INCOMPLETE, value, None, figures=figures)
    if not limits:
        return case.result(
            _EDP, Verdict(Status.EXEMPT), value, None, figures=figures, note="No limit at this turnover."
        )
    limit, value = min(limits), average_of(case, _EDP)
    if value is None:
        return case.result(_EDP, INCOMPLETE, None, limit, figures=figures)
    verdict = compare(value, limit, case.rounding, printed=any(limit is row.limit for row in rows))
    aside = period.history.month(period.start).get(f"{_dilution_pool(case.key)}|") if period.history else None
    if aside and verdict.status is Status.PASS and settled(value + aside.numerator / solids) > settled(limit):
        case.note(marked("notice", _WHOLE_THINNER))
    return case.result(_EDP, verdict, value, limit, figures=figures, excess_lb=(value - limit) * solids)


def _dilution_pool(key: str) -> str:
    return pool_of(key)._replace(window="aside").key


def edp_parts(line_day: LineDay, entry: Entry, rate: Rate) -> Iterator[Part]:
    """The weight of a thinner beyond its VOC is added up on the side, in case it would change the verdict."""
    use, size, applied = entry
    left = 1 - line_day.control.removed
    yield scaled(use, rate.noting(line_day.control.marks), size, left)
    rest = applied.portion.pounds - applied.portion.voc_lb
    if applied.product.kind == "thinner" and not applied.product.inert and rest != 0:
        yield scaled(use, total_rate(_dilution_pool(rate.pool), "", rest, Quantity.MASS), size, left)


def _edp_value(case: Case) -> Decimal | None:
    return average_of(case, _EDP) if case.whole.denominator else None


def _transfers(plant: Plant) -> dict[tuple[str, str], list[Transfer]]:
    return grouped(plant.transfer, lambda row: (name_key(row.line), name_key(row.material)))


def _transfer(applied: Applied) -> Transfer | None:
    rows = applied.plant.remember(_transfers).get((name_key(applied.line.line), name_key(applied.product.name)), ())
    return next(reversed(latest(rows, applied.day)), None)


def solids_deposited(applied: Applied) -> Amount:
    row = _transfer(applied)
    need = unknown(f"{applied.product.name}: enter its transfer efficiency on {applied.line.line}.")
    return applied.portion.solids_gal * (row.transfer_pct / 100 if row else need)


def oven_share(applied: Applied) -> Amount:
    """The fraction of a use's VOC that comes off in the oven. Without an oven loading, no credit is taken."""
    row = _transfer(applied)
    if applied.portion.voc_lb == 0 or (row and not row.oven_loading_lb_gal):
        return ZERO
    loading = (row.oven_loading_lb_gal or ZERO) if row else ONE  # with no row, the solids deposited are unknown or nil
    share = solids_deposited(applied) * loading / applied.portion.voc_lb
    return min(share, ONE) if isinstance(share, Decimal) else share


def _areas(plant: Plant) -> dict[tuple[str, dt.date], list[AreaCoated]]:
    coated = (row for row in plant.rows(AreaCoated) if row.area_sq_ft)
    return grouped(coated, lambda row: (name_key(row.line), row.date.replace(day=1)))


def topcoat_parts(line_day: LineDay, entry: Entry, rate: Rate) -> Iterator[Part]:
    """In a month with areas coated, each day's pool waits for the month, since other days' entries add to it."""
    use, size, applied = entry
    areas = line_day.plant.remember(_areas).get((name_key(line_day.line.line), line_day.day.replace(day=1)), [])
    days, rate = {line_day.day: ONE}, rate._replace(formula=formulas.TOPCOAT_ENTRY)
    if applied.whole_month:
        own = [row for row in areas if name_key(row.material) == name_key(applied.product.name)]
        rows = own or [row for row in areas if not row.material]
        if rows:
            days = defaultdict(Decimal)
            for row in rows:
                days[row.date] += row.area_sq_ft / sum(each.area_sq_ft for each in rows)
            rate = rate.noting(marked("reading", "mo-spread"))
        else:
            rate = rate.noting(
                marked("missing", f"{applied.product.name}: enter the area coated on each day of the month.")
            )
    for day, fraction in days.items():
        control = line_day.control if day == line_day.day else line_day.control_on(day)
        left = 1 - applied.remember(oven_share) * control.destruction / 100 * control.working
        waiting = rate._replace(pool=deferred(rate.pool, day)) if areas else rate
        yield scaled(use, waiting.noting(control.marks | marked("notice", control.note)), size * fraction, left)


def _recorded_case(plant: Plant, row: TopcoatRate, horizon: Horizon) -> Case:
    line = plant.line_on(row.line, row.date)
    category = row.category or (line.category if line else "")
    found = limit_for(plant.own_limits, _SECTOR, category, "", row.date)
    if isinstance(found, Limit) and found.key != "topcoat":
        found = unknown(f"“{category}” has no daily rate: correct the category.")
    name, limit = (found.name, str(found.limit)) if isinstance(found, Limit) else (category, "")
    key = pool_for("topcoat-rate", "day", line.line if line else row.line, _SECTOR, name, "", limit).key
    case = Case(Period(plant, "day", row.date, row.date, horizon), key, {})
    case.note(marked("citation", found.citation) if isinstance(found, Limit) else lacking(found))
    return case


def _rates_by_day(plant: Plant) -> dict[dt.date, list[TopcoatRate]]:
    return grouped(plant.rows(TopcoatRate), lambda row: row.date)


def _judge_topcoat(case: Case, layout: Layout) -> Result | None:
    plant, horizon = case.period.plant, case.period.horizon
    recorded = plant.remember(_rates_by_day).get(case.period.end, ())
    if any(_recorded_case(plant, row, horizon).key == case.key for row in recorded):
        return None
    case.note(marked("notice", _OUTLINE))
    return judge_average(case, layout, figures=case.control.figures[1:])


def recorded_rates(month: Period, cases: Sequence[Case]) -> list[Result]:
    """Rates that the plant worked out itself. Of two for one pool and day, the higher holds."""
    plant, horizon = month.plant, month.horizon
    if month.window != "month" or not plant.rows(TopcoatRate):
        return []
    layout = Layout(_UNIT, (), (), ("mo-topcoat",))
    results = {}
    for day in days_between(month.start, min(month.end, horizon.through)):
        for row in sorted(plant.remember(_rates_by_day).get(day, ()), key=lambda row: row.rate_lb_gal):
            case = _recorded_case(plant, row, horizon)
            verdict = INCOMPLETE if case.limit is None else compare(row.rate_lb_gal, case.limit, case.rounding)
            figure = Figure("Rate recorded by the plant", row.rate_lb_gal, _UNIT, "topcoat_rates", row.id)
            note = f"Worked out by the plant under EPA-453/R-08-002. {row.reference}".strip()
            results[day, case.key] = case.result(
                layout, verdict, row.rate_lb_gal, case.limit, figures=(figure,), note=note
            )
    return list(results.values())


EDP = content_check("edp", "Electrodeposition primer", "month", _EDP, _judge_edp, formulas.edp)
TOPCOAT_RATE = content_check(
    "topcoat-rate", "Primer-surfacer and topcoat rate", "day", _TOPCOAT, _judge_topcoat, formulas.topcoat_rate
)
