"""The material form, filled in from a sheet of the binder."""

from collections.abc import Mapping, Sequence
from pathlib import PurePosixPath
from typing import Any

from django import forms
from django.core.files.base import ContentFile

from facilities.models import Facility
from ledger.tables import Values
from materials.binder.waiting import Tray, Waiting
from materials.forms.materials import FIGURES, MaterialForm
from materials.models import Ingredient, Material
from materials.products import is_only_named
from materials.tables import MATERIALS
from readers.datasheets.sheet import Sheet
from readers.figures import read_figure
from readers.product_kinds import kind_of_name
from rulebook.chemistry.chemicals import classify
from rulebook.dates import latest, start_of

# What a new version keeps from the one before: no maker's sheet says these.
_THE_PLANTS_OWN = ("kind", "sector", "category", "container_gal", "container_lb", "emission_factor_lb_ton")


class SheetForm(MaterialForm):
    """Attaches the sheet. With `record` it adds to that version, and otherwise it makes a new one."""

    def __init__(self, *arguments: Any, waiting: Waiting, is_stale: bool = False, **options: Any) -> None:
        self.waiting, self.sheet = waiting, waiting.sheet
        start = options.get("initial", {})
        super().__init__(*arguments, table=MATERIALS, **options)
        self.initial |= start
        del self.fields["data_sheet"]
        if is_stale:
            self.fields["although_older"] = forms.BooleanField(
                label="Save these figures, although the sheet on record is newer",
                error_messages={"required": "This sheet is older than the one on record. Skip it, or tick this box."},
            )

    def stored_rows(self) -> Sequence[Mapping[str, Any]]:
        """The sheet's list, with the answers that the plant has given for the same chemicals."""
        stored = super().stored_rows()
        if not self.sheet or not any(row.ticked for row in self.sheet.ingredients):
            return stored
        known = {row["cas"]: row for row in stored if row["cas"][0].isdigit()}
        return [
            {**known.get(row.cas, {}), "cas": row.cas, "name": row.name, "wt_pct": row.wt_pct}
            for row in self.sheet.ingredients
            if row.ticked
        ]

    def values(self) -> Values:
        content = Tray(self.facility).content(self.waiting.sha256)
        values = {field: value for field, value in super().values().items() if field != "although_older"}
        return values | {"data_sheet": ContentFile(content, PurePosixPath(self.waiting.name).name)}


def newest_version(facility: Facility, name: str) -> Material | None:
    versions = Material.current(facility).filter(material=name, source="manufacturer").order_by("-id")
    return max(versions, key=start_of, default=None)


def only_adds(sheet: Sheet | None, version: Material) -> bool:
    """Whether the sheet contradicts nothing in the version, as a product's second sheet seldom does."""
    if not sheet or sheet.is_scan:
        return not any(getattr(version, field) is not None for field in FIGURES)
    for field, text in sheet.ticked().items():
        if field in FIGURES and getattr(version, field) not in (None, read_figure(text, field)):
            return False
    rows = [row for row in sheet.ingredients if row.ticked]
    listed = list(Ingredient.current(version.facility).filter(material=version.material))
    stored = {(row.cas, row.wt_pct) for row in latest(listed, start_of(version))}
    shares = {(row.cas, read_figure(row.wt_pct, "wt_pct") if row.wt_pct else None) for row in rows}
    holds_hap = any(classify(row.cas).hap for row in rows)
    return not (version.hap_free and holds_hap) and (not stored or not rows or stored == shares)


def _kind(name: str, sheet: Sheet | None) -> str:
    """Makers call the base of an epoxy paint its resin. A laminating resin holds a monomer."""
    kind = kind_of_name(name) or "coating"
    rows = sheet.ingredients if sheet else []
    return "coating" if kind == "resin" and rows and not any(classify(row.cas).monomer for row in rows) else kind


def starting_values(waiting: Waiting, facility: Facility, name: str, version: Material | None, *, adds: bool) -> Values:
    """A new version takes no figure from the one before, since an old figure could overrule the sheet's unseen."""
    proposed: Values = dict(waiting.sheet.ticked()) if waiting.sheet else {}
    if name:
        proposed["material"] = name
    if not name or (version and is_only_named(version)):
        proposed["kind"] = _kind(proposed.get("material", ""), waiting.sheet)
    if not version:
        return proposed
    if version.manufacturer:
        proposed["manufacturer"] = version.manufacturer
    if adds:
        return proposed | {"reason": f"Figures from the data sheet {PurePosixPath(waiting.name).name}"}
    kept = {field: value for field, value in MATERIALS.values_of(version).items() if field in _THE_PLANTS_OWN}
    return kept | proposed | {"from_date": facility.today()}
