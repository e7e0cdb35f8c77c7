"""Short ways to put records in place, through the same services that the product uses."""

import datetime as dt
from decimal import Decimal

from facilities.models import Membership, Person
from facilities.services.facilities import create_facility
from ledger import services
from ledger.actors import Actor, Role
from ledger.tables import TABLES
from readers.columns import Kind
from tests.forms import PASSWORD

MANAGER = Actor("manager", Role.MANAGER)
_PARSERS = {
    Kind.NUMBER: Decimal,
    Kind.PERCENT: Decimal,
    Kind.DATE: dt.date.fromisoformat,
    Kind.TIME: dt.datetime.fromisoformat,
}


def typed(table, values):
    """Numbers, dates and times may be given as text."""
    fields = TABLES[table].fields
    return {
        name: _PARSERS.get(fields[name].kind, str)(value) if isinstance(value, str) and value else value
        for name, value in values.items()
    }


def new_facility(name, **values):
    return create_facility(actor=MANAGER, values=typed("facility", {"name": name, **values}))


def member(facility, username, role):
    person = Person.objects.create_user(username, f"{username}@plant.example", PASSWORD)
    Membership.everywhere.create(facility=facility, person=person, role=role)
    return person


def add(facility, table, /, **values):
    return services.add(facility=facility, actor=MANAGER, table=TABLES[table], values=typed(table, values))


def use(facility, date, material, amount, unit="gal", line="Booth 1", **values):
    return add(facility, "usage", date=date, line=line, material=material, amount=amount, unit=unit, **values)


def set_up_shop(facility):
    """Booth 1 has a limit of 3.5 lb/gal. Low holds 3.0 lb/gal, High 4.0 and Thinner 7.0, with no water."""
    booth = {"rule": "mo-5.330", "sector": "metal-parts", "category": "Extreme Performance", "cure": "air-dried"}
    add(facility, "lines", line="Booth 1", method="hvlp", **booth)
    for name, kind, density, voc, solids in (
        ("Low", "coating", 10, 30, 70),
        ("High", "coating", 10, 40, 60),
        ("Thinner", "thinner", 7, 100, 0),
    ):
        figures = {"density_lb_gal": density, "voc_wt_pct": voc, "water_wt_pct": 0, "solids_wt_pct": solids}
        add(facility, "materials", material=name, kind=kind, hap_free=True, **figures)
