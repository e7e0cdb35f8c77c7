"""What a use of resin or gel coat adds to the averages, the filled-resin check and the exemption caps."""

from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, ZERO, Amount, Unknown, known, needs, ratio, unknown
from rulebook.chemistry.portions import RESIN_KINDS, Portion
from rulebook.chemistry.units import megagrams
from rulebook.engine.exemptions import find_exemption, refused
from rulebook.engine.limits import Limit, category_key
from rulebook.engine.shares import Quantity, Rate
from rulebook.engine.sums import NO_MARKS, Marks, Pool, lacking, marked
from rulebook.engine.usage import Applied
from rulebook.rules.north_carolina import equations, formulas
from rulebook.rules.north_carolina.tables import EXEMPTIONS, KEY, TABLE, THRESHOLDS, category_named
from rulebook.words import RESIN_METHODS

_ROLLING = "rolling-12-months"
_SURFACE_KINDS = ("coating", "adhesive")
_OTHERWISE = "paint or adhesive, say so in its kind, and log it under no resin category or exclude it."
_MG_PER_LB = megagrams(ONE)


class Operation(NamedTuple):
    """How the rule sees a use of resin or gel coat."""

    category: str  # "" if it is not known
    gel_coat: bool
    claim: str  # the exemption that it meets
    limited: bool  # neither exempt nor closed molding
    marks: Marks


def is_resin(applied: Applied) -> bool:
    """Surface coatings are outside the rule, (c), so a resin must not pass for one because of the kind it was given."""
    product = applied.product
    if product.kind not in _SURFACE_KINDS:
        return product.kind in (*RESIN_KINDS, "")
    categories = (applied.own_category, product.category, applied.line.category)
    if any(map(category_named, categories)) or (product.kind == "coating" and known(product.per_lb.monomer_lb)):
        return True
    voc_figures = (product.content_range, known(product.per_gal.voc_lb), known(product.per_lb.voc_lb))
    no_voc_figure = all(figure is None for figure in voc_figures)
    return product.kind_assumed and (applied.own_method in RESIN_METHODS or no_voc_figure)


def operation_of(applied: Applied) -> Operation:
    name, kind = applied.product.name, applied.product.kind
    category = category_named(applied.category)
    gel_coat = "gel" in category
    marks = NO_MARKS
    if not category or (kind in RESIN_KINDS and gel_coat != (kind == "gel-coat")):
        category, gel_coat = "", kind == "gel-coat"
        marks = marked(
            "missing", f"{name}: give it one of the rule's {'gel coat' if gel_coat else 'resin'} categories."
        )
    if kind in _SURFACE_KINDS:
        marks |= marked("missing", f"{name}: set its kind to resin or gel coat. If it is {_OTHERWISE}")
    claim = ""
    if applied.exemption:
        exemption = find_exemption(EXEMPTIONS, applied.exemption)
        nonatomized = applied.method.startswith("nonatomized") and not gel_coat
        met = {"": True, "nonatomized": nonatomized, "production": nonatomized and category == "Production resin"}
        if exemption and met[exemption.condition]:
            claim = exemption.keyword
        else:
            reason = exemption.terms if exemption else "the rule has no such exemption"
            marks |= marked("notice", refused(name, applied.exemption, reason))
    closed = applied.method == "closed-molding" and not gel_coat
    return Operation(category, gel_coat, claim, not claim and not closed, marks)


def resin_rates(
    applied: Applied, blend: Portion, weighed: Applied, marks: Marks = NO_MARKS, blended: tuple[int, ...] = ()
) -> list[Rate]:
    """The rates of `weighed`, which is `applied` itself or a thinner in it, at the content of their `blend`.

    `blended` holds the ids of the entries in the blend, for the workbook.
    """
    operation = applied.remember(operation_of)
    mass = weighed.portion.neat_lb + weighed.portion.filler_lb
    rates = _cap_rates(operation, mass)
    if not operation.limited:
        return rates
    marks |= operation.marks | marked("warning", *weighed.product.warnings)
    non_monomer = ratio(blend.non_monomer_lb * 100, blend.neat_lb)
    if non_monomer is not None and round(non_monomer, 9) > THRESHOLDS["non-monomer"].limit:
        notice = f"{applied.product.name} has over 5% non-monomer VOC, (i). The excess is counted as monomer, (j)."
        marks |= marked("notice", notice)
    content = equations.monomer_content(blend)
    filler = ZERO if operation.gel_coat else blend.filler_pct
    option, method = applied.line.option, "gel-coat" if operation.gel_coat else applied.method
    if option == "averaging" or filler != 0:
        rate = equations.filled_emission_rate(_neat_rate(applied, operation, content), filler)
        if filler != 0:
            formula = formulas.filled_entry(method, blended)
            rates.append(_filled_rate(applied, operation, mass, rate, marks)._replace(formula=formula))
        if option == "averaging":
            formula = formulas.emissions_entry(method, operation.category, blended)
            rates.append(_emissions_rate(operation, mass, rate, marks)._replace(formula=formula))
    elif option != "control":
        formula = formulas.average_entry(blended)
        rates.append(_average_rate(applied, operation, mass, content, marks)._replace(formula=formula))
    return rates


