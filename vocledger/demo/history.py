"""Writes an invented plant's records through the same validation and journal as any other's."""

import datetime as dt
import random
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django.core.files.base import ContentFile
from django.utils import timezone

from facilities.forms.conditions import renewal_name
from facilities.services.facilities import create_facility
from facilities.services.inspections import COVERS, rounds
from ledger import services
from ledger.actors import Actor, Role
from ledger.journal import Draft, Entry
from ledger.tables import TABLES
from ledger.validation import Context, clean
from rulebook.dates import add_months, days_between

MANAGER = Actor("Compliance manager", Role.MANAGER)
HAPS = {"xylene": "1330-20-7", "toluene": "108-88-3", "styrene": "100-42-5"}

_MONTHS = 18
_HOLIDAYS = {(1, 1), (7, 4), (12, 25)}


def _exact(values: dict[str, Any]) -> dict[str, Any]:
    return {name: Decimal(str(value)) if type(value) in (int, float) else value for name, value in values.items()}


class History:
    def __init__(self, name: str, *, time_zone: str, address: str, permit_number: str) -> None:
        self.today = timezone.now().astimezone(ZoneInfo(time_zone)).date()
        self.start = add_months(self.today, -_MONTHS)
        self.random = random.Random(name)
        profile = {"name": name, "time_zone": time_zone, "address": address, "permit_number": permit_number}
        profile["responsible_official"] = "Plant manager"
        self.facility = create_facility(actor=MANAGER, values={**profile, "records_start": self.start})
        self._waiting: dict[str, list[dict[str, Any]]] = defaultdict(list)
        weekdays = [day for day in days_between(self.start, self.today)[:-1] if day.weekday() < 5]
        self.days = [day for day in weekdays if (day.month, day.day) not in _HOLIDAYS]  # worked, and ended
        for holiday in sorted(set(weekdays) - set(self.days)):
            self.add("idle_days", date=holiday, note="Holiday")
        half_year = add_months(self.today, -((self.today.month - 1) % 6))
        self.add("report_schedule", report="semiannual", every="half-year", from_date=half_year, due_days=30)

    def add(self, table: str, /, **values: Any) -> None:
        self._waiting[table].append(_exact(values))

    def material(self, name: str, *, haps: dict[str, float] | None = None, **figures: Any) -> None:
        printed = "".join(
            f"{TABLES['materials'].fields[field].label}: {value}\n"
            for field, value in figures.items()
            if type(value) in (int, float)
        )
        printed += "".join(f"{chemical.title()} (% by weight): {share}\n" for chemical, share in (haps or {}).items())
        sheet = ContentFile(f"Invented data sheet\n{name}\n\n{printed}".encode(), name=f"{name.split()[0]}.txt")
        values = {"material": name, "manufacturer": "Invented Coatings", "hap_free": not haps, "data_sheet": sheet}
        self.add("materials", **values, **figures)
        for chemical, share in (haps or {}).items():
            ingredient = {"cas": HAPS[chemical], "name": chemical.title(), "wt_pct": share}
            self.add("ingredients", material=name, from_date=figures.get("from_date"), **ingredient)

    def coating(self, name: str, density: float, voc: float, solids_vol: float, water: float = 0, **more: Any) -> None:
        weights: dict[str, Any] = {
            "voc_wt_pct": voc,
            "water_wt_pct": water,
            "solids_wt_pct": round(100 - voc - water, 1),
        }
        self.material(name, density_lb_gal=density, solids_vol_pct=solids_vol, **(weights | more))

    def use(self, day: dt.date, line: str, material: str, amount: float, unit: str = "gal", **more: Any) -> None:
        by = self.random.choice(("First shift", "First shift", "Second shift"))
        self.add("usage", date=day, line=line, material=material, amount=amount, unit=unit, entered_by=by, **more)

    def about(self, amount: float, step: float = 0.25) -> float:
        return max(round(amount * self.random.uniform(0.7, 1.3) / step), 1) * step

    def progress(self, day: dt.date) -> float:
        """From 0 on the first day to 1 today."""
        return (day - self.start) / (self.today - self.start)

    def month_ends(self) -> list[dt.date]:
        """The last day worked in each month, the running one too."""
        return list({day.replace(day=1): day for day in (*self.days, self.today)}.values())

    def walk_rounds(self, days: list[dt.date]) -> None:
        for checklist in rounds(self.facility, self.today):
            for day, item in ((day, item) for day in days for item in checklist.items if checklist.name != COVERS):
                self.add(
                    "inspections", date=day, checklist=checklist.name, item=item, outcome="ok", inspector="Foreman"
                )

    def hold_permit(self, description: str, lines: Sequence[str], *, months_left: int) -> None:
        """A five-year permit with its copy, its lines, and an application to renew due six months before its end."""
        number, expires = self.facility.profile().permit_number, add_months(self.today, months_left)
        copy = ContentFile(f"Invented permit {number}\n{description}\n".encode(), name=f"{number}.txt")
        dates = {"issued": add_months(expires, -60), "expires": expires}
        self.add("permits", permit=number, description=description, owner=MANAGER.name, document=copy, **dates)
        self.add("obligations", name=renewal_name(number), due=add_months(expires, -6), owner=MANAGER.name)
        for line in lines:
            self.add("line_permits", line=line, permit=number)

    def set_up(self) -> None:
        """Saves what was added so far, with its files."""
        edits = [services.Edit(TABLES[table], values) for table, rows in self._waiting.items() for values in rows]
        services.write(facility=self.facility, actor=MANAGER, edits=edits, summary="Set up the invented plant")
        self._waiting.clear()

    def log(self) -> None:
        """Saves what was added since, in bulk."""
        context = Context(self.facility)
        draft = Draft(facility=self.facility, actor=MANAGER, summary=f"Loaded {_MONTHS} months of invented records")
        for name, rows in self._waiting.items():
            draft.write(TABLES[name], (Entry(clean(TABLES[name], values, context)) for values in rows))
        draft.seal()
        self._waiting.clear()
