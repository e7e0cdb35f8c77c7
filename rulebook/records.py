"""What a facility has on record, as the rules read it.

Each class is one row of the record set's table of the same fields (`from` is `from_date`). Names are spelled one way
throughout, keywords are those of `rulebook.words`, blank text is "" and an unknown figure is None. `id` is the stored
row's, so that a working can point to it.
"""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple


class Use(NamedTuple):
    """A usage entry. It is a tuple because there are millions."""

    date: dt.date
    line: str
    material: str
    amount: Decimal
    unit: str
    sector: str = ""
    category: str = ""
    cure: str = ""
    method: str = ""
    purpose: str = ""
    exemption: str = ""
    covers: str = ""
    shift: str = ""
    batch: str = ""
    id: int = 0


# How an entry's material was used: the columns that decide which limits it falls under.
manner_of = attrgetter("sector", "category", "cure", "method", "purpose", "exemption", "covers")


@dataclass(frozen=True, kw_only=True)
class Row:
    id: int = 0


@dataclass(frozen=True, kw_only=True)
class Profile(Row):
    """The `facility` table. `records_start` is None only while there is no usage to default it from."""

    time_zone: str = "America/Chicago"
    records_start: dt.date | None = None
    rounding: str = "exact"
    aerospace_basis: str = "voc"


@dataclass(frozen=True, kw_only=True)
class Line(Row):
    line: str
    from_date: dt.date | None = None
    rule: str = ""
    option: str = "content"
    sector: str = ""
    category: str = ""
    cure: str = ""
    method: str = ""
    device: str = ""
    period: str = "month"
    system_gal: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Material(Row):
    """A blank `kind` is that of the product's other versions, or else a coating."""

    material: str
    from_date: dt.date | None = None
    until: dt.date | None = None
    kind: str = ""
    source: str = "manufacturer"
    sector: str = ""
    category: str = ""
    density_lb_gal: Decimal | None = None
    voc_wt_pct: Decimal | None = None
    water_wt_pct: Decimal | None = None
    exempt_vol_pct: Decimal | None = None
    solids_wt_pct: Decimal | None = None
    solids_vol_pct: Decimal | None = None
    voc_actual_lb_gal: Decimal | None = None
    voc_regulatory_lb_gal: Decimal | None = None
    monomer_wt_pct: Decimal | None = None
    non_monomer_wt_pct: Decimal | None = None
    filler_wt_pct: Decimal | None = None
    hap_free: bool | None = None
    emission_factor_lb_ton: Decimal | None = None
    vapor_pressure_mmhg: Decimal | None = None
    container_gal: Decimal | None = None
    container_lb: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Ingredient(Row):
    material: str
    from_date: dt.date | None = None
    cas: str
    name: str = ""
    wt_pct: Decimal
    hap: bool | None = None
    exempt: bool | None = None
    density_lb_gal: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class FigureChoice(Row):
    """Which of two figures of a material that disagree is right. See `rulebook.chemistry.disagreements`."""

    material: str
    about: str
    entered: Decimal
    other: Decimal
    right: str
    why: str = ""


@dataclass(frozen=True, kw_only=True)
class MixPart(Row):
    mix: str
    from_date: dt.date | None = None
    component: str
    parts: Decimal
    basis: str = ""
    sector: str = ""
    category: str = ""


@dataclass(frozen=True, kw_only=True)
class Printed(Row):
    """A limit from a permit. `decimals` keeps its closing zeros, which spreadsheets drop and rounding needs."""

    limit: Decimal
    decimals: Decimal | None = None

    @property
    def printed(self) -> Decimal:
        return self.limit + Decimal(0).scaleb(-int(self.decimals or 0))


@dataclass(frozen=True, kw_only=True)
class PermitLimit(Printed):
    """`lines` and `materials` hold names separated by ";", and are blank for all."""

    name: str
    lines: str = ""
    measure: str
    window: str
    unit: str
    from_date: dt.date | None = None
    until: dt.date | None = None
    waste_credit: bool = False
    citation: str = ""
    materials: str = ""
    less_than: bool | None = None  # a total equal to the limit fails


@dataclass(frozen=True, kw_only=True)
class OwnLimit(Printed):
    """Adds a category, overrides a printed limit, or confirms one that the product only offers."""

    rule: str
    sector: str = ""
    category: str = ""
    cure: str = ""
    from_date: dt.date | None = None
    until: dt.date | None = None
    citation: str


@dataclass(frozen=True, kw_only=True)
class Exclusion(Row):
    """Usage that is not subject to its line's rule. A blank line or material means any."""

    line: str = ""
    material: str = ""
    from_date: dt.date | None = None
    until: dt.date | None = None
    citation: str


@dataclass(frozen=True, kw_only=True)
class Approval(Row):
    """A blank rule, line or material means any."""

    subject: str
    rule: str = ""
    line: str = ""
    material: str = ""
    from_date: dt.date | None = None
    until: dt.date | None = None
    reference: str


@dataclass(frozen=True, kw_only=True)
class OpeningTotal(Row):
    """A month's total from before the daily records. `month` is its first day; a blank line is the whole facility."""

    month: dt.date
    line: str = ""
    measure: str
    amount: Decimal
    unit: str


@dataclass(frozen=True, kw_only=True)
class Transfer(Row):
    line: str
    material: str
    from_date: dt.date | None = None
    transfer_pct: Decimal
    oven_loading_lb_gal: Decimal | None = None
