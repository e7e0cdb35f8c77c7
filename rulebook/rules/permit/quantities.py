"""How much of a limit's measure there is in one gallon, or one pound, of a material or mix."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, ZERO, Amount, Unknown, known, total, unknown
from rulebook.chemistry.chemicals import Chemical, classify
from rulebook.chemistry.portions import RESIN_KINDS, Portion
from rulebook.chemistry.products import Product
from rulebook.engine.formulas import EntryFormula
from rulebook.engine.plant import Plant
from rulebook.engine.shares import Quantity
from rulebook.engine.sums import NO_MARKS, Marks, lacking, marked
from rulebook.rules.permit.measures import is_chemical, terms_of
from rulebook.words import name_key

# The field of a portion that each measure of usage adds up.
_USAGE = {
    "gallons": ("gallons", Quantity.GALLONS),
    "gallons-less-water": ("dry_gal", Quantity.GALLONS_LESS_WATER),
    "net-gallons": ("net_gal", Quantity.NET_GALLONS),
    "pounds": ("pounds", Quantity.MASS),
}
_MIXED_ISOMERS = ("1330-20-7", "1319-77-3")  # xylenes and cresols: the number stands for every isomer


class Piece(NamedTuple):
    """A material within one gallon or pound of what was logged. Its size is in pounds if `by_weight`."""

    product: Product
    by_weight: bool
    size: Amount = ONE

    @property
    def portion(self) -> Portion:
        """Of one gallon or pound of it."""
        return self.product.per_lb if self.by_weight else self.product.per_gal

    def components(self) -> list["Piece"]:
        return [
            Piece(part.product, part.by_weight, self.size * (part.per_lb if self.by_weight else part.per_gal))
            for part in self.product.components
        ]


class Counted(NamedTuple):
    """With a "missing" among its marks, the amount is only the known part."""

    amount: Amount
    quantity: Quantity
    formula: EntryFormula
    marks: Marks = NO_MARKS
    hap: str = ""  # under a limit on each HAP, which one

    @property
    def at_most(self) -> bool:
        return self.quantity is Quantity.VOC_AT_MOST


def hap_key(chemical: Chemical) -> str:
    """The glycol ethers add up as one HAP, and so do the xylenes and the cresols."""
    if not chemical.family:
        return "-".join(chemical.cas.split())
    mixed = (cas for cas in _MIXED_ISOMERS if classify(cas).family == chemical.family)
    return next(mixed, "-".join(chemical.family.lower().split()))


def named_pieces(plant: Plant, whole: Piece, materials: frozenset[str]) -> list[Piece]:
    """A named mix counts whole, and a named material inside any mix too."""
    product = whole.product
    if not materials or name_key(product.name) in materials:
        return [whole]
    if not product.components and name_key(product.name) in plant.remember(_mix_names):
        return [whole._replace(size=unknown(f"{product.name}: enter what the mix was made of on that day."))]
    return [piece for part in whole.components() for piece in named_pieces(plant, part, materials)]


def _mix_names(plant: Plant) -> set[str]:
    return {name_key(row.mix) for row in plant.mixes}


def in_total(whole: Piece, pieces: Sequence[Piece], measure: str) -> list[Counted]:
    """What the pieces add to a total of the measure. VOC that is known only as an upper bound stands apart."""
    if not pieces:
        return []
    only = _only(whole, pieces)
    if measure in _USAGE:
        field, quantity = _USAGE[measure]
        amount = total(getattr(piece.portion, field) * piece.size for piece in pieces)
        return [Counted(amount, quantity, EntryFormula(f"{{{field}}}", only=only))]
    if measure == "single-hap":
        return each_hap(whole, pieces, together=True)
    counted = [each for term in terms_of(measure) for each in _emitted(whole, pieces, term)]
    return counted if any(each.at_most for each in counted) else [_added(counted)]


def each_hap(whole: Piece, pieces: Sequence[Piece], *, together: bool) -> list[Counted]:
    """A material that could hold any HAP is counted under none of them, with what it lacks."""
    haps: dict[str, list[Chemical]] = {}
    for chemical in dict.fromkeys(chemical for piece in pieces for chemical in _haps(piece.product.emitted)):
        haps.setdefault(hap_key(chemical if together else chemical._replace(family="")), []).append(chemical)
    found = []
    for key, chemicals in haps.items():
        name = (together and chemicals[0].family) or chemicals[0].name
        formula = _of_chemicals("emitted", chemicals, _only(whole, pieces))
        found.append(Counted(_pounds(pieces, chemicals, "emitted"), Quantity.HAP, formula, marked("hap", name), key))
    if unlisted := _unlisted_haps(pieces):
        found.append(Counted(ZERO, Quantity.HAP, EntryFormula("0"), unlisted))
    return found


def in_content(whole: Piece, measure: str) -> Counted:
    """What the material holds, with no emission factor."""
    found = []
    for term in terms_of(measure):
        if term == "voc":
            found.append(Counted(whole.portion.voc_lb, Quantity.VOC, EntryFormula("{voc_lb}")))
        elif term == "monomer":
            found.append(Counted(whole.portion.monomer_lb, Quantity.MONOMER, EntryFormula("{monomer_lb}")))
        elif term == "hap":
            amount = _pounds([whole], _haps(whole.product.held), "held")
            found.append(Counted(amount, Quantity.HAP, EntryFormula("{hap_lb}"), _unlisted_haps([whole])))
        else:
            found.append(_chemical(whole, [whole], term, "held"))
    return _added(found)


def _only(whole: Piece, pieces: Sequence[Piece]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(piece.product.name for piece in pieces))
    return () if names == (whole.product.name,) else names


def _added(terms: Sequence[Counted]) -> Counted:
    if len(terms) == 1:
        return terms[0]
    settled = [term for term in terms if known(term.amount) is not None]
    formula = terms[0].formula._replace(numerator="+".join(term.formula.numerator for term in settled) or "0")
    marks = lacking(*(term.amount for term in terms)).union(*(term.marks for term in terms))
    return Counted(total(term.amount for term in settled), Quantity.CHEMICAL, formula, marks)


def _emitted(whole: Piece, pieces: Sequence[Piece], term: str) -> Iterator[Counted]:
    if term == "voc":
        leaves = [leaf for piece in pieces for leaf in _split_where_bounded(piece)]
        if exact := [leaf for leaf in leaves if _most_voc(leaf) is None]:
            amount = total(leaf.portion.emitted_lb * leaf.size for leaf in exact)
            yield Counted(amount, Quantity.VOC_EMITTED, EntryFormula("{emitted_lb}", only=_only(whole, exact)))
        for leaf in leaves:
            if (most := _most_voc(leaf)) is not None:
                formula = EntryFormula("{voc_at_most}", only=_only(whole, [leaf]))
                yield Counted(most * leaf.size, Quantity.VOC_AT_MOST, formula, marked("at-most", leaf.product.name))
    elif term == "hap":
        haps = [chemical for piece in pieces for chemical in _haps(piece.product.emitted)]
        formula = EntryFormula("{hap_emitted}", only=_only(whole, pieces))
        yield Counted(_pounds(pieces, haps, "emitted"), Quantity.HAP, formula, _unlisted_haps(pieces))
    else:
        yield _chemical(whole, pieces, term, "emitted")


def _split_where_bounded(piece: Piece) -> list[Piece]:
    """A mix whose VOC is not known, as its components. A laboratory result for the mix itself keeps it whole."""
    parts = piece.components()
    from_recipe = parts and set(piece.product.versions) == {id_ for part in parts for id_ in part.product.versions}
    if not from_recipe or not isinstance(piece.portion.emitted_lb, Unknown):
        return [piece]
    return [leaf for part in parts for leaf in _split_where_bounded(part)]


def _most_voc(piece: Piece) -> Amount | None:
    """The regulatory figure is never below the actual one, so it bounds a gallon's VOC where nothing else gives it."""
    product, portion = piece.product, piece.portion
    if not isinstance(portion.emitted_lb, Unknown) or not product.content_range or product.kind in RESIN_KINDS:
        return None
    return None if isinstance(portion.gallons, Unknown) else portion.gallons * product.content_range[1]


