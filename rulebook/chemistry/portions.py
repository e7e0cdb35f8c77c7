"""What a given amount of a material holds, worked out from its data sheet or laboratory result."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, ZERO, Amount, Unknown, known, total, unknown
from rulebook.chemistry.chemicals import Chemical, classify_ingredient, may_be_glycol_ether
from rulebook.chemistry.units import LB_PER_TON, WATER_LB_GAL
from rulebook.records import Ingredient, Material

RESIN_KINDS = ("resin", "gel-coat")
PUBLISHED_TOLERANCE = Decimal("0.05")  # lb/gal
_ACCOUNTED_FOR = Decimal("0.98")
_OF_RESIN = re.compile(r"resin|gel\W?coat", re.IGNORECASE)
_ALL_SOLVENT = Decimal("0.995")


class Portion(NamedTuple):
    """Pounds and gallons, never percentages, so that the portions of a mix simply add."""

    gallons: Amount
    pounds: Amount
    voc_lb: Amount
    net_gal: Amount  # less water and exempt compounds
    dry_gal: Amount  # less water only
    solids_gal: Amount
    solids_lb: Amount
    hap_lb: Amount
    emitted_lb: Amount  # all the VOC, but for the monomer that cures into a part
    neat_lb: Amount  # resin or gel coat with its thinner, without filler or catalyst
    filler_lb: Amount
    monomer_lb: Amount
    non_monomer_lb: Amount

    @property
    def filler_pct(self) -> Amount:
        return ZERO if self.filler_lb == 0 else self.filler_lb / (self.neat_lb + self.filler_lb) * 100

    def times(self, factor: Amount) -> "Portion":
        return Portion(*(amount * factor for amount in self))

    def per(self, size: Amount) -> "Portion":
        return Portion(*(amount / size for amount in self))


def combine(portions: Sequence[Portion]) -> Portion:
    return Portion(*map(total, zip(*portions, strict=True)))


class DataSheet:
    """One version of a material's data. `net_gal` is that of a gallon, where it is not to follow from the weights."""

    def __init__(self, row: Material, listed: Sequence[Ingredient], net_gal: Decimal | None = None) -> None:
        self.row, self.ingredient_rows, self._net_gal = row, listed, net_gal
        self.ingredients = [(classify_ingredient(item), item.wt_pct / 100) for item in listed]  # fractions by weight
        self.exempt = [(chemical, share) for chemical, share in self.ingredients if chemical.exempt]
        self.density: Amount = row.density_lb_gal or self._need("density")
        self.inert = self._is_inert()
        self._stated_fraction = self._stated_voc(ONE / self.density, ONE)
        all_voc = self._stated_fraction == 1
        self.water = ZERO if all_voc else self._fraction(row.water_wt_pct, "water content (0 if none)")
        self.voc_fraction = self._voc(ONE / self.density, ONE)
        self.listed = bool(listed) or self.inert or self.voc_fraction == 0

    @property
    def all_solvent(self) -> bool:
        row = self.row
        if row.solids_wt_pct or row.solids_vol_pct:
            return False
        return self.inert or ZERO in (row.solids_wt_pct, row.solids_vol_pct) or self._volatile() >= _ALL_SOLVENT

    def hap_needs(self) -> list[str]:
        """What must be supplied before its HAP is known."""
        row = self.row
        if row.hap_free:
            return []
        if not self.listed:
            return [f"{row.material}: enter its ingredients, or mark it HAP-free."]
        return [
            f"{row.material}: say whether {item.name} is a HAP. It is named like one of the glycol ethers."
            for item in self.ingredient_rows
            if may_be_glycol_ether(item)
        ]

    def portion(self, *, by_weight: bool) -> Portion:
        """One pound, or one gallon."""
        gallons, pounds = (ONE / self.density, ONE) if by_weight else (ONE, self.density)
        voc = self._voc(gallons, pounds)
        dry_gal = self._dry_gallons(gallons, pounds)
        solids_gal, solids_lb = self._solids()
        neat, filler, monomer, non_monomer = (pounds * share for share in self._resin_shares())
        return Portion(
            gallons=gallons,
            pounds=pounds,
            voc_lb=voc,
            net_gal=self._net_gallons(gallons, pounds, dry_gal),
            dry_gal=dry_gal,
            solids_gal=gallons * solids_gal,
            solids_lb=pounds * solids_lb,
            hap_lb=pounds * self._hap_fraction(),
            emitted_lb=pounds * self._emission_factor() if self.row.kind in RESIN_KINDS else voc,
            neat_lb=neat,
            filler_lb=filler,
            monomer_lb=monomer,
            non_monomer_lb=non_monomer,
        )

    def held_fractions(self) -> Mapping[Chemical, Amount]:
        held: dict[Chemical, Amount] = {}
        for chemical, share in self.ingredients:
            held[chemical] = held.get(chemical, ZERO) + share
        return held

    def emitted_fractions(self) -> Mapping[Chemical, Amount]:
        """Pounds of each ingredient emitted for each pound used. Monomers share a resin's emission factor."""
        monomers = sum(share for chemical, share in self.ingredients if chemical.monomer)
        emitted: dict[Chemical, Amount] = {}
        for chemical, share in self.ingredients:
            cures = self.row.kind in RESIN_KINDS and chemical.monomer and share
            amount = self._emission_factor() * share / monomers if cures else share
            emitted[chemical] = emitted.get(chemical, ZERO) + amount
        return emitted

    def regulatory(self) -> Amount | None:
        """The published content. Taking water out can only raise it, so a figure below the whole gallon's is wrong."""
        row = self.row
        actual = row.voc_actual_lb_gal or known(self._stated_voc(ONE, self.density)) or ZERO
        if row.voc_regulatory_lb_gal is not None and actual - row.voc_regulatory_lb_gal > PUBLISHED_TOLERANCE:
            return unknown(f"{row.material}: correct its regulatory VOC, which cannot be below its actual VOC.")
        return row.voc_regulatory_lb_gal

    def _need(self, figure: str) -> Unknown:
        source = "" if self.row.source == "manufacturer" else " on its laboratory result"
        return unknown(f"{self.row.material}: enter its {figure}{source}.")

    def _fraction(self, percent: Decimal | None, figure: str) -> Amount:
        return self._need(figure) if percent is None else percent / 100

    def _is_inert(self) -> bool:
        """Water, acetone and their like: nothing in them but water and exempt compounds."""
        row = self.row
        voc = (row.voc_wt_pct, row.voc_actual_lb_gal, row.voc_regulatory_lb_gal)
        if any(voc) or row.solids_wt_pct or row.solids_vol_pct or row.monomer_wt_pct or row.kind == "filler":
            return False
        if (row.water_wt_pct or 0) + 100 * sum(share for _, share in self.exempt) >= 100 or row.exempt_vol_pct == 100:
            return True
        return ZERO in voc and (row.solids_wt_pct == 0 or row.kind in ("thinner", "cleaner"))

    def _volatile(self) -> Decimal:
        """The fraction of its weight that is known to evaporate."""
        by_volume = ONE if self.row.exempt_vol_pct == 100 else ZERO
        exempt = sum(share for _, share in self.exempt) or by_volume
        return (known(self.voc_fraction) or ZERO) + (known(self.water) or ZERO) + exempt

    def _voc(self, gallons: Amount, pounds: Amount) -> Amount:
        voc, regulatory = self._stated_voc(gallons, pounds), self.regulatory()
        if isinstance(voc, Unknown) and isinstance(regulatory, Decimal):
            net = self._dry_gallons(gallons, pounds) - self._exempt_gallons(gallons, pounds)
            if regulatory == 0 or (isinstance(net, Decimal) and net > 0):
                return regulatory * net
        return voc

    def _stated_voc(self, gallons: Amount, pounds: Amount) -> Amount:
        if self.inert:
            return ZERO
        voc = pounds * self._fraction(self.row.voc_wt_pct, "VOC content")
        if isinstance(voc, Unknown) and self.row.voc_actual_lb_gal is not None:
            return gallons * self.row.voc_actual_lb_gal
        return voc

    def _dry_gallons(self, gallons: Amount, pounds: Amount) -> Amount:
        if self.water == 1:
            return ZERO
        if self.inert and (self.row.exempt_vol_pct == 100 or sum(share for _, share in self.exempt) >= 1):
            return gallons
        dry = gallons - pounds * self.water / WATER_LB_GAL
        return max(dry, ZERO) if isinstance(dry, Decimal) else dry

    def _exempt_gallons(self, gallons: Amount, pounds: Amount) -> Amount:
        if self.row.exempt_vol_pct is not None:
            return gallons * self.row.exempt_vol_pct / 100
        if self.exempt:
            return total(
                pounds * share / (chemical.density_lb_gal or self._need(f"density of {chemical.name}"))
                for chemical, share in self.exempt
            )
        weights = (known(self._stated_fraction), known(self.water), (self.row.solids_wt_pct or ZERO) / 100)
        if sum(weight or ZERO for weight in weights) >= _ACCOUNTED_FOR:
            return ZERO
        return self._need("exempt solvents (0 if none), or solids by weight that account for the rest")

    def _net_gallons(self, gallons: Amount, pounds: Amount, dry_gal: Amount) -> Amount:
        if self.inert:
            return ZERO
        if self._net_gal is not None:
            return gallons * self._net_gal
        net = dry_gal - self._exempt_gallons(gallons, pounds)
        if isinstance(net, Decimal) and net <= 0:
            return unknown(f"{self.row.material}: correct its figures, as water and exempt solvents fill the gallon.")
        if isinstance(net, Decimal):
            return net
        regulatory = self.regulatory()
        if isinstance(regulatory, Unknown):
            return regulatory
        if self.row.voc_actual_lb_gal and regulatory:
            return gallons * self.row.voc_actual_lb_gal / regulatory
        return net

    def _solids(self) -> tuple[Amount, Amount]:
        row = self.row
        none = self.inert or (row.kind == "thinner" and (self._volatile() >= 1 or row.solids_wt_pct == 0))
        by_volume = ZERO if none and row.solids_vol_pct is None else row.solids_vol_pct
        by_weight = ZERO if none and row.solids_wt_pct is None else row.solids_wt_pct
        return self._fraction(by_volume, "solids by volume"), self._fraction(by_weight, "solids by weight")

    def _hap_fraction(self) -> Amount:
        if wanting := self.hap_needs():
            return Unknown(frozenset(wanting))
        return total(share for chemical, share in self.ingredients if chemical.hap and chemical.organic)

    def _emission_factor(self) -> Amount:
        factor = self.row.emission_factor_lb_ton
        return self._need("emission factor from the permit") if factor is None else factor / LB_PER_TON

    def _resin_shares(self) -> tuple[Amount, Amount, Amount, Amount]:
        """Neat resin, filler, monomer and non-monomer VOC, as fractions of the weight."""
        row = self.row
        if row.kind == "hardener" or self.inert:
            return ZERO, ZERO, ZERO, ZERO
        if row.kind == "filler":
            return ZERO, ONE, ZERO, ZERO
        monomer = self._fraction(row.monomer_wt_pct, "monomer content")
        non_monomer = self._fraction(row.non_monomer_wt_pct, "non-monomer VOC content (0 if none)")
        if row.kind in RESIN_KINDS:
            filler = (row.filler_wt_pct or ZERO) / 100
            return 1 - filler, filler, (1 - filler) * monomer, (1 - filler) * non_monomer
        # Solvents leave the monomer figure blank. Styrene, or a resin of the wrong kind, must not pass for one of them.
        named = "styrene" in row.material.casefold() or (
            row.kind in ("", "coating", "adhesive") and _OF_RESIN.search(row.category)
        )
        holds_monomer = named or any(item.monomer for item, _ in self.ingredients)
        if isinstance(monomer, Unknown) and not holds_monomer:
            monomer = ZERO
        rest = ZERO if monomer == 1 else self.voc_fraction - monomer
        if isinstance(rest, Decimal):
            return ONE, ZERO, monomer, max(rest, ZERO)
        return ONE, ZERO, monomer, rest if isinstance(non_monomer, Unknown) else non_monomer
