"""A material or mix as it stood on a day: which version decides, and what a gallon or a pound of it holds."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, ZERO, Amount, known, ratio, unknown
from rulebook.chemistry.chemicals import Chemical
from rulebook.chemistry.disagreements import WEIGHT_TOLERANCE, Disagreement, disagreements_in, taking
from rulebook.chemistry.portions import RESIN_KINDS, DataSheet, Portion, combine
from rulebook.dates import covers, start_of
from rulebook.records import FigureChoice, Ingredient, Material, MixPart

_RANK = {"manufacturer": 0, "test": 1, "inspection": 2}
# A mix is of the first of these kinds that it holds. Blank stands for a component that is not on record.
_LEADING_KINDS = ("gel-coat", "resin", "adhesive", "coating", "", "hardener", "cleaner", "thinner", "filler")
# What a laboratory does not measure. Measured figures are never filled in from the maker's: that could hide a fail.
_UNMEASURED = (
    "sector",
    "category",
    "hap_free",
    "emission_factor_lb_ton",
    "filler_wt_pct",
    "container_gal",
    "container_lb",
)


class Component(NamedTuple):
    """A part of a mix. The sizes are in pounds if `by_weight`, and otherwise in gallons."""

    product: "Product"
    by_weight: bool
    per_gal: Amount  # its size in one gallon of the mix
    per_lb: Amount


@dataclass(frozen=True, kw_only=True, eq=False)
class Product:
    name: str
    kind: str  # blank if nothing but its name is on record for that day
    per_gal: Portion
    per_lb: Portion
    kind_assumed: bool = False  # a coating only because no kind was given
    sector: str = ""
    category: str = ""
    inert: bool = False  # water, acetone and their like
    content_range: tuple[Decimal, Decimal] | None = None  # lb VOC per net gallon; known at times without its weight
    held: Mapping[Chemical, Amount] = field(default_factory=dict)  # lb of each ingredient in each lb
    emitted: Mapping[Chemical, Amount] = field(default_factory=dict)  # lb of each ingredient for each lb used
    without_ingredients: tuple[str, ...] = ()  # the materials in it that hold VOC and list no ingredients
    hap_unknown: tuple[str, ...] = ()  # the materials in it whose HAP is not known; `hap_lb` says what each needs
    vapor_pressure_mmhg: Decimal | None = None
    container_gal: Decimal | None = None
    container_lb: Decimal | None = None
    versions: tuple[int, ...] = ()
    components: tuple[Component, ...] = ()  # of a mix; each may be a mix itself
    warnings: tuple[str, ...] = ()
    unsettled: tuple[Disagreement, ...] = ()  # between its figures or a component's, where no manager has chosen

    @property
    def disagreements(self) -> tuple[str, ...]:
        return tuple(map(str, self.unsettled))


def deciding_version(rows: Sequence[Material], day: dt.date) -> Material | None:
    """A laboratory result with an end beats the maker's data on its days. One without lasts until a later version.

    One with no dates at all gives way only to a later laboratory result.
    """
    current = [row for row in reversed(rows) if covers(row, day)]
    tested = [row for row in current if row.source != "manufacturer"]
    if tested and not any(row.from_date for row in tested):
        current = tested
    dated = [row for row in current if row.until and row.source != "manufacturer"]
    others = [row for row in current if row not in dated]
    standing = max(others, key=lambda row: (start_of(row), _RANK[row.source]), default=None)
    if standing and all(start_of(row) <= start_of(standing) for row in dated):
        dated.append(standing)
    return max(dated, key=lambda row: (_RANK[row.source], start_of(row)), default=None)


def with_defaults(row: Material, rows: Sequence[Material], day: dt.date) -> Material:
    """Fill a version's blank kind, and what a laboratory result leaves to the maker's data."""
    earlier = sorted((other for other in rows if start_of(other) <= day), key=start_of, reverse=True)
    row = replace(row, kind=row.kind or next((other.kind for other in earlier if other.kind), ""))
    maker = next((other for other in earlier if other.source == "manufacturer"), None)
    if maker is None or row.source == "manufacturer":
        return row
    return replace(row, **{name: getattr(maker, name) for name in _UNMEASURED if getattr(row, name) in (None, "")})


def unknown_product(name: str, need: str) -> Product:
    nothing = Portion(*[unknown(need)] * len(Portion._fields))
    return Product(
        name=name,
        kind="",
        per_gal=nothing._replace(gallons=ONE),
        per_lb=nothing._replace(pounds=ONE),
        without_ingredients=(name,),
        hap_unknown=(name,),
    )


def _as_chosen(
    sheet: DataSheet, choices: Sequence[FigureChoice], worst: bool
) -> tuple[DataSheet, tuple[Disagreement, ...]]:
    """The figures that a manager chose. With `worst`, the worse of each two between which nobody has chosen."""
    answers = {each: each.answer(choices) for each in disagreements_in(sheet)}
    unsettled = tuple(each for each, answer in answers.items() if not answer)
    taken = [each for each, answer in answers.items() if answer == "other"]
    taken += [each for each in unsettled if worst and each.other > each.entered]
    return taking(sheet, taken) if taken else sheet, unsettled


def from_material(
    row: Material, ingredients: Sequence[Ingredient], choices: Sequence[FigureChoice] = (), *, worst: bool = False
) -> Product:
    if not row.kind and DataSheet(row, ingredients).all_solvent:
        row = replace(row, kind="thinner")
    sheet, unsettled = _as_chosen(DataSheet(row, ingredients), choices, worst)
    per_gal = sheet.portion(by_weight=False)
    content = ratio(per_gal.voc_lb, per_gal.net_gal)
    if content is None and not sheet.inert:
        regulatory = sheet.regulatory()
        if isinstance(regulatory, Decimal):
            content = regulatory
        elif per_gal.voc_lb == 0:
            content = ZERO
    # Taken for a coating, a resin that is known only by its name would stay out of a molding line's average.
    only_named = row == Material(id=row.id, material=row.material, from_date=row.from_date)
    return Product(
        name=row.material,
        kind=row.kind or ("" if only_named else "coating"),
        kind_assumed=not row.kind,
        sector=row.sector,
        category=row.category,
        per_gal=per_gal,
        per_lb=sheet.portion(by_weight=True),
        inert=sheet.inert,
        content_range=None if content is None else (content, content),
        held=sheet.held_fractions(),
        emitted=sheet.emitted_fractions(),
        without_ingredients=() if sheet.listed else (row.material,),
        hap_unknown=(row.material,) if sheet.hap_needs() else (),
        vapor_pressure_mmhg=row.vapor_pressure_mmhg,
        container_gal=row.container_gal,
        container_lb=row.container_lb,
        versions=(row.id,),
        warnings=tuple(_warnings(sheet)),
        unsettled=unsettled,
    )


def _warnings(sheet: DataSheet) -> Iterator[str]:
    row = sheet.row
    if row.voc_actual_lb_gal and row.voc_regulatory_lb_gal and row.voc_actual_lb_gal > row.voc_regulatory_lb_gal:
        yield f"{row.material}: actual VOC cannot be above regulatory VOC. The two may be swapped."
    weights = [known(sheet.voc_fraction * 100), row.water_wt_pct, row.solids_wt_pct]
    weight = sum(part or ZERO for part in weights) + 100 * sum(share for _, share in sheet.exempt)
    # With exempt solvents on record, a shortfall is either their weight or a disagreement.
    all_weighed = None not in weights and not sheet.exempt and row.exempt_vol_pct is None and row.kind != "hardener"
    if weight > 100 + WEIGHT_TOLERANCE or (all_weighed and not sheet.inert and weight < 100 - WEIGHT_TOLERANCE):
        yield f"{row.material}: its weights add up to {weight:.1f}%, not about 100%."


def from_mix(rows: Sequence[MixPart], components: Sequence[Product]) -> Product:
    """Volumes and weights add."""
    name = rows[0].mix
    if not sum(row.parts for row in rows):
        return unknown_product(name, f"{name}: enter the parts of each component.")
    by_weight = any(row.basis == "weight" for row in rows)
    portions = [
        (item.per_lb if by_weight else item.per_gal).times(row.parts)
        for row, item in zip(rows, components, strict=True)
    ]
    batch = combine(portions)
    kinds = {item.kind for item in components}
    return Product(
        name=name,
        kind=next(kind for kind in _LEADING_KINDS if kind in kinds),
        kind_assumed=any(item.kind_assumed for item in components),
        sector=next((row.sector for row in rows if row.sector), ""),
        category=next((row.category for row in rows if row.category), ""),
        per_gal=batch.per(batch.gallons)._replace(gallons=ONE),
        per_lb=batch.per(batch.pounds)._replace(pounds=ONE),
        inert=all(item.inert for item in components),
        content_range=_content_range(batch, components),
        held=_blended([item.held for item in components], portions, batch),
        emitted=_blended([item.emitted for item in components], portions, batch),
        components=tuple(
            Component(item, by_weight, row.parts / batch.gallons, row.parts / batch.pounds)
            for row, item in zip(rows, components, strict=True)
        ),
        without_ingredients=tuple(name for item in components for name in item.without_ingredients),
        hap_unknown=tuple(name for item in components for name in item.hap_unknown),
        container_gal=_largest([item.container_gal for item in components]),
        container_lb=_largest([item.container_lb for item in components]),
        versions=tuple(sorted({version for item in components for version in item.versions})),
        warnings=tuple(warning for item in components for warning in item.warnings),
        unsettled=tuple(each for item in components for each in item.unsettled),
    )


def _blended(
    shares: Sequence[Mapping[Chemical, Amount]], portions: Sequence[Portion], batch: Portion
) -> dict[Chemical, Amount]:
    found: dict[Chemical, Amount] = {}
    for own, portion in zip(shares, portions, strict=True):
        for chemical, share in own.items():
            found[chemical] = found.get(chemical, ZERO) + share * portion.pounds / batch.pounds
    return found


def _largest(sizes: Sequence[Decimal | None]) -> Decimal | None:
    return None if None in sizes else max(size for size in sizes if size is not None)


def _content_range(batch: Portion, components: Sequence[Product]) -> tuple[Decimal, Decimal] | None:
    content = ratio(batch.voc_lb, batch.net_gal)
    if content is not None:
        return content, content
    ranges = [item.content_range for item in components if not item.inert]
    ends = [end for both in ranges if both for end in both]
    return (min(ends), max(ends)) if ends and None not in ranges else None


def tested_mix(
    row: Material, ingredients: Sequence[Ingredient], mix: Product, choices: Sequence[FigureChoice], *, worst: bool
) -> Product:
    """A laboratory result for a mix as applied. What the laboratory does not measure still comes from the recipe."""
    recipe, assumed = mix.per_lb, mix.kind_assumed and not row.kind
    filler = ratio(recipe.filler_lb * 100, recipe.neat_lb + recipe.filler_lb)
    row = replace(
        row,
        kind=row.kind or mix.kind,
        sector=row.sector or mix.sector,
        category=row.category or mix.category,
        filler_wt_pct=filler if row.filler_wt_pct is None else row.filler_wt_pct,
    )
    tested = from_material(row, ingredients, choices, worst=worst)
    kept = {}
    if not ingredients and not row.hap_free:
        kept["hap_lb"] = recipe.hap_lb
        tested = replace(
            tested,
            held=mix.held,
            emitted=mix.emitted,
            without_ingredients=mix.without_ingredients,
            hap_unknown=mix.hap_unknown,
        )
    if row.kind in RESIN_KINDS and row.emission_factor_lb_ton is None:
        kept["emitted_lb"] = recipe.emitted_lb
    per_gal = tested.per_gal._replace(**{name: share * tested.per_gal.pounds for name, share in kept.items()})
    return replace(
        tested, kind_assumed=assumed, components=mix.components, per_lb=tested.per_lb._replace(**kept), per_gal=per_gal
    )
