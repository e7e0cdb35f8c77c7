"""What the benchmarks run inside an installation: `python -m benchmarks.inside people|facilities|tokens COUNT`."""

import datetime as dt
import sys

from vocledger.commands import start_django


def people(count: int) -> None:
    """A manager of every facility, and operators at the first."""
    from facilities.models import Facility, Membership, Person
    from tests.forms import PASSWORD

    password = Person.objects.create_superuser("manager", password=PASSWORD).password
    for number in range(count):
        operator = Person.objects.create(username=f"operator-{number}", password=password)
        Membership.everywhere.create(facility=Facility.objects.earliest("id"), person=operator, role="operator")


def tokens(count: int) -> None:
    """Prints that many operator's tokens for the first facility."""
    from facilities.models import Facility, Person
    from facilities.services.tokens import create_token
    from ledger.actors import Actor

    manager = Actor("manager", "manager", Person.objects.get(username="manager").pk)
    for number in range(count):
        print(
            create_token(
                facility=Facility.objects.earliest("id"), actor=manager, name=f"Scale {number}", role="operator"
            )
        )


def facilities(count: int) -> None:
    """Small shops, each with an entry a day for the last 90 days."""
    from ledger.services import Edit, write
    from materials.tables import USAGE
    from tests import plants

    for number in range(count):
        plants.set_up_shop(shop := plants.new_facility(f"Invented shop {number}"))
        entry = {"line": "Booth 1", "amount": 5, "unit": "gal"}
        edits = [
            Edit(
                USAGE, {**entry, "date": shop.today() - dt.timedelta(back), "material": "Low" if back % 17 else "High"}
            )
            for back in range(90)
        ]
        write(facility=shop, actor=plants.MANAGER, edits=edits)


if __name__ == "__main__":
    start_django()
    {"people": people, "facilities": facilities, "tokens": tokens}[sys.argv[1]](int(sys.argv[2]))
