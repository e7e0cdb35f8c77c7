"""Merging a material that was put on the list twice."""

from django.db import transaction

from facilities.models import Facility, Retirement
from facilities.models.facility import FigureChoice
from ledger import renaming
from ledger.actors import Actor
from ledger.errors import Invalid
from ledger.journal import lock_facility
from ledger.models import Record
from materials.models import Ingredient, Material, MixPart


def described_by(facility: Facility, name: str) -> list[Record]:
    """The rows that give way to the other material's. A laboratory result does not: it may be the proof of a fail."""
    return [
        *Material.current(facility).filter(material=name, source="manufacturer"),
        *Ingredient.current(facility).filter(material=name),
        *MixPart.current(facility).filter(mix=name),
        *FigureChoice.current(facility).filter(material=name),
        *Retirement.current(facility).filter(material=name),
    ]


@transaction.atomic
def merge_materials(*, facility: Facility, actor: Actor, name: str, into: str, reason: str) -> None:
    """Every entry of `name` counts as `into` from now on, with the figures of `into`."""
    lock_facility(facility)
    recipes, inside = list(MixPart.current(facility).values_list("mix", "component")), {into}
    while more := {component for mix, component in recipes if mix in inside} - inside:
        inside |= more
    if name != into and name in inside:
        raise Invalid(f"“{into}” is a mix that is made with “{name}”, so they are not the same product.")
    dropped = described_by(facility, name)
    renaming.merge(
        facility=facility, actor=actor, kind="material", name=name, into=into, dropped=dropped, reason=reason
    )
