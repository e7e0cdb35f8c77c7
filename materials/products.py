"""Reading what is on record about materials and mixes."""

import dataclasses
import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple, TypeVar

from django.db.models import QuerySet

from facilities.models import Facility
from facilities.models.facility import FigureChoice
from ledger.models import Event, Record
from ledger.tables import table_of
from materials.models import Ingredient, Material, MixPart
from rulebook import records
from rulebook.dates import start_of
from rulebook.engine.plant import Plant
from rulebook.figures import Figures, figures_on
from rulebook.words import KINDS

R = TypeVar("R", bound=Record)
T = TypeVar("T")


class Listed(NamedTuple):
    name: str
    page: str  # "material" or "mix"
    record_id: int
    manufacturer: str
    figures: Figures

    @property
    def kind(self) -> str:
        return KINDS.get(self.figures.kind, "")


def rule_rows(stored: QuerySet[Any], row_class: type[T]) -> tuple[T, ...]:
    """Stored rows in the form that the rulebook takes."""
    names = [field.name for field in dataclasses.fields(row_class)]  # type: ignore[arg-type]
    return tuple(row_class(**values) for values in stored.order_by("id").values(*names))


def shelf(facility: Facility, names: Collection[str] | None = None) -> Plant:
    """A plant that holds only products: all of them, or these and what they are mixed from."""
    materials, ingredients = Material.current(facility), Ingredient.current(facility)
    mixes = rule_rows(MixPart.current(facility), records.MixPart)
    if names is not None:
        wanted = set(names)
        while more := {row.component for row in mixes if row.mix in wanted} - wanted:
            wanted |= more
        materials, ingredients = materials.filter(material__in=wanted), ingredients.filter(material__in=wanted)
    return Plant(
        profile=records.Profile(),
        materials=rule_rows(materials, records.Material),
        ingredients=rule_rows(ingredients, records.Ingredient),
        figure_choices=rule_rows(FigureChoice.current(facility), records.FigureChoice),
        mixes=mixes,
    )


def shown_day(rows: Iterable[Material | MixPart | records.Material | records.MixPart], today: dt.date) -> dt.date:
    """Today, or the first day of a product that is not in force yet."""
    return max(today, min(map(start_of, rows), default=today))


def listing(facility: Facility) -> list[Listed]:
    plant, today = shelf(facility), facility.today()
    makers = dict(
        Material.current(facility).exclude(manufacturer="").order_by("id").values_list("material", "manufacturer")
    )
    rows: dict[str, list[records.Material | records.MixPart]] = defaultdict(list)
    for version in plant.materials:
        rows[version.material].append(version)
    for part in plant.mixes:
        rows[part.mix].append(part)
    return [
        Listed(
            name,
            "mix" if isinstance(rows[name][-1], records.MixPart) else "material",
            rows[name][-1].id,
            makers.get(name, ""),
            figures_on(plant, name, shown_day(rows[name], today)),
        )
        for name in sorted(rows, key=str.casefold)
    ]


def addresses(facility: Facility, names: Collection[str]) -> dict[str, str]:
    """The page of each of these products."""
    materials = Material.current(facility).filter(material__in=names).values_list("material", "id")
    mixes = MixPart.current(facility).filter(mix__in=names).values_list("mix", "id")
    return {
        name: facility.url(page, pk) for page, rows in (("material", materials), ("mix", mixes)) for name, pk in rows
    }


def current_before(model: type[R], facility: Facility, key: str) -> QuerySet[R]:
    """The rows that counted before the request with this key was stored, so that its repeat makes the same edits."""
    first = Event.of(facility).filter(key=key, sequence__isnull=False).first() if key else None
    if not first:
        return model.current(facility)
    earlier = model.of(facility).filter(event__sequence__lt=first.sequence)
    return earlier.filter(voided=False).exclude(pk__in=earlier.filter(replaces__isnull=False).values("replaces"))


def is_only_named(version: Material) -> bool:
    """As an operator leaves a material that was not on the list."""
    return table_of(version).values_of(version).keys() <= {"material", "source"}


def own_ingredients(version: Material, key: str = "") -> list[Ingredient]:
    """The ingredients dated with this version, unless another of the maker's versions of that date has them too."""
    same = {"material": version.material, "from_date": version.from_date}
    twins = current_before(Material, version.facility, key).filter(**same, source="manufacturer").exclude(pk=version.pk)
    if version.source != "manufacturer" or twins.exists():
        return []
    return list(current_before(Ingredient, version.facility, key).filter(**same).order_by("id"))


def recipe_of(part: MixPart, key: str = "") -> list[MixPart]:
    """Every component of the same version of the mix."""
    rows = current_before(MixPart, part.facility, key)
    return list(rows.filter(mix=part.mix, from_date=part.from_date).order_by("id"))