def _no_method(applied: Applied) -> Unknown:
    return unknown(f"{applied.product.name}: give its method on {applied.line.line}, such as atomized or nonatomized.")


def _neat_rate(applied: Applied, operation: Operation, content: Amount) -> Amount:
    method = "gel-coat" if operation.gel_coat else applied.method
    if method not in equations.TABLE_2:
        return _no_method(applied) + content
    return content if isinstance(content, Unknown) else equations.emission_rate(content, method)


def _rate(pool: Pool, member: str, top: tuple[Amount, Quantity], bottom: tuple[Amount, Quantity], marks: Marks) -> Rate:
    return Rate(
        pool.key, member, known(top[0]), known(bottom[0]), top[1], bottom[1], None, marks | lacking(top[0], bottom[0])
    )


def _average_rate(applied: Applied, operation: Operation, mass: Amount, content: Amount, marks: Marks) -> Rate:
    group = operation.category or "No category"
    found: Limit | Unknown | None = None
    method = "" if operation.gel_coat else applied.method.split("-")[0]
    if not operation.gel_coat and applied.method not in equations.TABLE_2:
        group, found, method = f"{group}, no method", _no_method(applied), "unknown"
    elif operation.category:
        group += method and f", {method}"
        found = TABLE.find(applied.plant.own_limits, "", group, "", applied.day)
        if isinstance(found, Unknown):
            group, method = f"{group} (no limit)", f"{method}/no-limit"
    else:
        method = ""
    pool = Pool("monomer-average", KEY, _ROLLING, "", group, topic=f"{category_key(operation.category)}/{method}")
    if isinstance(found, Limit):
        pool, marks = pool._replace(limit=str(found.limit)), marks | marked("citation", found.citation)
        pool = pool.under_own_limit() if found.own else pool
    elif found:
        marks |= lacking(found)
    return _rate(pool, "", (mass * content, Quantity.MASS_X_CONTENT), (mass, Quantity.MASS), marks)


def _emissions_rate(operation: Operation, mass: Amount, rate: Amount, marks: Marks) -> Rate:
    allowed = equations.allowance_kg({operation.category: _MG_PER_LB}) if operation.category else ZERO
    emitted, allowance = (mass * _MG_PER_LB * rate, Quantity.MASS_X_PV), (mass * allowed, Quantity.ALLOWANCE)
    marks |= marked("citation", "15A NCAC 02D .0963(f)")
    return _rate(Pool("monomer-emissions", KEY, _ROLLING), operation.category, emitted, allowance, marks)


def _filled_rate(applied: Applied, operation: Operation, mass: Amount, rate: Amount, marks: Marks) -> Rate:
    """The mass only serves to estimate an excess, so the verdict does not wait for it."""
    product, limit = applied.product, THRESHOLDS.get(f"filled {operation.category}")
    method = RESIN_METHODS.get(applied.method, "no method").lower()
    group = f"{product.name}: {operation.category or 'no category'}, {method}"
    topic = f"{product.name}/{category_key(operation.category)}/{applied.method}"
    pool = Pool("filled-resin", KEY, "month", "", group, str(limit.limit) if limit else "", topic=topic).key
    marks |= marked("missing", *needs(rate)) | marked("citation", limit.citation if limit else "")
    span = (rate, rate) if isinstance(rate, Decimal) else None
    weight = mass * _MG_PER_LB
    quantities = Quantity.MASS_X_PV, Quantity.MEGAGRAMS
    return Rate(pool, product.name, known(weight * rate), known(weight), *quantities, span, marks, product.versions)


def _cap_rates(operation: Operation, mass: Amount) -> list[Rate]:
    """All resin and gel coat is the base of the repair cap, and all resin that of the vinyl ester cap."""
    rates = []
    for keyword in ("repair",) if operation.gel_coat else ("repair", "vinyl-ester-skin"):
        cap, claimed = THRESHOLDS[keyword], operation.claim == keyword
        pool = Pool("exemption-cap", KEY, _ROLLING, "", cap.category, str(cap.limit), topic=keyword)
        marks = marked("flag", "claimed") | marked("citation", cap.citation) if claimed else NO_MARKS
        rate = _rate(pool, "", (mass if claimed else ZERO, Quantity.MASS_CLAIMED), (mass, Quantity.MASS), marks)
        rates.append(rate._replace(formula=formulas.cap_entry(claimed=claimed)))
    return rates