def _haps(shares: Mapping[Chemical, Amount]) -> list[Chemical]:
    return [chemical for chemical, share in shares.items() if chemical.hap and chemical.organic and share != 0]


def _pounds(pieces: Sequence[Piece], chemicals: Sequence[Chemical], shares: str) -> Amount:
    """`shares` is "held" or "emitted"."""
    return total(
        share * piece.portion.pounds * piece.size
        for piece in pieces
        for chemical, share in getattr(piece.product, shares).items()
        if chemical in chemicals
    )


def _of_chemicals(shares: str, chemicals: Sequence[Chemical], only: tuple[str, ...]) -> EntryFormula:
    numbers = sorted({chemical.cas for chemical in chemicals})
    return EntryFormula("+".join(f"{{{shares} {cas}}}" for cas in numbers) or "0", only=only)


def _unlisted_haps(pieces: Sequence[Piece]) -> Marks:
    return lacking(*(piece.product.per_lb.hap_lb for piece in pieces if piece.product.hap_unknown))


def _chemical(whole: Piece, pieces: Sequence[Piece], cas: str, shares: str) -> Counted:
    if not is_chemical(cas):
        need = unknown(f"Correct the limit: “{cas}” is not a measure or a CAS number.")
        return Counted(need, Quantity.CHEMICAL, EntryFormula("0"))
    wanted = classify(cas)
    chemicals = [
        chemical
        for piece in pieces
        for chemical in piece.product.held
        if chemical.cas == cas or (cas in _MIXED_ISOMERS and hap_key(chemical) == cas)
    ]
    if wanted.hap:
        marks = _unlisted_haps(pieces)
    else:  # HAP-free says nothing about it
        names = (name for piece in pieces for name in _may_hold_unlisted(piece.product, wanted))
        marks = marked("missing", *(f"{name}: enter its ingredients." for name in names))
    formula = _of_chemicals(shares, chemicals, _only(whole, pieces))
    return Counted(_pounds(pieces, chemicals, shares), Quantity.CHEMICAL, formula, marks)


def _may_hold_unlisted(product: Product, chemical: Chemical) -> Sequence[str]:
    """An exempt compound is no part of the VOC: a material with no list can hold one only if it has exempt volume."""
    if not chemical.exempt:
        return product.without_ingredients
    if product.components:
        return [name for part in product.components for name in _may_hold_unlisted(part.product, chemical)]
    none = any(known(one.dry_gal - one.net_gal) == 0 for one in (product.per_gal, product.per_lb))
    return () if product.held or none else (product.name,)
